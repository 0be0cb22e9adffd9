// This folder is the dashboard's side of measuring, which runs the jobs on screen as threads under the real kernel.
// This file has what the session knows of that. The measuring itself is in source/measure/.
import type { EntityChange } from '../../engine/entity-change.ts';
import { type CaptureProgress, type Measurement, measurementOf } from '../../measure/measurement.ts';
import type { Recording } from '../../measure/recording/recording.ts';
import { type Verdict, verdictOf } from '../../measure/verdict.ts';
import { hasSameJobs } from '../../scenario/commentary.ts';
import type { Scenario } from '../../scenario/scenario.ts';

/** The measurements of the open scenario. */
export class MeasurementState {
  pending: PendingMeasurement | undefined;

  /** `result` is the last measurement that finished, or the recording that was opened. */
  constructor(public result?: MeasurementResult) {}

  /** Stops the measurement that is under way, if there is one. */
  abort(): void {
    this.pending?.abortController.abort();
    this.pending = undefined;
  }
}

/** A measurement that is under way. */
export interface PendingMeasurement {
  readonly abortController: AbortController;
  progress: CaptureProgress;
}

/** A finished measurement, with what the dashboard needs to show it. */
export class MeasurementResult {
  readonly measurement: Measurement;
  readonly verdict: Verdict;
  /** Where stepping stops: the start, the end, and the whole ms nearest to each switch or change, real or modelled. */
  readonly stepTimes: readonly number[];
  /** Where PgDn and PgUp stop, in order of time: see `eventTimesOf`. There may be none. */
  readonly eventTimes: readonly number[];
  /** Whether the user has put the measurement away with Esc. */
  isClosed = false;

  constructor(
    recording: Recording,
    /** The scenario that was on screen when the measurement was asked for. */
    private readonly measuredScenario: Scenario,
  ) {
    this.measurement = measurementOf(recording);
    this.verdict = verdictOf(this.measurement);
    const times = this.measurement.runs.flatMap(({ track, turns }) => [
      ...turns.map(({ start }) => start),
      ...track.changes.map(({ at }) => at),
    ]);
    this.stepTimes = distinctWholeMs([0, this.measurement.end, ...times]);
    this.eventTimes = eventTimesOf(this.measurement);
  }

  /** Whether the scenario's jobs differ from those that were measured. Another policy does not make a result stale. */
  isStale(scenario: Scenario): boolean {
    return !hasSameJobs(scenario, this.measuredScenario);
  }
}

/**
 * The instants that a measurement is about: the late arrivals and the scenario's events. A measurement that has neither
 * is about its jobs' wake-ups, or failing those, their finishes. The three are not mixed, as one latecomer would be
 * lost among an editor's hundred wake-ups.
 */
function eventTimesOf({ recording, real }: Measurement): number[] {
  const { jobs, events } = recording.scenario;
  const planned = [...jobs.map(({ arrive = 0 }) => arrive), ...events.map(({ at }) => at)];
  const timesOf = (kind: EntityChange['kind']): number[] =>
    real.track.changes.filter((change) => change.kind === kind).map(({ at }) => at);
  const candidates = [planned, timesOf('wake'), timesOf('finish')].map((times) =>
    distinctWholeMs(times).filter((time) => time > 0 && time < Math.floor(real.track.to)),
  );
  return candidates.find((times) => times.length > 0) ?? [];
}

function distinctWholeMs(times: readonly number[]): number[] {
  return [...new Set(times.map(Math.round))].sort((a, b) => a - b);
}
