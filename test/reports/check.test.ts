import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CATALOG } from '../../source/catalog.ts';
import { complete } from '../../source/headless/play.ts';
import { formatPolicy } from '../../source/policies/policy.ts';
import { checkReport } from '../../source/reports/check/check-report.ts';
import { examine } from '../../source/reports/check/checks.ts';
import { seeded } from '../support/arbitraries.ts';
import { specOf } from '../support/simulate.ts';
import { loadUserPolicy, MENDED, policyWithHooks } from '../support/user-policy.ts';

const failures = ({ spec, catalog }) =>
  complete(examine(spec, catalog, () => {}))
    .checks.filter(({ passed }) => !passed)
    .map(({ name }) => name);
const ofSpec = (text) => failures({ spec: specOf(text), catalog: CATALOG });

test.each([
  ['stride', ['newcomer', 'sleeper']],
  ['stride:quantum=100', ['newcomer', 'sleeper']],
  ['cfs:join=zero', ['newcomer', 'sleeper']],
  ['round-robin', ['shares', 'reweigh']],
  ['mlfq', ['shares', 'reweigh']],
  ...['stride:join=min', 'stride:join=global', 'lottery', 'cfs', 'linux-cfs', 'eevdf', 'eevdf-paper'].map((spec) => [
    spec,
    [],
  ]),
])('%s fails %j', (spec, expected) => {
  expect(ofSpec(spec)).toEqual(expected);
});

test('no length of turn makes a fair policy fail', () => {
  const ms = fc.oneof(fc.integer({ min: 1, max: 100 }), fc.constantFrom(0.1, 0.75, 2.8));
  const whole = fc.integer({ min: 1, max: 60 });
  const hz = fc.constantFrom(100, 250, 1000);
  const spec = (name, options) => fc.record(options).map((given) => formatPolicy({ name, options: given }));
  const fair = fc.oneof(
    spec('stride', { quantum: whole, join: fc.constantFrom('min', 'global') }),
    spec('lottery', { quantum: fc.integer({ min: 1, max: 8 }), skip: fc.nat(50_000) }),
    spec('cfs', { latency: ms, granularity: ms }),
    spec('linux-cfs', { latency: ms, granularity: ms, wakeup: ms, hz }),
    spec('eevdf', { slice: ms, hz }),
  );
  fc.assert(
    fc.property(fair, (text) => ofSpec(text).length === 0),
    seeded(),
  );
});

const STARTS_AT_SUM = MENDED.replace('Math.min(...passes)', 'passes.reduce((a, b) => a + b)');

const draw = (random, weight) =>
  policyWithHooks(
    `pick(cpu) { let ticket = ${random} * cpu.runnable.reduce((sum, job) => sum + ${weight}, 0); return cpu.runnable.find((job) => (ticket -= ${weight}) < 0) ?? cpu.runnable[0]; }`,
  );

test.each([
  ['a lottery on Math.random', draw('Math.random()', 'job.weight'), ['repeatable']],
  ...[1, 42, 2024].map((seed) => [
    `a lottery with dice of its own, from seed ${seed}`,
    draw(`((options.n = ((options.n ?? ${seed}) * 48271) % 2147483647) / 2147483647)`, 'job.weight'),
    [],
  ]),
  ['a lottery on the square root of the weights', draw('cpu.random()', 'job.weight ** 0.5'), ['shares', 'reweigh']],
  [
    'a stride that is fixed on arrival',
    MENDED.replace('10000 / job.weight', '(globalThis[job] ??= 10000 / job.weight)'),
    ['reweigh'],
  ],
  [
    'a rule that forgets sleepers',
    MENDED.replace(/pass\.set\(job, Math\.max.*/, 'pass.set(job, pass.get(job) ?? floor);'),
    ['sleeper'],
  ],
  [
    'a head start is no luck, though ties are broken at random',
    MENDED.replace('Math.min', '0.6 * Math.min').replace('=> pass.get(job)),', '=> pass.get(job) + cpu.random()),'),
    ['newcomer', 'sleeper'],
  ],
  [
    'a policy that never switches',
    policyWithHooks('pick: (cpu) => cpu.runnable[0]'),
    ['shares', 'newcomer', 'sleeper', 'reweigh'],
  ],
  ['a stride whose newcomer starts at the sum of the passes', STARTS_AT_SUM, ['newcomer', 'sleeper']],
  [
    'a fair policy that counts its own long turns',
    MENDED.replace('pick: (cpu) =>', 'pick: (cpu) => (cpu.now % 50 && cpu.running) ||'),
    [],
  ],
])('%s', (_, code, expected) => {
  expect(failures(loadUserPolicy(code))).toEqual(expected);
});

test.each(['stride', 'cfs', 'linux-cfs', 'eevdf', 'mlfq', 'eevdf-paper'])('%s is allowed no luck', (text) => {
  expect(complete(examine(specOf(text), CATALOG, () => {})).isRandom).toBe(false);
});

test('a newcomer that is too far behind fails by the numbers, and is not called starved', () => {
  // C starts 60 turns above A and B, who need 120 to reach it. So it gets none of the next 60, and was due a third.
  const { spec, catalog } = loadUserPolicy(STARTS_AT_SUM);
  expect(complete(examine(spec, catalog, () => {})).checks[1]).toMatchObject({
    passed: false,
    error: 20,
    finding: 'C joined at 120 ms, and then got 0 of the next 60 ms, where it was due 20.',
  });
});

test.each([
  ['srtf', true],
  ['round-robin', true],
  ['stride', false],
  ['cfs', false],
])('the report on %s says that the questions are for a policy that shares by weight: %s', (text, isSaid) => {
  const results = complete(examine(specOf(text), CATALOG, () => {}));
  for (const format of ['text', 'json']) {
    const report = checkReport(text, results, format).replaceAll('\n', ' ');
    expect(report.includes('questions for a policy that means to share the CPU by weight')).toBe(isSaid);
  }
});
