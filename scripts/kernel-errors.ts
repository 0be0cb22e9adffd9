// Compares our models of Linux with the traces of real kernels in test/fixtures/kernel/. The tests hold the errors to
// the tolerances below, and docs/linux.md sums them up.

import { readdirSync, readFileSync } from 'node:fs';
import { CATALOG } from '../source/catalog.ts';
import { isEntrance } from '../source/engine/entity-change.ts';
import { pathOf } from '../source/engine/groups/hierarchy.ts';
import type { RunResult } from '../source/engine/metrics/results.ts';
import { resultOf, wholeTrack } from '../source/headless/play-track.ts';
import { createRunConfig } from '../source/headless/run-config.ts';
import { readScenario } from '../source/input/read-file.ts';
import type { Scenario } from '../source/scenario/scenario.ts';
import { parsePolicy } from '../source/scenario/spec.ts';
import { toWorkload } from '../source/scenario/to-workload.ts';
import { median } from '../source/text/numbers.ts';
import type { Track, TrackGroup, TrackJob } from '../source/timeline/track.ts';

/** What is compared, of a real run or of a simulated one. */
interface Schedule {
  /** By a job's name, the times at which the job became runnable. The first is its arrival. */
  readonly wakeups: Record<string, number[]>;
  readonly timeline: RunResult['timeline'];
  /** By a group's name, the group's `cpu.stat`. */
  readonly groups?: Record<string, { readonly nr_throttled: number; readonly nr_periods?: number }>;
}

/** One fixture's file. */
export interface KernelTrace extends Schedule {
  readonly kernel: string;
  /** The SPEC of the policy that models this kernel. */
  readonly policy: string;
  readonly scenario: { readonly duration: number };
  /** By a job's name, the latency of each of its requests. */
  readonly latencies?: Record<string, number[]>;
}

interface ModelError {
  /** The largest error in a job's CPU time, as a fraction of the duration. */
  readonly cpu: number;
  /** The difference in the number of segments, as a fraction of the kernel's. */
  readonly segments: number;
  /** The largest error in a sleeper's mean delay from waking to running, in ms, if there is a sleeper. */
  readonly delay: number | undefined;
  /** The largest error in a group's `nr_throttled`, if any group was throttled. */
  readonly throttles: number | undefined;
}

/** On several CPUs it is chance which of some equal jobs is favoured, so only totals and means are compared. */
interface ErrorOnCpus {
  /** The largest error in the CPU time of the machine, of a group, or of the mean of jobs that are alike, in CPUs. */
  readonly cpu: number;
  /** The largest error in a group's `nr_throttled` or `nr_periods`. */
  readonly periods: number;
  /** The error in the mean latency of all the requests, as a fraction of the kernel's. It is 0 if there are none. */
  readonly latency: number;
  /** The same for the longest latency. */
  readonly longest: number;
}

export interface ErrorSummary {
  readonly kernel: string;
  readonly count: number;
  readonly cpu: { readonly median: number; readonly worst: number };
  readonly segments: ErrorSummary['cpu'];
}

export const TOLERANCE = { cpu: 0.02, segments: 0.1, delay: 1.5 };
export const GROUP_TOLERANCE = { cpu: 0.01, segments: 0.2, delay: 6.5, throttles: 4 };
/** For the traces of the later kernels, with groups or without, by the policy that models them. */
export const LATER_TOLERANCES = {
  'eevdf:kernel=6.18': { cpu: 0.01, segments: 0.1 },
  'eevdf:kernel=7.2': { cpu: 0.02, segments: 0.25 },
};
export const CPUS_TOLERANCE = { cpu: 0.05, periods: 2, latency: 0.25 };

const FOLDER = new URL('../test/fixtures/kernel/', import.meta.url);
export const GROUP_FOLDER = new URL('groups/', FOLDER);
export const LATER_FOLDER = new URL('later/', FOLDER);
export const CPUS_FOLDER = new URL('cpus/', FOLDER);
/** Servers with a limit, on 4 and 8 CPUs. They were recorded once the rules for several CPUs were finished. */
export const SERVICES_FOLDER = new URL('services/', FOLDER);
/** These were recorded once the models were finished, and no rule may be changed to suit them. */
export const RANDOM_FOLDER = new URL('random/', FOLDER);
/** A shorter segment of a trace comes from the kernel's own forks and switches, and is not counted. */
const MIN_SEGMENT_MS = 0.5;

export function readKernelTraces(folder = FOLDER): [name: string, trace: KernelTrace][] {
  const files = readdirSync(folder).filter((file) => file.endsWith('.json'));
  return files
    .sort()
    .map((file) => [file.replace('.json', ''), JSON.parse(readFileSync(new URL(file, folder), 'utf8'))]);
}

/** Simulates a trace's scenario, and says how far the result is from the trace. */
export function errorAgainst(real: KernelTrace): ModelError {
  const model = simulate(real);
  const jobs = Object.keys(real.wakeups);
  const sleepers = jobs.filter((job) => real.wakeups[job].length > 1);
  const largestError = (names: string[], metric: (schedule: Schedule, name: string) => number): number =>
    Math.max(...names.map((name) => Math.abs(metric(model, name) - metric(real, name))));
  const kernel = real.timeline.filter(({ start, end }) => end - start >= MIN_SEGMENT_MS).length;
  const ours = model.timeline.length;
  const groups = Object.keys(real.groups ?? {});
  const wasAnyThrottled = groups.some((group) => throttleCount(real, group) > 0 || throttleCount(model, group) > 0);
  return {
    cpu: largestError(jobs, cpuTime) / real.scenario.duration,
    segments: Math.abs(ours - kernel) / kernel,
    delay: sleepers.length > 0 ? largestError(sleepers, meanDelay) : undefined,
    throttles: wasAnyThrottled ? largestError(groups, throttleCount) : undefined,
  };
}

