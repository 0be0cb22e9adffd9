import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { cli, json, scratch } from '../support/cli.ts';
import { read } from '../support/simulate.ts';

const POD =
  '--group web:cpu.weight=300 --group api:group=web,quota=10 --job A:group=api,work=50 --job B:arrive=500,work=1';

describe('every report shows groups', () => {
  test('JSON', () => {
    const [{ jobs, groups }] = json(`run ${POD}`).runs;
    expect(jobs).toMatchObject([{ group: 'api', finish: 410, wait: 360, throttled: 360 }, { group: null }]);
    expect(groups).toEqual([
      {
        name: 'web',
        group: null,
        weight: 3072,
        cpu: 50,
        fair: 50,
        throttles: 0,
        throttled: 0,
        quota: null,
        period: null,
        periods: 0,
        latency: null,
      },
      {
        name: 'api',
        group: 'web',
        weight: 1024,
        cpu: 50,
        fair: 50,
        throttles: 4,
        throttled: 360,
        quota: 10,
        period: 100,
        // The run ends at 501 ms, after five refills.
        periods: 5,
        latency: null,
      },
    ]);
    expect(json('run --job A:work=1').runs[0]).not.toHaveProperty('groups');
  });

  test('text', () => {
    expect(cli(`run ${POD}`).stdout).toMatchSnapshot();
  });

  test('CSV', () => {
    expect(parse(cli(`run ${POD} --format csv`).stdout, { columns: true })).toMatchObject([
      { kind: 'job', name: 'A', group: 'api', throttled: '360', throttles: '' },
      { kind: 'job', name: 'B', group: '' },
      { kind: 'group', name: 'web', cpu: '50', quota: '', wait: '' },
      { kind: 'group', name: 'api', group: 'web', throttles: '4', quota: '10' },
    ]);
  });

  test('SVG, in which a name stays text', () => {
    const { stdout } = cli('run --group <g>:quota=10 --job A:group=<g>,work=50 --format svg');
    expect(stdout).toContain('>&lt;g&gt;/</text>');
    // Four stretches in each of two lanes, and the key.
    expect(stdout.match(/>throttled</g)).toHaveLength(9);
  });

  test('Perfetto', () => {
    const events = JSON.parse(cli(`run ${POD} --format perfetto`).stdout).traceEvents;
    const threads = Object.fromEntries(
      events.filter(({ name }) => name === 'thread_name').map(({ args, tid }) => [args.name, tid]),
    );
    const spans = (thread) =>
      events
        .filter(({ ph, tid }) => ph === 'X' && tid === threads[thread])
        .map(({ name, ts, dur }) => `${name} ${ts / 1000}+${dur / 1000}`);
    expect(Object.keys(threads)).toEqual(['web/api/A', 'B', 'web/', 'web/api/']);
    expect(spans('web/api/').slice(0, 3)).toEqual(['api 0+10', 'throttled 10+90', 'api 100+10']);
    expect(events.filter(({ args }) => args?.quota !== undefined).slice(0, 2)).toMatchObject([
      { name: 'api', args: { quota: 10 } },
      { args: { quota: 9 } },
    ]);
  });

  test('a trace, whose worksheet does not give away the throttling', () => {
    const line = 'trace --group g:tickets=50,quota=2 --job A:group=g --job B --duration 5 --format csv';
    expect(cli(line).stdout.split('\n')).toEqual([
      'time,pass(g),pass(A),pass(B),quota(g),runs',
      '0,0,0,0,2,A',
      '1,200,100,0,1,B',
      '2,200,100,100,1,B',
      '3,200,100,200,1,A',
      '4,throttled,200,200,0,B',
      '',
    ]);
    expect(cli(`${line} --blank`).stdout).toContain('\n4,,,,,,\n');
  });

  test('fairness', () => {
    const [{ error, groupError }] = json('fairness currencies --policy stride --duration 2').runs;
    // A1 has had 1 ms of the 0.5 that it is due, and each group its own 1 ms.
    expect([error.at(-1).mean, groupError.map(({ mean }) => mean)]).toEqual([0.5, [0.5, 0]]);
  });
});

test('--event takes the name of a group', () => {
  const line = 'run --group a --group b --job A:group=a --job B:group=b --event a:at=100,cpu.weight=300 --duration 500';
  expect(json(line).runs[0].groups.map(({ fair }) => fair)).toEqual([50 + 300, 50 + 100]);
});

