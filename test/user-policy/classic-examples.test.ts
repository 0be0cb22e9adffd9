import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seeded } from '../support/arbitraries.ts';
import { cli, json } from '../support/cli.ts';
import { open } from '../support/driver.tsx';
import { simulate, why } from '../support/simulate.ts';

/** Jobs P1, P2, … from rows of [arrival, burst, priority]. */
const jobsOf = (rows) =>
  rows.map(([arrive, work, priority], index) => ({ name: `P${index + 1}`, arrive, work, priority }));
const turnsUnder = (policy, rows) => simulate(policy, jobsOf(rows), 200).turns.join(' ').replace(/(P\d)/g, '$1:');
const flagsOf = (rows) =>
  rows.map(([arrive, work], index) => `--job P${index}:arrive=${arrive},work=${work}`).join(' ');

/** The rule as a textbook states it, applied afresh in each ms. Of equals, the earlier arrival and then the first listed wins. */
function onPaper(rows, keyOf, isPreemptive) {
  const jobs = jobsOf(rows).map((job) => ({ ...job, left: job.work }));
  let running;
  return Array.from({ length: 80 }, (_, now) => {
    const ready = jobs.filter(({ arrive, left }) => arrive <= now && left > 0);
    const [best] = ready.toSorted((a, b) => keyOf(a) - keyOf(b) || a.arrive - b.arrive);
    if (!ready.includes(running) || (isPreemptive && keyOf(best) < keyOf(running))) running = best;
    if (running) running.left--;
    return running?.name ?? '-';
  });
}

test.each([
  ['fcfs', (job) => job.arrive, false],
  ['sjf', (job) => job.work, false],
  ['srtf', (job) => job.left, true],
  ['priority', (job) => job.priority, false],
  ['priority:preempt=true', (job) => job.priority, true],
  ['priority:first=highest,preempt=true', (job) => -job.priority, true],
])('%s gives the schedule of its definition', (policy, keyOf, isPreemptive) => {
  const row = fc.tuple(fc.nat(12), fc.integer({ min: 1, max: 8 }), fc.integer({ min: -1, max: 3 }));
  fc.assert(
    fc.property(fc.array(row, { minLength: 1, maxLength: 7 }), (rows) => {
      expect(simulate(policy, jobsOf(rows), 80).order).toEqual(onPaper(rows, keyOf, isPreemptive));
    }),
    seeded(),
  );
});

test('under fcfs, a job that wakes or yields goes to the back', () => {
  const jobs = [
    { name: 'A', run: 2, sleep: 1, work: 4 },
    { name: 'B', run: 3, sleep: 0, work: 6 },
    { name: 'C', work: 1 },
  ];
  expect(simulate('fcfs', jobs, 11).turns).toEqual(['A2', 'B3', 'C1', 'A2', 'B3']);
});

describe('aging', () => {
  test('lets a job that has waited pass a better one that has not', () => {
    // At 6 ms, P2 has gained three steps, from 4 to 1, and P3 has just come with 2.
    const rows = [
      [0, 6, 0],
      [0, 1, 4],
      [6, 1, 2],
    ];
    expect([turnsUnder('priority', rows), turnsUnder('priority:aging=2', rows)]).toEqual([
      'P1:6 P3:1 P2:1',
      'P1:6 P2:1 P3:1',
    ]);
  });

  test.each([
    ['lowest', 1, 3],
    ['highest', 3, 1],
  ])('with preemption and the %s first, ends a turn as soon as a waiting job is better', (first, best, worst) => {
    // P2 needs three steps to beat P1, which takes 6 ms. It is then one step ahead, so P1 needs two.
    const rows = [
      [0, 8, best],
      [0, 5, worst],
    ];
    expect(turnsUnder(`priority:first=${first},preempt=true,aging=2`, rows)).toBe('P1:6 P2:4 P1:2 P2:1');
  });
});

test.each([
  ['arrival', 10.25],
  ['preempted', 11],
])('round robin with tie=%s has a mean turnaround of %d', (tie, mean) => {
  const jobs = flagsOf([
    [0, 2],
    [1, 10],
    [5, 6],
    [7, 3],
  ]);
  expect(json(`run --policy round-robin:quantum=3,tie=${tie} ${jobs}`).runs[0].meanTurnaround).toBe(mean);
});

test("mlfq can be the default of the book's mlfq.py", () => {
  const [run] = json(
    `run --policy mlfq:quantum=10,growth=1,boost=0 ${flagsOf([
      [0, 23],
      [0, 13],
      [0, 9],
    ])}`,
  ).runs;
  expect(run.jobs.map(({ finish }) => finish)).toEqual([45, 42, 29]);
});

