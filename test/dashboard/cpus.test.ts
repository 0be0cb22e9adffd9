import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { saveRun } from '../../source/dashboard/keys/actions/save.ts';
import { foldCpus } from '../../source/timeline/cpu-rows.ts';
import { jobsAndGroups } from '../../source/timeline/outline.ts';
import { scratch } from '../support/cli.ts';
import { open } from '../support/driver.tsx';
import { read, TRIO } from '../support/simulate.ts';

const TRIO_ON_TWO = { cpus: 2, jobs: TRIO };
/** The worked case of the rules: under an exact quota, the four requests take 112, 112, 113 and 113 ms. */
const service = (keys = {}, cpus = 4) => ({
  cpus,
  groups: [{ name: 'api', limit: '500m' }],
  jobs: [{ name: 't', count: 4, group: 'api', run: 25, every: 300, ...keys }],
});

const at = (source, time, settings) => open(source, settings).type(`:${time}\r`);
/** What a strip of the timeline shows, by its label. */
const strip = (app, label) => new RegExp(`^│ cpu ${label} +(\\S.*?) *│$`, 'm').exec(app.screen)?.[1];

describe('a job that moves', () => {
  test('is marked, explained and warned of, and n cures it', async () => {
    const app = await at(TRIO_ON_TWO, 50);
    expect(strip(app, 0)).toBe('A'.repeat(40) + 'B'.repeat(10));
    expect(app.prose).toContain('→ B moves to CPU 0');
    expect(app.prose).toContain(
      "B joined at pass 0, far below A's 4000. It has held CPU 0 for 10 ms, with 10 ms to go.",
    );
    expect(app.prose).toContain('B moved from CPU 1 to CPU 0 at 40 ms: their loads were 300 and 100');
    expect(app.screen).toMatchSnapshot();
    expect(strip(await app.press('n'), 0)).not.toContain('BB');
  });

  test('has a line in the plot of a CPU only while it is there', async () => {
    const app = await (await at(TRIO_ON_TWO, 50)).press('v');
    const lines = Object.fromEntries(app.body('plots').charts[0].series.map(({ name, values }) => [name, values]));
    expect(app.prose).toContain('on CPU 0');
    expect([lines.B[39], lines.B[40], lines.B[50], lines.C[50]]).toEqual([undefined, 0, 2000, undefined]);
  });

  test('gives the same frame after a rewind', async () => {
    const app = await at({ ...TRIO_ON_TWO, policy: 'eevdf' }, 130);
    const { styled } = app;
    expect((await app.type(':3000\r', ':130\r')).styled).toBe(styled);
  });
});

test.each([
  [[{ name: 'w', count: 2 }], 'C joined CPU 0 at 10 ms: no CPU was idle, and none had less load than its 1024.'],
  [[{ name: 'w', count: 1 }], 'C joined CPU 1 at 10 ms: that was the first idle CPU.'],
])('Why says where a newcomer was put: %#', async (jobs, sentence) => {
  const app = await at({ cpus: 2, policy: 'cfs', jobs: [...jobs, { name: 'C', arrive: 10 }] }, 10);
  expect(app.prose).toContain(sentence);
});

describe('room', () => {
  test('at 80×24, each of 4 CPUs has a queue and a strip, even with groups and a quota', async () => {
    const groups = [{ name: 'a', limit: 1 }, { name: 'b' }];
    const jobs = groups.map(({ name }) => ({ name: `${name}-`, count: 4, group: name }));
    const app = await at({ cpus: 4, policy: 'cfs', groups, jobs }, 210);
    for (const cpu of [0, 1, 2, 3]) {
      // Each group has a quarter of its 1024 on each CPU.
      expect(app.screen).toMatch(new RegExp(`^│ ${cpu} +512 `, 'm'));
      expect(strip(app, cpu)).toContain(`b-${cpu + 1}`);
    }
    expect(app.screen).toMatchSnapshot();
  });

  test('of 64 CPUs, the idle ones and those that are alike are folded', async () => {
    const app = await at({ cpus: 64, jobs: [{ name: 'w', count: 40 }] }, 20);
    expect(strip(app, '40-63')).toBe('_'.repeat(20));
    expect(strip(app, '\\d+-39')).toBe('▇'.repeat(20));
    expect(app.prose).toMatch(/no job on 24 CPUs .* \d+-39 \d+ alike: ▶w/);
    expect(app.screen).toMatchSnapshot();
  });

  test('every CPU is in exactly one row, and there are no more rows than asked for', () => {
    const kinds = ['a', undefined, 'b', 'a', 'c', undefined, 'a', 'd', 'b'];
    for (let maxRows = 1; maxRows <= kinds.length; maxRows++) {
      const rows = foldCpus(kinds, maxRows, 3);
      expect(rows.length).toBeLessThanOrEqual(maxRows);
      expect(rows.flatMap(({ cpus }) => cpus).sort()).toEqual([...kinds.keys()]);
      if (maxRows > 1) expect(rows.map(({ cpus }) => cpus)).toContainEqual([3]);
    }
  });
});

