import { isDeepStrictEqual } from 'node:util';
import { type Measurement, measurementOf } from '../../measure/measurement.ts';
import type { Progress } from '../../measure/measuring.ts';
import type { Recording } from '../../measure/recording/recording.ts';
import { type Verdict, verdictOf } from '../../measure/verdict.ts';
import type { Scenario } from '../../scenario/scenario.ts';

/** A measurement that is under way. */
export interface Measuring {
  readonly stopper: AbortController;
  progress: Progress;
}

/** A measurement in the dashboard, and the jobs that were on screen when it was asked for. */
export class Measured {
  readonly measurement: Measurement;
  readonly verdict: Verdict;
  /** The whole ms nearest to each switch and change, on either side. */
  readonly stops: readonly number[];
  isClosed = false;

  constructor(
    recording: Recording,
    private readonly basis: Scenario,
  ) {
    this.measurement = measurementOf(recording);
    this.verdict = verdictOf(this.measurement);
    const times = this.measurement.sides.flatMap(({ track, turns }) => [
      ...turns.map(({ start }) => start),
      ...track.changes.map(({ at }) => at),
    ]);
    this.stops = [...new Set([0, this.measurement.end, ...times.map(Math.round)])].sort((a, b) => a - b);
  }

  /** Whether the jobs are no longer those that were measured. The policy may be any. */
  isStale(scenario: Scenario): boolean {
    return (['jobs', 'groups', 'events'] as const).some((key) => !isDeepStrictEqual(scenario[key], this.basis[key]));
  }
}
