// A run keeps only the present value of each counter, such as a pass, the CPU time owed, or what is left of a job's
// work or of a quota. To plot counters over time, a history samples them as the run goes by.

import { type Entity, hasExited, isGroup, isJob } from '../engine/entity.ts';
import type { EntityId } from '../engine/ids.ts';
import { quotaLeft } from '../engine/metrics/metrics.ts';
import type { Simulation } from '../engine/simulation.ts';
import { barColumnOf, isDrawable } from '../policies/policy-columns.ts';
import type { CellValue } from '../text/column.ts';
import { dropFloatNoise } from '../text/numbers.ts';

/** For each thing that can be sampled, a function from a run to the way to read it from an entity. */
const READERS = {
  /** The counters of different CPUs cannot be compared, so a job has a value only while it is on the plotted CPU. */
  counters(run: Simulation, cpu: number) {
    const { value, valueWithoutHalting = value } = barColumnOf(run);
    return (entity: Entity): CellValue =>
      entity.state === 'runnable' && entity.cpuId === cpu ? valueWithoutHalting(entity) : undefined;
  },
  work() {
    return (entity: Entity): CellValue =>
      isGroup(entity) || entity.state === 'pending' || entity.state === 'killed'
        ? undefined
        : entity.work - entity.cpuTime;
  },
  owed({ accounting, now }: Simulation) {
    return (entity: Entity): CellValue =>
      hasExited(entity) || (isJob(entity) && entity.state === 'pending')
        ? undefined
        : dropFloatNoise(accounting.owed(entity, now));
  },
  quota(run: Simulation) {
    return (entity: Entity): CellValue => (isGroup(entity) ? quotaLeft(run, entity) : undefined);
  },
};

export type SampledKind = keyof typeof READERS;
const KINDS = Object.keys(READERS) as SampledKind[];

/** What a view shows of a run's past, and so what must be recorded before the view is drawn. */
export interface HistoryNeeds {
  /** How many ms back its tracks go. A track says who ran, and when entities came and went. */
  readonly trackMs: number;
  /** For each thing that it plots, the entities that have a line. */
  readonly plottedIds: Partial<Record<SampledKind, readonly EntityId[]>>;
  /** The number of the CPU whose counters it plots. */
  readonly plottedCpu: number;
  /** How many ms back its plot goes. */
  readonly plotMs: number;
  /** The ms between two samples of the plot. Samples are taken at the multiples of this. */
  readonly sampleIntervalMs: number;
}

export const NO_NEEDS: HistoryNeeds = { trackMs: 0, plottedIds: {}, plottedCpu: 0, plotMs: 0, sampleIntervalMs: 1 };

/** The plotted values at one instant. An entity has none where its line has a gap, as while it is not runnable. */
type CounterSample = Partial<Record<SampledKind, ReadonlyMap<EntityId, number>>>;

function takeSample(run: Simulation, { plottedIds, plottedCpu }: HistoryNeeds): CounterSample {
  const sample: CounterSample = {};
  for (const kind of KINDS)
    if (plottedIds[kind]?.length) sample[kind] = readValues(run, kind, plottedIds[kind], plottedCpu);
  return sample;
}

function readValues(run: Simulation, kind: SampledKind, ids: readonly EntityId[], cpu: number): Map<EntityId, number> {
  const read = READERS[kind](run, cpu);
  const values = new Map<EntityId, number>();
  for (const id of ids) {
    // An id can outlive its entity, when the edit that added the entity is undone.
    const entity = run.entity(id, cpu);
    const value = entity && read(entity);
    if (typeof value === 'number' && isDrawable(value)) values.set(id, value);
  }
  return values;
}

/** The samples of the recent past. They are evenly spaced, with no gaps. */
export class CounterSamples {
  private needs = NO_NEEDS;
  private samples: CounterSample[] = [];
  /** The instant of `samples[0]`. */
  private firstTime = 0;

  /** An entity's value in the latest sample that is not after `time`. The present value is read from the run. */
  valueAt(time: number, run: Simulation, kind: SampledKind, id: EntityId): number | undefined {
    if (time === run.now) return readValues(run, kind, [id], this.needs.plottedCpu).get(id);
    return this.samples[Math.floor((time - this.firstTime) / this.needs.sampleIntervalMs)]?.[kind]?.get(id);
  }

  /** The samples so far are kept, unless they have the wrong spacing or CPU, or lack an entity that they could have had. */
  setNeeds(needs: HistoryNeeds, run: Simulation): void {
    const { now } = run;
    const lacksEntity = KINDS.some((kind) =>
      needs.plottedIds[kind]?.some(
        (id) => !this.needs.plottedIds[kind]?.includes(id) && (run.entity(id)?.arrive ?? now) < now,
      ),
    );
    const { sampleIntervalMs, plottedCpu } = this.needs;
    if (needs.sampleIntervalMs !== sampleIntervalMs || needs.plottedCpu !== plottedCpu || lacksEntity)
      this.samples = [];
    this.needs = needs;
  }

  /** Whether it has every sample that the plot needs of the time before `now`. */
  coversNeeds(now: number): boolean {
    const neededFrom = this.sampleTimeAtOrAfter(now - this.needs.plotMs);
    if (this.needsNothing || neededFrom >= now) return true;
    return this.firstTime <= neededFrom && this.nextTime >= now;
  }

  /**
   * When the next sample is due, from `now` on, on the way to `target`. Sampling starts two widths of the plot before
   * the target, so that the user can step back from there without a long replay.
   */
  nextDue(now: number, target: number): number {
    if (this.needsNothing) return Infinity;
    return this.sampleTimeAtOrAfter(Math.max(now, target - 2 * this.needs.plotMs));
  }

  /** Adds a sample of the run's present instant, which must be one at which a sample is due. */
  take(run: Simulation): void {
    const { needs } = this;
    this.dropFrom(run.now);
    if (run.now !== this.nextTime) this.samples = [];
    this.samples.push(takeSample(run, needs));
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

  private get needsNothing(): boolean {
    return KINDS.every((kind) => !this.needs.plottedIds[kind]?.length);
  }

  /** The instant at which a sample would follow the last one without a gap. */
  private get nextTime(): number {
    return this.firstTime + this.samples.length * this.needs.sampleIntervalMs;
  }

  private sampleTimeAtOrAfter(time: number): number {
    return Math.ceil(Math.max(0, time) / this.needs.sampleIntervalMs) * this.needs.sampleIntervalMs;
  }
}