/** As `errorAgainst`, for a trace of several CPUs. */
export function errorOnCpus(real: KernelTrace): ErrorOnCpus {
  const track = trackFor(real);
  const { jobs, groups = [] } = resultOf(track);
  const { duration } = real.scenario;
  const cpuErrors = jobs.map(({ name, cpu }) => (cpu - cpuTime(real, name)) / duration);
  const errorsOf = (isCounted: (id: number) => boolean): number[] => cpuErrors.filter((_, id) => isCounted(id));
  const kinds = toWorkload(scenarioOf(real)).jobs.map(({ name, requests, ...rest }) =>
    JSON.stringify([rest, requests?.every]),
  );
  const cpu = [
    sum(cpuErrors),
    ...track.groups.map((group) => sum(errorsOf((id) => pathOf<TrackJob, TrackGroup>(track.jobs[id]).includes(group)))),
    ...kinds.map((kind) => mean(errorsOf((id) => kinds[id] === kind))),
  ];
  const periods = groups.flatMap(({ name, throttles, periods }) => [
    throttles - throttleCount(real, name),
    periods - (real.groups?.[name].nr_periods ?? Number.NaN),
  ]);
  const latencies = Object.entries(real.latencies ?? {});
  const ours = jobs.flatMap(({ name, latency }) => (real.latencies?.[name] && latency) || []);
  const realLatencies = latencies.flatMap(([, each]) => each);
  const ourLongest = Math.max(...ours.map(({ max }) => Number(max)));
  const ourMean = sum(ours.map(({ count, mean }) => count * Number(mean))) / sum(ours.map(({ count }) => count));
  return {
    cpu: Math.max(...cpu.map(Math.abs)),
    periods: Math.max(0, ...periods.map(Math.abs)),
    latency: latencies.length > 0 ? Math.abs(ourMean / mean(realLatencies) - 1) : 0,
    longest: latencies.length > 0 ? Math.abs(ourLongest / Math.max(...realLatencies) - 1) : 0,
  };
}

/** The largest of each error, over a folder of traces of several CPUs. */
export function worstErrorOnCpus(folder: URL): ErrorOnCpus {
  const errors = readKernelTraces(folder).map(([, trace]) => errorOnCpus(trace));
  const worst = (key: keyof ErrorOnCpus): number => Math.max(...errors.map((error) => error[key]));
  return { cpu: worst('cpu'), periods: worst('periods'), latency: worst('latency'), longest: worst('longest') };
}

/** For each version of Linux, how many of the traces it has, and the median and the largest of their errors. */
export function errorsByKernel(traces: readonly [name: string, trace: KernelTrace][]): ErrorSummary[] {
  const kernelOf = ({ policy }: KernelTrace): string | undefined => CATALOG.kernelOf(parsePolicy(policy, CATALOG));
  return ['6.1', '6.12', '6.18', '7.2'].map((kernel) => {
    const errors = traces.flatMap(([, trace]) => (kernelOf(trace) === kernel ? errorAgainst(trace) : []));
    return {
      kernel,
      count: errors.length,
      cpu: medianAndWorst(errors.map(({ cpu }) => cpu)),
      segments: medianAndWorst(errors.map(({ segments }) => segments)),
    };
  });
}

function medianAndWorst(errors: readonly number[]): ErrorSummary['cpu'] {
  return { median: median(errors), worst: Math.max(...errors) };
}

function scenarioOf({ scenario }: KernelTrace): Scenario {
  return readScenario(Buffer.from(JSON.stringify(scenario)), 'recording', CATALOG);
}

function trackFor(trace: KernelTrace): Track {
  return wholeTrack(createRunConfig(scenarioOf(trace), []), CATALOG.prepare(parsePolicy(trace.policy, CATALOG)));
}

function simulate(trace: KernelTrace): Schedule {
  const track = trackFor(trace);
  const entrances = track.changes.filter(isEntrance);
  const wakeUpTimes = (id: number): number[] => entrances.filter((change) => change.id === id).map(({ at }) => at);
  const { timeline, groups = [] } = resultOf(track);
  return {
    wakeups: Object.fromEntries(track.jobs.map(({ id, name }) => [name, wakeUpTimes(id)])),
    timeline,
    groups: Object.fromEntries(groups.map(({ name, throttles }) => [name, { nr_throttled: throttles }])),
  };
}

function cpuTime({ timeline }: Schedule, job: string): number {
  return timeline.reduce((sum, segment) => (segment.job === job ? sum + segment.end - segment.start : sum), 0);
}

function meanDelay({ timeline, wakeups }: Schedule, job: string): number {
  const delays = wakeups[job].slice(1).flatMap((wokeAt) => {
    const next = timeline.find((segment) => segment.job === job && segment.end > wokeAt);
    return next ? [Math.max(0, next.start - wokeAt)] : [];
  });
  return mean(delays);
}

function throttleCount({ groups }: Schedule, group: string): number {
  return groups?.[group].nr_throttled ?? Number.NaN;
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}
