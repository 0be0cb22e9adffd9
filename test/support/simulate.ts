import { CATALOG } from '../../source/catalog.ts';
import { jobMetrics } from '../../source/engine/metrics/metrics.ts';
import { Simulation } from '../../source/engine/simulation.ts';
import { loadBundled } from '../../source/input/bundled.ts';
import { readScenario } from '../../source/input/read-file.ts';
import { whyRunning } from '../../source/policies/explain-run.ts';
import { barColumnOf, columnsOf } from '../../source/policies/policy-columns.ts';
import { parsePolicy } from '../../source/scenario/spec.ts';
import { toWorkload } from '../../source/scenario/to-workload.ts';

export const TRIO = [
  { name: 'A', tickets: 100 },
  { name: 'B', tickets: 50 },
  { name: 'C', tickets: 250 },
];
export const LATECOMER = [...TRIO, { name: 'D', tickets: 100, arrive: 80 }];

export const equalJobs = (count, extra = {}) => [...'ABCDEFGHIJKL'.slice(0, count)].map((name) => ({ name, ...extra }));

export const read = (text, name = 'test.yaml') => readScenario(Buffer.from(text), name, CATALOG);

/** A scenario from a list of jobs, or from the keys of a file. */
export const scenarioOf = (source) => read(JSON.stringify(Array.isArray(source) ? { jobs: source } : source));

export const specOf = (text) => parsePolicy(text, CATALOG);
export const bundled = (name) => loadBundled(name, CATALOG);

export const runOf = (scenario, spec) => new Simulation(toWorkload(scenario), CATALOG.prepare(spec).create);
export const start = (policy, source) => runOf(scenarioOf(source), specOf(policy));

/** Runs for `ms`, and returns who had each of them. */
export function advance(run, ms, afterStep = undefined) {
  return Array.from({ length: ms }, () => {
    const name = run.cpus[0].running?.name ?? '-';
    run.step();
    afterStep?.(run);
    return name;
  });
}

export function segmentsOf(order) {
  const segments = [];
  order.forEach((job, time) => {
    if (job === order[time - 1] && job !== '-') segments.at(-1).end++;
    else if (job !== '-') segments.push({ start: time, end: time + 1, job });
  });
  return segments;
}

export const turnsOf = (order) => segmentsOf(order).map(({ job, start, end }) => `${job}${end - start}`);

export const jobOf = (run, name) => [...run.jobs, ...run.groupEntities].find((job) => job.name === name);
export const measuresOf = (run, name) => jobMetrics(run, jobOf(run, name));
export const counterOf = (run, name) => barColumnOf(run).value(jobOf(run, name));
export const shown = (run, column, job) =>
  columnsOf(run)
    .find(({ title }) => title === column)
    .value(job);
export const why = (run) => whyRunning(run.cpus[0].running, run).join(' ');

/** Who had each ms of a track. */
export function orderOf({ from, to, segments, jobs }) {
  const order = Array(to - from).fill('-');
  for (const { start, end, job } of segments) order.fill(jobs[job].name, start - from, end - from);
  return order;
}

/** Who had each ms of a track, as a string for each CPU. */
export const stripsOf = (track) =>
  Array.from({ length: track.cpus }, (_, id) =>
    orderOf({ ...track, segments: track.segments.filter(({ cpu }) => cpu === id) }).join(''),
  );

export function simulate(policy, source, ms, afterStep = undefined) {
  const run = start(policy, source);
  const order = advance(run, ms, afterStep);
  return { run, order, turns: turnsOf(order) };
}

/** As `advance`, with a string for each CPU. The names must be single letters. */
export function advanceCpus(run, ms, afterStep = undefined) {
  const strips = run.cpus.map(() => '');
  for (let tick = 0; tick < ms; tick++) {
    for (const { id, running } of run.cpus) strips[id] += running?.name ?? '-';
    run.step();
    afterStep?.(run);
  }
  return strips;
}

export function simulateCpus(policy, source, ms, afterStep = undefined) {
  const run = start(policy, source);
  return { run, strips: advanceCpus(run, ms, afterStep) };
}
