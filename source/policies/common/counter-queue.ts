// The queue of `stride` and of the book's `cfs`, in which the job with the lowest counter runs. To these policies a
// group is one more job, so `job` stands for either.
import { compare } from '../../engine/compare.ts';
import { type Entity, isRunnable } from '../../engine/entity.ts';
import { Heap, type HeapItem } from '../../engine/heap.ts';
import type { EntityStats } from '../../engine/metrics/entity-stats.ts';
import { Counter } from './counter.ts';

/** Which job runs when several have the same counter. The book leaves that open, and courses differ. */
export type TieRule = 'first' | 'last' | 'least-cpu' | 'longest-wait';

/** What the tie rules look at in a job. None of these facts changes while the job waits, so its rank stays valid. */
interface TieFacts extends Pick<Entity, 'index' | 'cpuTime'> {
  readonly stats: Pick<EntityStats, 'waitingSince'>;
}

/** More than any job's index. Thus index / INDEX_LIMIT is under 1 ms, and decides only what whole ms leave tied. */
const INDEX_LIMIT = 2 ** 20;

/** Each rule gives a job a rank. Between equal counters, the lower rank wins. */
const RANK_UNDER: Record<TieRule, (job: TieFacts) => number> = {
  first: ({ index }) => index,
  last: ({ index }) => -index,
  'least-cpu': ({ index, cpuTime }) => cpuTime + index / INDEX_LIMIT,
  'longest-wait': ({ index, stats }) => stats.waitingSince + index / INDEX_LIMIT,
};

/** One job's counter, in a form that the heap can hold. */
export class JobCounter extends Counter implements HeapItem {
  rank = 0;
  slot = 0;

  // The fields below are recorded only for the explanations. No decision depends on them.
  /** The counter just before the job last joined the queue, and just after the rule for newcomers had set it. */
  valueBeforeJoin = 0;
  valueAtJoin = 0;
  joinedEmptyQueue = false;
  /** When the job was last picked, or -1 if it never was, and its counter then. */
  pickedAt = -1;
  valueAtPick = 0;

  constructor(readonly job: Entity) {
    super();
  }
}

export class CounterQueue {
  /** The runnable jobs, but for the running job, whose counter keeps changing and so cannot be in a heap. */
  readonly waiting = new Heap<JobCounter>();
  /** The job that was picked last, for as long as it is runnable. */
  current: JobCounter | undefined = undefined;
  readonly rankOf: (job: TieFacts) => number;
  private readonly counters: JobCounter[] = [];
  private lastFloor = 0;

  constructor(tie: TieRule) {
    this.rankOf = RANK_UNDER[tie];
  }

  /** A job's counter, which starts at 0 and is kept while the job sleeps. */
  counterOf(job: Entity): JobCounter {
    return this.counters[job.index] ?? this.addCounter(job);
  }

  /**
   * The rule `join=min`: a job's own counter, or the floor if that is higher. At time 0 the floor is taken as 0, so
   * that a counter which the scenario gave to one job does not raise the jobs listed after that job.
   */
  raisedToFloor(job: Entity, now: number): number {
    return Math.max(this.counterOf(job).value, now > 0 ? this.floor : 0);
  }

  insert(job: Entity, value: number): void {
    const counter = this.counterOf(job);
    counter.valueBeforeJoin = counter.value;
    counter.valueAtJoin = value;
    counter.joinedEmptyQueue = !this.current && this.waiting.size === 0;

    // A counter that stays as it was keeps its base too, so that no rounding error creeps in.
    if (value !== counter.value) counter.set(value);
    counter.rank = this.rankOf(job);
    this.waiting.insert(counter);
  }

  remove(job: Entity): void {
    const counter = this.counterOf(job);
    this.lastFloor = this.floor;
    if (counter === this.current) this.current = undefined;
    else this.waiting.remove(counter);
  }

  /** Counts on from `value`, by default the present value. A new weight needs this, because it changes the step. */
  rebase(job: Entity, value = this.counterOf(job).value): void {
    const counter = this.counterOf(job);
    const isWaiting = isRunnable(job) && counter !== this.current;
    if (isWaiting) this.waiting.remove(counter);
    counter.set(value);
    if (isWaiting) this.waiting.insert(counter);
  }

  /** Puts the running job back, and takes out the job with the lowest counter. Some job must be runnable. */
  takeLowest(now: number): Entity {
    const previous = this.current;
    if (previous) previous.rank = this.rankOf(previous.job);
    const next = previous ? this.waiting.exchange(previous) : this.waiting.takeLowest();
    this.current = next;

    next.pickedAt = now;
    next.valueAtPick = next.value;
    return next.job;
  }

  /** Orders two jobs as they would be picked. */
  order(a: Entity, b: Entity): number {
    // The stored rank will not do. The job that ran last gets its new rank only at the next pick, which in a group's
    // queue may be some time off.
    return compare(this.counterOf(a).value, this.counterOf(b).value) || this.rankOf(a) - this.rankOf(b);
  }

  /** The lowest counter among the runnable jobs. While no job is runnable, the floor keeps its last value. */
  private get floor(): number {
    const lowest = Math.min(this.current?.value ?? Infinity, this.waiting.lowest?.value ?? Infinity);
    return lowest === Infinity ? this.lastFloor : lowest;
  }

  private addCounter(job: Entity): JobCounter {
    this.counters[job.index] = new JobCounter(job);
    return this.counters[job.index];
  }
}
