import { describe, expect, test } from 'vitest';
import { cli } from '../support/cli.ts';
import { open } from '../support/driver.tsx';
import { TRIO } from '../support/simulate.ts';
import { folderWith, loadUserPolicy, policyWithHooks } from '../support/user-policy.ts';

const JOB_FIELDS = 'A job has name, weight, nice, cpu, remaining, priority, arrive, work and slice.';

function stderrOf(code, command = 'run --duration 9 --policy', others = {}) {
  const { status, stderr } = cli(`${command} ./mine.js`, { cwd: folderWith(code, others) });
  expect(status, stderr).not.toBe(2);
  return stderr;
}

describe('a field that is not there', () => {
  const BY_BURST = policyWithHooks(
    'pick: (cpu) => cpu.runnable.toSorted((a, b) => a.burst - b.burst || cpu.random() - 0.5)[0]',
  );

  test.each([
    'run --duration 9 --format json --policy',
    'run currencies --policy',
    'fairness --duration 9 --seeds 3 --policy',
    'check',
  ])('gets one warning from %s, which lists the fields', (command) => {
    expect(stderrOf(BY_BURST, command)).toBe(
      `./mine.js: "job.burst" (did you mean work?) is undefined. ${JOB_FIELDS}\n`,
    );
  });

  test('is named with the others that the same call reads, also of the cpu', () => {
    expect(stderrOf(policyWithHooks('slice: (job, cpu) => job.tickets ?? cpu.jobs ?? 1'))).toBe(
      `./mine.js: "job.tickets" (did you mean weight?) and "cpu.jobs" are undefined. ${JOB_FIELDS} ` +
        'A cpu has id, now, running, runnable, load, turn, random, lowest and resched.\n',
    );
  });

  test('is not what printing, copying or testing a job amounts to', () => {
    const uses =
      'JSON.stringify([job, cpu]); ({ ...job }); String(job); job.slice; "burst" in job; job.hasOwnProperty("x")';
    expect(
      stderrOf(
        policyWithHooks(`charge(job, cpu) { ${uses}; inspect([job, cpu]); inspect(job); inspect(cpu); }`).replace(
          /^/,
          "import { inspect } from 'node:util';",
        ),
      ),
    ).toBe('');
  });

  test('can be read whole on a small screen', async () => {
    const { spec, catalog } = loadUserPolicy(BY_BURST);
    expect(open({ policy: spec.name, jobs: TRIO }, { catalog }).prose).toContain(JOB_FIELDS);
  });
});

test('a job has its priority, the nearest nice value, and the work that remains', () => {
  const code = policyWithHooks('charge: (job) => console.log(job.priority, job.nice, job.remaining)');
  const command = 'run --duration 2 --job A:tickets=350,priority=7,work=5 --job B:nice=-3 --policy';
  // Nice 5 weighs 335, and nice 4 weighs 423.
  expect(stderrOf(code, command)).toBe('7 5 4\n0 -3 Infinity\n');
});

test.each([
  [
    'a misspelt method of a base class',
    'class Base { enque() {} }\nclass Mine extends Base { pick(cpu) { return cpu.runnable[0]; } }\nexport default () => new Mine();',
    '"enque" is not a hook, so schedtui never calls it. Did you mean "enqueue"?',
  ],
  [
    'a misspelt show',
    policyWithHooks('shows: {}'),
    '"shows" is not a hook, so schedtui never calls it. Did you mean "show"?',
  ],
  ...['turnIsOver', 'preempts'].map((hook) => [
    `${hook} with no slice`,
    policyWithHooks(`${hook}: () => true`),
    `${hook} is never asked, as with no slice each turn ends after 1 ms. Add slice: () => Infinity.`,
  ]),
])('%s gets a warning', (_, code, warning) => {
  for (const command of [undefined, 'check']) expect(stderrOf(code, command)).toBe(`./mine.js: ${warning}\n`);
});

test('two names in show that share their start are two columns', async () => {
  const start = 'a_name_of_twenty_four_ch';
  const code = policyWithHooks(`show: { ${start}_cpu: (job) => job.cpu, ${start}_weight: (job) => job.weight }`);
  const { stdout } = cli('trace --job A --duration 2 --format csv --policy ./mine.js', { cwd: folderWith(code) });
  expect(stdout).toBe(`time,${start}...(A),${start}... #2(A),runs\n0,0,1024,A\n1,1,1024,A\n`);
  const { spec, catalog } = loadUserPolicy(code);
  expect((await open({ policy: spec.name, jobs: TRIO }, { catalog }).press('right*3 v i')).screen).toContain(
    '3 ms  paused',
  );
});

test('a name in show that one of our counters has gets a counter of its own in Perfetto', () => {
  const cwd = folderWith(policyWithHooks('show: { owed: () => 99 }'));
  const { traceEvents } = JSON.parse(cli('run --job A:work=1 --format perfetto --policy ./mine.js', { cwd }).stdout);
  const counters = traceEvents.filter(({ ph, ts }) => ph === 'C' && ts === 0).map(({ args }) => args);
  expect(counters).toEqual([{ owed: 0 }, { 'show.owed': 99 }]);
});

test.each([
  'cpu.runnable instanceof Array',
  'cpu.runnable.constructor === Array',
  '(Array.prototype.last = function () { return this.at(-1); }, cpu.runnable.last().name === "C")',
  'cpu instanceof Object && cpu.runnable[0] instanceof Object && options instanceof Object',
  'structuredClone(new Map()) instanceof Map',
  '(() => { try { cpu.lowest(1); } catch (error) { return error instanceof Error; } })()',
  '!(structuredClone([]) instanceof class extends Array {})',
])('as in any module, %s', (condition) => {
  const code = policyWithHooks(`pick(cpu) { console.log(${condition}); return cpu.runnable[0]; }`);
  expect(stderrOf(code, 'run --duration 1 --policy')).toMatch(/^(true\n)+$/);
});

test.each([
  [
    'const exports = 1, require = 2, module = 3; console.log({ exports, require, module });',
    '{ exports: 1, require: 2, module: 3 }',
  ],
  ["import { exports } from './exports.js'; console.log(exports, 'exports');", '5 exports'],
  ['function exports() { return 4; } export { exports }; console.log(exports());', '4'],
])('as in any module, %s', (line, printed) => {
  const others = { 'exports.js': 'export const exports = 5;' };
  expect(stderrOf(`${line}\n${policyWithHooks()}`, undefined, others)).toBe(`${printed}\n`);
});
