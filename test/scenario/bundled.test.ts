import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CATALOG } from '../../source/catalog.ts';
import { groupMetrics, jobMetrics, shareOf } from '../../source/engine/metrics/metrics.ts';
import { niceOfWeight } from '../../source/engine/nice.ts';
import { BUNDLED_SCENARIOS } from '../../source/input/bundled.ts';
import { monopolyOf } from '../../source/policies/explain-run.ts';
import { withOption } from '../../source/policies/policy.ts';
import { barColumnOf } from '../../source/policies/policy-columns.ts';
import { applyEdits } from '../../source/replay/edits.ts';
import { advance, bundled, counterOf, jobOf, runOf, segmentsOf, shown } from '../support/simulate.ts';

/** What the engine says of a scenario at one time. */
function facts(scenario, spec, time) {
  const run = runOf(scenario, spec);
  const segments = segmentsOf(advance(run, time));
  const job = (name) => jobMetrics(run, jobOf(run, name));
  const lastTurn = (name) => segments.findLast((segment) => segment.job === name);
  return {
    time,
    job,
    options: CATALOG.optionsOf(spec),
    jobs: run.jobs,
    counter: (name) => counterOf(run, name),
    stride: (name) => barColumnOf(run).bars.step(jobOf(run, name), run.firstQueue),
    share: (name) => Math.round((100 * job(name).cpu) / time),
    due: (name) => Number((100 * shareOf(run, jobOf(run, name))).toFixed(1)),
    worth: (name) => shown(run, 'worth', jobOf(run, name)),
    quota: (name) => jobOf(run, name).quota.pool,
    turn: (name) => lastTurn(name).end - lastTurn(name).start,
    waited: (name) => time - lastTurn(name).end,
    group: (name) => groupMetrics(run, jobOf(run, name)),
    loads: run.cpus.map(({ load }) => load),
    balance: run.workload.balance,
    changed: (keys) => facts({ ...scenario, ...keys }, spec, time),
    joining: (join) => facts(scenario, withOption(spec, 'join', join), time),
    monopoly: () => monopolyOf(run),
    under: (index) => facts(scenario, scenario.policies[index], time),
    at: (other) => facts(scenario, spec, other),
    withD: (join) =>
      facts(applyEdits(scenario, [{ job: { name: 'D', arrive: 80 } }]), withOption(spec, 'join', join), time),
  };
}

const millicores = ({ quotaMs, period }) => (1000 * quotaMs) / period;
const same = (...values) => (new Set(values).size === 1 ? values[0] : values);

