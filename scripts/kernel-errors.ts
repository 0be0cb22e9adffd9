import { readdirSync, readFileSync } from 'node:fs';
import { CATALOG } from '../source/catalog.ts';
import type { RunResult } from '../source/engine/metrics/results.ts';
import { wholeTrack } from '../source/headless/play-track.ts';
import { createRunConfig } from '../source/headless/run-config.ts';
import { resultOf } from '../source/headless/run-result.ts';
import { readScenario } from '../source/input/read-file.ts';

/** The times at which each job became runnable, and who ran when. */
interface Trace {
  readonly wakeups: Record<string, number[]>;
  readonly timeline: RunResult['timeline'];
  /** Each group's `cpu.stat`. */
  readonly groups?: Record<string, { readonly nr_throttled: number }>;
}

export interface Recording extends Trace {
  readonly kernel: string;
  readonly policy: string;
  readonly scenario: { readonly duration: number };
}

export interface KernelError {
  /** The largest error in a job's CPU time, as a part of the duration. */
  readonly cpu: number;
  readonly segments: { readonly kernel: number; readonly ours: number; readonly error: number };
  /** The largest error in a sleeper's mean delay from waking to running, in ms, if there is a sleeper. */
  readonly delay: number | undefined;
  /** The largest error in a group's `nr_throttled`, if any was throttled. */
  readonly throttles: number | undefined;
}

export const TOLERANCE = { cpu: 0.02, segments: 0.1, delay: 1.5 };
export const GROUP_TOLERANCE = { cpu: 0.01, segments: 0.2, delay: 6.5, throttles: 4 };

const FOLDER = new URL('../test/fixtures/kernel/', import.meta.url);
export const GROUP_FOLDER = new URL('groups/', FOLDER);
/** Recorded segments shorter than this are the kernel's own forks and switches. */
const SLIVER_MS = 0.5;

export function recordings(folder = FOLDER): [name: string, recording: Recording][] {
  const files = readdirSync(folder).filter((file) => file.endsWith('.json'));
  return files
    .sort()
    .map((file) => [file.replace('.json', ''), JSON.parse(readFileSync(new URL(file, folder), 'utf8'))]);
}

export function errorAgainst(recording: Recording): KernelError {
  const ours = simulate(recording);
  const jobs = Object.keys(recording.wakeups);
  const sleepers = jobs.filter((job) => recording.wakeups[job].length > 1);
  const worst = (names: string[], measure: (trace: Trace, job: string) => number): number =>
    Math.max(...names.map((job) => Math.abs(measure(ours, job) - measure(recording, job))));
  const kernel = recording.timeline.filter(({ start, end }) => end - start >= SLIVER_MS).length;
  const counts = Object.entries(recording.groups ?? {}).map(([name, stat]) => [
    stat.nr_throttled,
    Number(ours.groups?.[name].nr_throttled),
  ]);
  return {
    cpu: worst(jobs, cpuTime) / recording.scenario.duration,
    segments: { kernel, ours: ours.timeline.length, error: Math.abs(ours.timeline.length - kernel) / kernel },
    delay: sleepers.length > 0 ? worst(sleepers, meanDelay) : undefined,
    throttles: counts.flat().some(Boolean) ? Math.max(...counts.map(([real, own]) => Math.abs(real - own))) : undefined,
  };
}

function simulate({ scenario, policy }: Recording): Trace {
  const study = createRunConfig(readScenario(Buffer.from(JSON.stringify(scenario)), 'recording', CATALOG), []);
  const track = wholeTrack(study, CATALOG.prepare({ name: policy, options: {} }));
  const entrances = track.changes.filter(({ kind }) => kind === 'arrive' || kind === 'wake');
  const timesOf = (id: number): number[] => entrances.filter(({ id: job }) => job === id).map(({ at }) => at);
  const wakeups = Object.fromEntries(track.jobs.map(({ id, name }) => [name, timesOf(id)]));
  const { timeline, groups = [] } = resultOf(track);
  return {
    wakeups,
    timeline,
    groups: Object.fromEntries(groups.map(({ name, throttles }) => [name, { nr_throttled: throttles }])),
  };
}

function cpuTime({ timeline }: Trace, job: string): number {
  return timeline.reduce((sum, segment) => (segment.job === job ? sum + segment.end - segment.start : sum), 0);
}

function meanDelay({ timeline, wakeups }: Trace, job: string): number {
  // The first of the times is the job's arrival.
  const delays = wakeups[job].slice(1).flatMap((woke) => {
    const next = timeline.find((segment) => segment.job === job && segment.end > woke);
    return next ? [Math.max(0, next.start - woke)] : [];
  });
  return delays.reduce((sum, delay) => sum + delay, 0) / delays.length;
}
