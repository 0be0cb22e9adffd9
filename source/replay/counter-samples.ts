// A policy keeps only the present value of each counter, such as a pass or a vruntime. To plot counters over time, a
// history samples them as the run goes by.

import type { EntityId } from '../engine/ids.ts';
import type { Simulation } from '../engine/simulation.ts';
import { barColumnOf, isDrawable } from '../policies/policy-columns.ts';

/** What a view shows of a run's past, and so what must be recorded before the view is drawn. */
export interface HistoryNeeds {
  /** How many ms back its tracks go. A track says who ran, and when entities came and went. */
  readonly trackMs: number;
  /** The entities whose counters it plots. */
  readonly plottedIds: readonly EntityId[];
  /** How many ms back its plot goes. */
  readonly plotMs: number;
  /** The ms between two samples of the plot. Samples are taken at the multiples of this. */
  readonly sampleIntervalMs: number;
}

export const NO_NEEDS: HistoryNeeds = { trackMs: 0, plottedIds: [], plotMs: 0, sampleIntervalMs: 1 };

/** The counters of some entities at one instant. An entity that was not runnable has none. */
type CounterSample = ReadonlyMap<EntityId, number>;

export function sampleCounters(run: Simulation, ids: readonly EntityId[]): CounterSample {
  const column = barColumnOf(run);
  const counterOf = column.valueWithoutHalting ?? column.value;
  const sample = new Map<EntityId, number>();
  for (const id of ids) {
    // An id can outlive its entity, when the edit that added the entity is undone.
    const entity = run.entity(id);
    const counter = entity?.state === 'runnable' ? counterOf(entity) : undefined;
    if (typeof counter === 'number' && isDrawable(counter)) sample.set(id, counter);
  }
  return sample;
}

/** The samples of the recent past. They are evenly spaced, with no gaps. */
export class CounterSamples {
  private needs = NO_NEEDS;
  private samples: CounterSample[] = [];
  /** The instant of `samples[0]`. */
  private firstTime = 0;

  /** Undefined if no sample was taken at exactly this instant. */
  at(time: number): CounterSample | undefined {
    return this.samples[(time - this.firstTime) / this.needs.sampleIntervalMs];
  }

  /** The samples so far are kept, unless they have the wrong spacing or lack an entity that they could have had. */
  setNeeds(needs: HistoryNeeds, run: Simulation): void {
    const { now } = run;
    const isMissing = (id: EntityId): boolean =>
      !this.needs.plottedIds.includes(id) && (run.entity(id)?.arrive ?? now) < now;
    if (needs.sampleIntervalMs !== this.needs.sampleIntervalMs || needs.plottedIds.some(isMissing)) this.samples = [];
    this.needs = needs;
  }

  /** Whether it has every sample that the plot needs of the time before `now`. */
  coversNeeds(now: number): boolean {
    const neededFrom = this.sampleTimeAtOrAfter(now - this.needs.plotMs);
    if (this.needs.plottedIds.length === 0 || neededFrom >= now) return true;
    return this.firstTime <= neededFrom && this.nextTime >= now;
  }

  /**
   * When the next sample is due, from `now` on, on the way to `target`. Sampling starts two widths of the plot before
   * the target, so that the user can step back from there without a long replay.
   */
  nextDue(now: number, target: number): number {
    if (this.needs.plottedIds.length === 0) return Infinity;
    return this.sampleTimeAtOrAfter(Math.max(now, target - 2 * this.needs.plotMs));
  }

  /** Adds a sample of the run's present instant, which must be one at which a sample is due. */
  take(run: Simulation): void {
    const { needs } = this;
    this.dropFrom(run.now);
    if (run.now !== this.nextTime) this.samples = [];
    this.samples.push(sampleCounters(run, needs.plottedIds));
    // To bound the memory, four widths of the plot are cut back to two.
    if (this.samples.length > (4 * needs.plotMs) / needs.sampleIntervalMs)
      this.samples = this.samples.slice(-Math.ceil((2 * needs.plotMs) / needs.sampleIntervalMs));
    this.firstTime = run.now - (this.samples.length - 1) * needs.sampleIntervalMs;
  }

  /** Forgets the samples from `time` on. */
  dropFrom(time: number): void {
    const countBefore = Math.ceil((time - this.firstTime) / this.needs.sampleIntervalMs);
    this.samples.length = Math.max(0, Math.min(this.samples.length, countBefore));
  }

  /** The instant at which a sample would follow the last one without a gap. */
  private get nextTime(): number {
    return this.firstTime + this.samples.length * this.needs.sampleIntervalMs;
  }

  private sampleTimeAtOrAfter(time: number): number {
    return Math.ceil(Math.max(0, time) / this.needs.sampleIntervalMs) * this.needs.sampleIntervalMs;
  }
}