/** For each note of each scenario, the numbers that it states, in order. */
// biome-ignore format: a note to a line
const CLAIMS = {
  'lottery-luck': [
    (f) => [f.job('A').weight, f.job('B').weight],
    (f) => [f.time, f.share('A'), (100 * f.job('A').fair) / f.time],
    (f) => [f.time, f.share('A')],
  ],
  trio: [
    (f) => [f.stride('C'), f.stride('B')],
    (f) => [f.time, same(...[...'ABC'].map(f.counter)), ...[...'ABC'].map((name) => same(f.job(name).cpu, f.job(name).fair))],
  ],
  'your-turn': [
    (f) => [same(...[...'ABC'].map(f.counter))],
    (f) => [f.withD('zero').monopoly().startingCounter],
    (f) => [f.withD('zero').job('D').longestRun],
    (f) => [f.withD('min').job('D').longestRun],
  ],
  latecomer: [(f) => [f.counter('D'), f.stride('D'), same(f.turn('D'), f.at(160).job('D').longestRun)]],
  'latecomer-rules': [(f) => [f.job('D').longestRun, same(f.under(1).job('D').longestRun, f.under(2).job('D').longestRun)]],
  'long-sleeper': [(f) => [f.at(66).counter('S'), same(f.counter('A'), f.counter('B')), f.at(130).job('S').longestRun - f.job('S').longestRun]],
  'heavy-and-light': [
    (f) => [f.waited('H')],
    (f) => [f.turn('H'), f.job('H').cpu, same(...f.jobs.slice(1).map((job) => job.cpuTime))],
  ],
  compensation: [() => [], (f) => [f.share('B'), f.under(1).share('B')]],
  'cfs-four': [
    () => [],
    (f) => [f.options.latency, same(...[...'ABCD'].map(f.turn))],
    (f) => [f.options.latency, same(f.turn('A'), f.turn('B'))],
  ],
  'cfs-ten': [(f) => [f.options.latency / f.jobs.length, same(...f.jobs.map(({ name }) => f.turn(name)))]],
  'cfs-nice': [(f) => [niceOfWeight(f.job('A').weight), f.job('A').weight, f.job('B').weight, f.turn('A'), f.at(48).turn('B')]],
  renice: [(f) => [niceOfWeight(f.job('B').weight), Number(((100 * f.job('B').weight) / (1024 + f.job('B').weight)).toFixed(1))]],
  'cfs-latecomer': [(f) => [f.job('A').longestWait, f.under(1).job('A').longestWait]],
  editor: [(f) => [f.job('editor').longestRun, f.job('editor').longestWait]],
  'linux-two-equal': [(f) => [f.stride('A'), 1000 / f.options.hz, same(f.at(64).turn('A'), f.at(64).turn('B'))]],
  'eevdf-queue': [(f) => [f.jobs[2].slice], (f) => [f.jobs[2].slice, f.counter('C') + f.jobs[2].slice]],
  'linux-latecomer': [() => [], (f) => [0, 1, 2].map((index) => f.under(index).job('C').response)],
  'linux-editor': [(f) => [f.job('editor').longestWait, f.under(1).job('editor').longestWait]],
  'eevdf-slice': [(f) => [f.jobs[3].slice, f.jobs[0].slice, f.job('D').longestWait, same(...[...'ABC'].map((name) => f.job(name).longestWait)), f.share('D')]],
  'eevdf-renice': [
    (f) => [niceOfWeight(f.job('B').weight), Math.round(f.job('A').weight / f.job('B').weight)],
    (f) => [f, f.under(1)].map(({ options }) => Number(options.kernel)),
    (f) => [f, f.under(1)].flatMap(({ options, job }) => [Number(options.kernel), job('A').longestWait]),
  ],
  currencies: [
    (f) => [same(f.job('A').weight, f.job('B').weight), same(f.job('A1').weight, f.job('A2').weight), f.job('B1').weight, ...['A1', 'A2', 'B1'].map(f.worth)],
    (f) => [f.job('A1').weight, f.worth('A1')],
  ],
  'build-ungrouped': [(f) => [f.due('mpv')], (f) => [f.job('mpv').cpu, f.job('mpv').longestWait]],
  'build-grouped': [(f) => [f.due('mpv')], (f) => [f.job('mpv').cpu, f.job('mpv').longestWait]],
  'nice-across-groups': [(f) => [niceOfWeight(f.job('A').weight), f.job('A').weight, f.job('B').weight], (f) => [same(f.share('A'), f.due('A'))], (f) => [f.due('A'), f.due('B')]],
  'cpu-limit': [(f) => [f.jobs[0].work, f.quota('api').quotaMs, f.quota('api').period], (f) => [f.job('request').cpu - f.quota('api').quotaMs], () => []],
  'trio-two-cpus': [
    (f) => f.loads,
    (f) => [f.counter('B'), f.counter('A')],
    (f) => [f.job('A').longestWait],
    (f) => [f.joining('min').job('A').longestWait],
  ],
  'three-on-two': [
    (f) => [same(...[...'ABC'].map(f.due))],
    (f) => [f.balance],
    (f) => [...[...'ABC'].map((name) => f.job(name).cpu), f.changed({ balance: 'off' }).job('B').cpu],
  ],
  'nice-idle-machine': [
    (f) => [niceOfWeight(f.job('B').weight), f.job('B').weight, f.job('A').weight, same(f.job('A').cpu, f.job('B').cpu)],
    (f) => [f.due('B')],
    (f) => [f.job('B').cpu - f.at(f.job('C').arrive).job('B').cpu],
  ],
  service: [
    (f) => [f.jobs[0].requests.plan.every, f.jobs[0].burstEnd, millicores(f.quota('api'))],
    (f) => [millicores(f.quota('api')), f.quota('api').quotaMs, f.quota('api').period, f.quota('api').throttled.length === 4 && f.time],
    (f) => [f.job('t1').cpu, ...[Math.min, Math.max].map((end) => end(...f.jobs.map(({ name }) => f.job(name).latency.max)))],
    (f) => {
      const raised = f.changed({ groups: [{ name: 'api', limit: 1.1 }] });
      const burst = f.changed({ groups: [{ name: 'api' }] }).at(f.quota('api').period).group('api').cpu;
      // The 99 is that of "p99".
      return [burst, raised.group('api').throttles === 0 && millicores(raised.quota('api')), 99, f.group('api').latency.p99, raised.group('api').latency.p99];
    },
  ],
};

test('every file in scenarios/ is listed, described and checked', () => {
  const files = readdirSync('scenarios').filter((file) => file.endsWith('.yaml'));
  expect(files.sort()).toEqual(BUNDLED_SCENARIOS.map((name) => `${name}.yaml`).sort());
  expect(Object.keys(CLAIMS)).toEqual(BUNDLED_SCENARIOS);
  for (const name of BUNDLED_SCENARIOS)
    expect(bundled(name)).toMatchObject({ title: expect.any(String), description: expect.any(String) });
});

test.each(BUNDLED_SCENARIOS)('every number in the notes of %s is what the engine gives', (name) => {
  const scenario = bundled(name);
  const stated = scenario.notes.map(({ text }) => (text.match(/-?\d+(\.\d+)?/g) ?? []).map(Number));
  expect(stated).toEqual(
    CLAIMS[name].map((claim, index) => claim(facts(scenario, scenario.policies[0], scenario.notes[index].at))),
  );
});