describe('requests', () => {
  test('a strip shows the time for which its CPU idled only because of the quota', async () => {
    const app = await (await at(service(), 125)).press('.*8 ,');
    const { ruler, lanes } = app.body('timeline');
    const ownerAt = (cpu, time) => lanes[cpu].owners[time - ruler.start]?.name;
    expect([ownerAt(0, 99), ownerAt(0, 111), ownerAt(0, 112), ownerAt(3, 112)]).toEqual(['░', 't1', undefined, 't4']);
  });

  test("i says what a request's time went to, while it is open and once it is done", async () => {
    const app = await (await at(service(), 50)).press('i');
    expect(app.prose).toContain('The one that came at 0 ms has taken 50 ms: 13 running and 37 throttled.');
    expect((await app.type(':200\r')).prose).toContain('Its last one took 112 ms: 25 running and 87 throttled.');
  });

  test('on one CPU, the rest is waiting', async () => {
    const jobs = [{ name: 't', count: 2, run: 10, every: 100 }];
    const app = await (await at({ policy: 'fcfs', jobs }, 50)).press('down i');
    expect(app.prose).toContain('Its last one took 20 ms: 10 running and 10 waiting for a CPU.');
  });

  test('Why and the summary give the p99 and the throttled part of the periods', async () => {
    const app = await at({ ...service(), duration: 600 }, 300);
    expect((await app.type(':320\r')).prose).toContain(
      "api's requests: p50 112 ms, p99 113 ms, throttled in 33% of periods.",
    );
    expect((await app.type(':600\r')).screen).toMatchSnapshot();
  });

  test('a pile of them is warned of, with its cause', async () => {
    const app = await at(service({ every: 100 }), 1000, { rows: 40 });
    expect(app.prose).toMatch(/! Requests pile up for t1, t2 and 2 others: \d+ are open/);
    expect(app.prose).toContain('api needs 1 CPU, but its limit is 0.5 of a CPU.');
  });

  test('L takes a limit in millicores, and z wakes no job that has nothing to do', async () => {
    const app = await open(service()).type('L1000m\r', ':200\r');
    expect(app.session.run.jobs.map(({ requests }) => requests.last.latency)).toEqual([25, 25, 25, 25]);
    expect((await app.press('z')).prose).toContain('t1 has nothing to wake for until its next request, at 300 ms.');
  });
});

describe('e', () => {
  const cpuCounts = ({ session }) => session.experiment.runs.map(({ cpus }) => cpus.length);

  test('changes the number of CPUs under every policy on screen, which is saved and can be undone', async () => {
    const app = await (await at(TRIO, 30)).press('c e up right right escape');
    expect([cpuCounts(app), app.session.now]).toEqual([[3, 3, 3, 3], 30]);
    const path = join(scratch(), 'run.yaml');
    saveRun(app.session, path);
    expect(read(readFileSync(path)).cpus).toBe(3);
    expect(cpuCounts(await app.press('u'))).toEqual([1, 1, 1, 1]);
    expect(app.prose).toContain('Undone: the change of CPUs.');
  });

  test.each([
    [{ cpus: 2, jobs: [{ name: 'A', affinity: 1 }] }, 'left', 'Not 1 CPU: the affinity of "A" names CPU 1'],
    [{ jobs: [{ name: 'w', count: 2001 }] }, 'right', 'Not 2 CPUs: there are more than 2,000 jobs'],
  ])('refuses a number that the jobs do not allow: %#', async (source, key, message) => {
    const app = await open(source).press(`e up ${key}`);
    expect(app.prose).toContain(message);
    expect(cpuCounts(app)).toEqual([source.cpus ?? 1]);
  });
});

test('a guess is about one CPU, and only its jobs can be the answer', async () => {
  // A has CPU 0 to itself. After B's first turn on CPU 1, C has the lower pass.
  const app = await open(TRIO_ON_TWO).press('g');
  expect(app.prose).toContain('Guess at 1 ms on CPU 1');
  expect(app.screen).not.toContain('▶');
  expect((await app.press('a')).session.score.asked).toBe(0);
  expect((await app.press('c')).prose).toContain('Right.');
});

test('a comparison has a strip for each policy and CPU', async () => {
  const app = await (await at(TRIO_ON_TWO, 50)).press('c');
  expect(app.body('timeline').lanes).toHaveLength(4 * 2);
  expect(app.screen).toMatchSnapshot();
});

test.each([
  [4, 2],
  [4, 12],
  [9, 12],
])('on %d crowded CPUs at %d ms, whatever is selected has a marked row', async (cpus, time) => {
  // The groups have no row where they have no rival. The sleeper starts on the last CPU, so its groups have nothing on CPU 0.
  const groups = [{ name: 'a' }, { name: 'b', group: 'a' }, { name: 'c', group: 'b' }, { name: 'crowd' }];
  const jobs = [
    { name: 'w', count: 4 * cpus, group: 'crowd' },
    { name: 'x', count: 4 * cpus },
    { name: 'sleeper', group: 'c', run: 1, sleep: 500, affinity: [cpus - 1] },
  ];
  const app = await at({ cpus, groups, jobs }, time);
  for (const { id, name } of jobsAndGroups(app.session.run)) {
    app.session.selection.showAtHead(id);
    expect((await app.press('escape')).screen, name).toMatch(/\[.+\]/);
  }
});
