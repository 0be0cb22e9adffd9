import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import stride from '../examples/stride.js';
import { simulate } from '../source/index.ts';
import { InputError } from '../source/text/input-error.ts';
import { anyMachine, anyTree, POLICY_SPECS, seeded } from './support/arbitraries.ts';
import { json, scratch } from './support/cli.ts';
import { LATECOMER, TRIO } from './support/simulate.ts';

test('a run is the same as in the JSON report', () => {
  const scenario = {
    seed: 3,
    groups: [{ name: 'g', quota: 5, period: 20 }],
    jobs: [...LATECOMER, { name: 'S', group: 'g', run: 2, sleep: '0.01s', work: 30 }],
    events: [{ at: 90, job: 'A', do: 'kill' }],
  };
  for (const policy of ['stride:join=min', 'lottery', 'eevdf', 'mlfq']) {
    expect(simulate(scenario, policy)).toStrictEqual(
      json(`run - --policy ${policy}`, { input: JSON.stringify(scenario) }).runs[0],
    );
  }
});

test("the policy is a function, a SPEC, or the scenario's own", () => {
  const order = (policy, own) =>
    simulate({ duration: 8, jobs: TRIO, policy: own }, policy)
      .timeline.map(({ start, end, job }) => job.repeat(end - start))
      .join('');
  expect([order(stride), order(), order(undefined, 'stride:join=global')]).toEqual([
    'ABCCCACC',
    'ABCCCACC',
    'CCACCABC',
  ]);
});

const loop = { jobs: [] };
loop.jobs.push(loop);

test.each([
  [undefined, undefined, 'this is not a scenario'],
  [{ jobs: [TRIO[0], { name: 'B', tickets: NaN }] }, undefined, 'jobs[1]: tickets: cannot read "NaN"'],
  [{ jobs: [{ name: 'A', tikets: 1 }] }, undefined, 'Did you mean "tickets"?'],
  [loop, undefined, 'nested more than 16 levels'],
  [{ jobs: TRIO }, 'strid', 'unknown policy "strid"'],
  [{ jobs: TRIO }, () => ({ async pick() {} }), 'pick is async'],
  [{ jobs: TRIO }, {}, 'must be a SPEC or a function'],
  [{ jobs: TRIO, policy: ['cfs', 'eevdf'] }, undefined, 'several policies'],
  [{ jobs: TRIO, policy: './examples/stride.js' }, undefined, 'simulate loads no code'],
  [
    { jobs: TRIO },
    function lazy() {
      return { pick() {} };
    },
    'lazy: in pick at 0 ms: it returned undefined',
  ],
])('bad input %# throws an InputError', (scenario, policy, message) => {
  expect(() => simulate(scenario, policy)).toThrow(InputError);
  expect(() => simulate(scenario, policy)).toThrow(message);
});

describe('from an installed package', () => {
  /** A project with only what `npm pack` would ship, and no other package to fall back on. */
  function project() {
    const cwd = scratch();
    const target = join(cwd, 'node_modules/schedtui');
    mkdirSync(target, { recursive: true });
    const { files } = JSON.parse(readFileSync('package.json', 'utf8'));
    for (const path of ['package.json', ...files.filter((each) => !each.includes('*'))])
      cpSync(path, join(target, path), { recursive: true });
    writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
    return cwd;
  }

  test("the example gives the book's figure of lottery fairness", () => {
    const cwd = project();
    cpSync('examples/lottery-fairness.js', join(cwd, 'figure.js'));
    const rows = [
      ...execFileSync(process.execPath, ['figure.js'], { cwd, encoding: 'utf8' }).matchAll(/(\d+) +(0\.\d+)/g),
    ];
    expect(rows).toHaveLength(10);
    for (const [, work, mean] of rows.map((row) => row.map(Number))) {
      // 1 - C(2R, R) / 4^R, within three standard errors of 200 seeds.
      const central = Array.from({ length: work }, (_, k) => (2 * k + 1) / (2 * k + 2)).reduce((a, b) => a * b);
      expect(Math.abs(mean - (1 - central))).toBeLessThan((3 * 0.4) / Math.sqrt(work * 200));
    }
  });

  test('its build, in which internal names are shortened, gives what the source does', async () => {
    const built = await import(resolve('dist/index.js'));
    const policies = fc.constantFrom(...POLICY_SPECS, 'mlfq', 'priority', 'eevdf-paper', stride);
    fc.assert(
      fc.property(fc.oneof(anyTree, anyMachine), policies, (source, policy) => {
        const scenario = { ...source, duration: 300 };
        expect(built.simulate(scenario, policy)).toEqual(simulate(scenario, policy));
      }),
      seeded(400),
    );
  });

  test('it is one small file, with neither Ink nor yargs in it', () => {
    const code = readFileSync('dist/index.js', 'utf8');
    expect(code.length).toBeLessThan(128 * 1024);
    expect(code).not.toMatch(/yargs|yoga|ink-box|from ?["'](?!node:)[\w./@-]+["']/i);
  });

  test('its errors are printed under their name', () => {
    const code = "import { simulate } from 'schedtui'; simulate({});";
    const { stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', code], { cwd: project() });
    expect(String(stderr)).toMatch(/^InputError: there are no jobs/m);
  });

  test('it has types', () => {
    const cwd = project();
    writeFileSync(
      join(cwd, 'use.ts'),
      `import { type Hooks, type Run, simulate } from 'schedtui';
      const fifo = (): Hooks => ({ pick: (cpu) => cpu.lowest((job) => job.arrive), show: { ran: (job) => job.cpu } });
      const run: Run = simulate({ jobs: [{ name: 'A', work: 1 }] }, fifo);
      export const finish: number | null = run.jobs[0].finish;
      const groups = [{ name: 'g', 'cpu.weight': 300, quota: 10 }];
      const limited = simulate({ groups, jobs: [{ name: 'A', group: 'g' }], events: [{ at: 5, group: 'g', quota: 'max' }] });
      export const throttles: number | undefined = limited.groups?.[0].throttles;
      // @ts-expect-error
      simulate({ jobs: [{ name: 'A', tikets: 1 }] });`,
    );
    const tsc = [
      resolve('node_modules/typescript/bin/tsc'),
      '--noEmit',
      '--strict',
      '--module',
      'nodenext',
      '--lib',
      'es2023',
      'use.ts',
    ];
    expect(spawnSync(process.execPath, tsc, { cwd, encoding: 'utf8' })).toMatchObject({ status: 0, stdout: '' });
  });
});