test.each([
  ['fcfs', 4, 'P2 runs: it is first in the queue (next is P3).'],
  ['fcfs', 2, 'P1 keeps the CPU: fcfs never preempts.'],
  ['sjf', 4, 'P3 runs: it has as much to do as P4, and came first.'],
  ['sjf', 6, 'P4 runs: it has the least to do, 2 ms.'],
  ['srtf', 2, 'P1 keeps the CPU: no job has less to do.'],
  ['priority', 4, 'P2 runs: its priority 1 is the lowest.'],
  ['priority', 9, 'P3 runs: its priority 2 ties with P4, and it was there first.'],
  ['priority:first=highest', 2, 'P1 runs on: preempt is off.'],
])('%s explains its pick at %i ms', (policy, time, sentence) => {
  const rows = [
    [0, 4, 0],
    [1, 5, 1],
    [2, 2, 2],
    [3, 2, 2],
  ];
  expect(why(simulate(policy, jobsOf(rows), time).run)).toBe(sentence);
});

test('a job that arrives as a turn ends is said to have the place that the trace shows', () => {
  const row = cli('trace examples/jobs.csv --policy round-robin:quantum=2 --explain').stdout.split('\n')[3];
  expect(row).toMatch(/^ +2 +3 +1 +2 +P2 +P3 joined at 2 ms with place 2\./);
});

test.each([
  ['mlfq', ['may still use at its level', 'at a higher level preempts', 'A boost waits for the next pick']],
  ['srtf', ['A tie goes to the earlier arrival']],
  ['priority:aging=2', ['A tie goes to the earlier arrival', 'loses them with the CPU']],
  ['cfs', ['adds 1024 / weight', 'latency × its share']],
])('a worksheet for %s has the rules that its blanks need', (policy, rules) => {
  const sheet = cli(`trace examples/jobs.csv --policy ${policy} --blank`).stdout;
  for (const rule of rules) expect(sheet).toContain(rule);
});

test('a priority that no policy reads gets a note', () => {
  const stderrUnder = (policies) => cli(`run --job A:priority=1,work=1 ${policies}`).stderr;
  expect(stderrUnder('')).toContain("a job's priority is ignored under stride.");
  expect(stderrUnder('--policy fcfs --policy priority')).toBe('');
});

test('in the dashboard, a job can be given a priority, and a policy with no options has only the CPUs to tune', async () => {
  const app = await open({ policy: 'priority:preempt=true', jobs: [{ name: 'A' }] }).type('lA\t\t\t-1\r');
  expect(app.prose).toContain('B runs: its priority -1 is the lowest.');
  expect((await open({ policy: 'fcfs', jobs: [{ name: 'A' }] }).press('e')).screen).toContain(
    'how many CPUs there are',
  );
});

describe('a table with a Priority column', () => {
  const run = (flags, text) =>
    cli(`run ${text ? '-' : 'examples/priorities.csv'} ${flags} --format json`, text && { input: text });

  test('gives the four classic answers in one command', () => {
    // The jobs finish at 7, 12, 14 and 17; at 7, 17, 9 and 12; at 17, 11, 4 and 7; and at 7, 12, 17 and 15.
    const { stdout, stderr } = run('--policy fcfs --policy sjf --policy srtf --policy priority');
    const means = JSON.parse(stdout).runs.map(({ meanWait, meanTurnaround }) => [meanWait, meanTurnaround]);
    expect([stderr, means]).toEqual([
      '',
      [
        [6.75, 11],
        [5.5, 9.75],
        [4, 8.25],
        [7, 11.25],
      ],
    ]);
  });

  test.each(['', '--policy cfs', '--policy priority --policy lottery'])('still asks under "%s"', (flags) => {
    const { status, stderr } = run(flags);
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/may mean tickets, nice or neither.*use --policy priority/),
    ]);
  });

  test('need not ask if another column gives the weights', () => {
    const { runs } = JSON.parse(
      run('--policy priority --policy stride', 'job,burst,tickets,prio\nA,1,9,2\nB,1,1,1').stdout,
    );
    expect(runs.map(({ timeline }) => timeline[0].job)).toEqual(['B', 'A']);
  });

  test('may hold words, unless a policy reads them', () => {
    const text = 'job,burst,priority\nA,1,High\nB,1,Low';
    expect(run('--policy sjf', text)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('skipped column "priority"'),
    });
    expect(run('--policy priority', text).stderr).toContain(':2: column "priority": cannot read "High"');
  });

  test('gets a note if its heading may say which end is best', () => {
    const { stderr } = run('--policy priority', 'job,burst,Priority (higher is better)\nA,1,2');
    expect(stderr).toContain('The lowest number runs first, unless the policy is priority:first=highest.');
  });

  test('is the first guess for a fourth number, if there are no headings', () => {
    expect(run('--policy priority', '1 0 5 2\n2 1 3 1').stderr).toContain(
      'as in "--columns name,arrive,work,priority"',
    );
  });
});