test("a table's group column makes the groups, which --group can describe", () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'jobs.csv'), 'Job;Container;Burst\r\nA;web;900\r\nB;web;900\r\nC;;900\r\n');
  const cpu = (flags) => json(`run jobs.csv --duration 400 ${flags}`, { cwd }).runs[0].jobs.map((job) => job.cpu);
  expect([cpu(''), cpu('--group web:cpu.weight=300')]).toEqual([
    [100, 100, 200],
    [150, 150, 100],
  ]);
});

test('--group changes the keys that it gives of a group that the scenario has', () => {
  const [{ jobs, groups }] = json('run cpu-limit --group api:quota=25,nice=1').runs;
  expect([jobs[0].cpu, groups]).toMatchObject([50, [{ quota: 25, period: 100, weight: 820 }]]);
  expect(cli('run --group a --group a').stderr).toContain('two groups are named "a"');
});

test.each(['cpu.weight', 'quota'])("a table's column of %s is not taken for the jobs', nor skipped", (heading) => {
  expect(() => read(`name,cgroup,burst,${heading}\nA,a,5,10\nB,b,5,20\n`, 'jobs.csv')).toThrow(
    '--group web:cpu.weight=300',
  );
});

test.each([
  ['--group g --group g/h', 'g/h is in no group, as a slash does not nest it.'],
  ['--group G. --group g', 'G. is spelt almost like another group, but is one of its own.'],
  ['--group g:quota=200', 'g has a quota of a whole period or more, which one CPU cannot use up.'],
  ['--group g:quota=20000,period=100000', 'g has a period of over 1000 ms, which no kernel allows.'],
  ['--group g:period=50', 'g has a period but no quota, and so no limit.'],
  ['--group g:tickets=5', 'a group gives tickets, so those with no weight of their own (A) now get 100, not 1024.'],
])('%s gets a note', (flag, note) => {
  expect(cli(`run --job A:work=1,group=g ${flag}`)).toMatchObject({ status: 0, stderr: expect.stringContaining(note) });
});

test('a mistake in a flag names the flag', () => {
  const stderr = (line) => cli(`run ${line}`).stderr;
  expect(stderr('--job A:group=web')).toBe(
    'schedtui: --job: unknown group "web". List it under "groups:", or add it with --group.\n',
  );
  expect(stderr('--group A')).toBe('schedtui: --group: a job and a group are both named "A". Rename one.\n');
});

test('10,000 groups and 16 levels are read, and one more of either is refused', () => {
  const file = (count, isNested) => {
    const groups = Array.from(
      { length: count },
      (_, index) => `- { name: g${index}${isNested && index > 0 ? `, group: g${index - 1}` : ''} }`,
    );
    return `jobs: [{ name: A }]\ngroups:\n${groups.join('\n')}\n`;
  };
  expect([read(file(10_000)).groups.length, read(file(16, true)).groups.length]).toEqual([10_000, 16]);
  expect(() => read(file(10_001))).toThrow('test.yaml:10003: there are more than 10,000 groups. Remove some.');
  expect(() => read(file(17, true))).toThrow('test.yaml:19: the group "g16" is 17 levels deep. Nest at most 16.');
});

describe('fair, under a quota', () => {
  const LIMITED = '--group g:quota=5,period=10 --job A:group=g --job B --duration 1000';
  const CAVEAT = 'Under a quota, unfairness can grow';

  test('counts nothing as due while the group is throttled, and every report that shows it says so', () => {
    // A has had its 5 ms by the ninth of each period, so it is due half of 9 ms, and B the rest.
    const { jobs } = json(`run ${LIMITED}`).runs[0];
    expect(jobs.map(({ cpu, fair }) => [cpu, fair])).toEqual([
      [500, 450],
      [500, 550],
    ]);
    for (const line of ['run', 'run --format svg', 'fairness'])
      expect(cli(`${line} ${LIMITED}`).stdout).toContain(CAVEAT);
    for (const format of ['json', 'csv']) expect(cli(`run ${LIMITED} --format ${format}`).stderr).toContain(CAVEAT);
  });

  test.each([`trace ${LIMITED}`, 'run cpu-limit', 'run build-grouped'])('needs no such note in %s', (line) => {
    const { stdout, stderr } = cli(line);
    expect(stdout + stderr).not.toContain(CAVEAT);
  });
});

test('the timeline of a report keeps the part in which long names differ', () => {
  const jobs = ['x2k4p', 'q8w7z'].map((id) => `--job checkout-7d9f8b6c5-${id}:work=2`);
  expect(cli(`run ${jobs.join(' ')}`).stdout).toMatch(/^chec…x2k4p +▇·▇\nchec…q8w7z +·▇·▇$/m);
});
