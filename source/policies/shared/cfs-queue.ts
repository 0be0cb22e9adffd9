import type { Entrance } from '../../engine/contract.ts';
import type { HeapItem } from '../../engine/heap.ts';
import { Heap } from '../../engine/heap.ts';
import type { Job } from '../../engine/job.ts';
import { Counter } from './counter.ts';

/** How a job last came in: min_vruntime then, its distance from that, and its contest with the running job. */
export interface CfsPlacement {
  readonly how: Entrance;
  readonly minVruntime: number;
  readonly offset: number;
  contest: { readonly rival: Job; readonly lead: number; readonly needed: number; readonly won: boolean } | undefined;
}

/** A job's vruntime. Its rank is the order in which it was queued. */
export class CfsEntity extends Counter implements HeapItem {
  rank = 0;
  slot = 0;

  constructor(
    readonly job: Job,
    readonly placement: CfsPlacement,
  ) {
    super();
  }
}

/** Linux's `cfs_rq`. */
export class CfsQueue {
  readonly entities: CfsEntity[] = [];
  readonly waiting = new Heap<CfsEntity>();
  current: CfsEntity | undefined = undefined;
  /** The buddies: a job that has just preempted, and the job that it preempted. */
  next: CfsEntity | undefined = undefined;
  last: CfsEntity | undefined = undefined;
  minVruntime = 0;
  private queued = 0;

  insert(entity: CfsEntity): void {
    this.entities[entity.job.id] = entity;
    entity.rank = this.queued++;
    this.waiting.insert(entity);
  }

  /** Takes a job out, whether it runs or waits. It stops being a buddy. */
  remove(entity: CfsEntity): void {
    if (entity === this.current) this.current = undefined;
    else this.waiting.remove(entity);
    if (this.next === entity) this.next = undefined;
    if (this.last === entity) this.last = undefined;
  }

  /** It follows the lowest vruntime, but never goes back. */
  updateMinVruntime(): void {
    const lowest = Math.min(this.current?.value ?? Infinity, this.waiting.lowest?.value ?? Infinity);
    if (lowest > this.minVruntime && lowest < Infinity) this.minVruntime = lowest;
  }
}
