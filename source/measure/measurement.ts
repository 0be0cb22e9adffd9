// Measuring runs a scenario's jobs on the real kernel, and compares what the kernel did with what our model of it does.
// The way from a scenario to a verdict is:
//
//  1. capture/plan.ts turns the scenario into jobs that real threads can play, and refuses what they cannot.
//  2. capture/run-threads.ts starts a thread for each job, all on one CPU. Each logs when it ran (capture/worker/).
//  3. capture/merge-logs.ts joins the logs into a Recording. A saved one is opened by recording/read-recording.ts.
//  4. `measurementOf`, below, simulates the same jobs under the model, and puts the two runs side by side.
//  5. verdict.ts says whether the two agree.
//
// Only capture/ touches the machine, and it is loaded only when a measurement is made. docs/measure.md has the method.

import { CATALOG } from '../catalog.ts';
import { Simulation } from '../engine/simulation.ts';
import { wholeTrack } from '../headless/play-track.ts';
import { createRunConfig } from '../headless/run-config.ts';
import type { PolicySpec, PreparedPolicy } from '../policies/policy.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { toWorkload } from '../scenario/to-workload.ts';
import { InputError } from '../text/input-error.ts';
import type { Track } from '../timeline/track.ts';
import {
  type ComparedMetrics,
  comparedMetricsOf,
  type JobTrack,
  splitByJob,
  type Turn,
  turnsOf,
} from './compared-metrics.ts';
import { recordedTrack } from './recording/recorded-track.ts';
import { MEASUREMENT_LIMITS, type Recording } from './recording/recording.ts';

/**
 * Does steps 1 to 3. It rejects with an InputError if the scenario cannot be played. Once `signal` has stopped it, it
 * may reject with any error.
 */
export type Measurer = (
  scenario: Scenario,
  signal: AbortSignal,
  onProgress: (progress: CaptureProgress) => void,
) => Promise<Recording>;

export interface CaptureProgress {
  /** What is going on, in a few words, such as "starting 3 threads". */
  readonly activity: string;
  /** How much of that is done, from 0 to 1. */
  readonly fraction: number;
}

/** Says that the fault is the machine's and not the scenario's: nothing at all can be measured here. */
export class CannotMeasureError extends InputError {}

/** One whole run of the measured jobs, real or simulated. */
export interface ComparedRun {
  /** "real", "model", or a policy's SPEC. */
  readonly name: string;
  readonly track: Track;
  readonly turns: readonly Turn[];
  /** These two are indexed by job id. */
  readonly jobTracks: readonly JobTrack[];
  readonly metrics: readonly ComparedMetrics[];
}

/** A recording, beside a simulation of the same jobs under the model of its kernel. */
export interface Measurement {
  readonly recording: Recording;
  readonly real: ComparedRun;
  readonly model: ComparedRun;
  /** The real run, the model's, and then a run for each other policy that was asked for. */
  readonly runs: readonly ComparedRun[];
  /** The first whole ms by which every run has ended. */
  readonly end: number;
}

/** `config` has any other policies to simulate. Its jobs must be the recording's, but it may have another seed. */
export function measurementOf(recording: Recording, config = createRunConfig(recording.scenario, [])): Measurement {
  const simulate = (policy: PreparedPolicy): Track =>
    wholeTrack({ ...config, duration: durationUnder(config.scenario, policy) }, policy);
  const real = comparedRunOf('real', recordedTrack(recording));
  const model = comparedRunOf('model', simulate(CATALOG.prepare(recording.scenario.policies[0])));
  const others = config.policies.map((policy) => comparedRunOf(policy.label, simulate(policy)));
  const end = Math.ceil(Math.max(real.track.to, model.track.to, ...others.map(({ track }) => track.to)));
  return { recording, real, model, runs: [real, model, ...others], end };
}

function comparedRunOf(name: string, track: Track): ComparedRun {
  const jobTracks = splitByJob(track);
  const turns = turnsOf(track.segments, jobTracks);
  return { name, track, turns, jobTracks, metrics: comparedMetricsOf(jobTracks, turns) };
}

/** The ms that a scenario lasts under a policy. It stops counting once that is more than a measurement may take. */
export function durationUnder(scenario: Scenario, policy: PreparedPolicy): number {
  if (scenario.duration !== undefined) return scenario.duration;
  const run = new Simulation(toWorkload(scenario), policy.create);
  while (!run.done && !run.fault && run.now <= MEASUREMENT_LIMITS.ms) run.step();
  return Math.max(1, run.now);
}

/**
 * Whether a policy is the model of the kernel, and so needs no run of its own. One that names the same version of Linux
 * and no setting counts too, even though the model has the machine's own settings.
 */
export function isKernelModel(spec: PolicySpec, model: PolicySpec): boolean {
  if (spec.name !== model.name || CATALOG.kernelOf(spec) !== CATALOG.kernelOf(model)) return false;
  return Object.keys(spec.options).every((name) => name === 'kernel') || CATALOG.isSame(spec, model);
}
