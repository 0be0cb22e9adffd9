import type { Entity } from '../../engine/entity.ts';
import { Heap, type HeapItem } from '../../engine/heap.ts';
import { Counter } from '../common/counter.ts';

/** How a job last came in: min_vruntime then, and its distance from that. */
export interface CfsPlacement {
  readonly minVruntime: number;
  readonly offset: number;
}

/** How far a newcomer was behind the running job, and had to be to preempt it. */
export interface CfsContest {
  readonly rival: Entity;
  readonly lead: number;
  readonly needed: number;
  readonly won: boolean;
}

/** A job's vruntime. Its rank is the order in which it was queued. */
export class CfsEntity extends Counter implements HeapItem {
  rank = 0;
  slot = 0;
  placement: CfsPlacement = { minVruntime: 0, offset: 0 };
  contest: CfsContest | undefined = undefined;

  constructor(readonly job: Entity) {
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

  /** A group's queue knows its group, and the queue that the group is in. */
  constructor(private readonly above?: { readonly group: Entity; readonly queue: CfsQueue }) {}

  /** Takes in a job that has become runnable, at a vruntime. */
  place(job: Entity, vruntime: number): void {
    const { minVruntime } = this;
    this.entities[job.index] ??= new CfsEntity(job);
    const entity = this.entities[job.index];
    entity.placement = { minVruntime, offset: vruntime - minVruntime };
    entity.contest = undefined;
    entity.set(vruntime);
    this.insert(entity);
  }

  private insert(entity: CfsEntity): void {
    entity.rank = this.queued++;
    this.waiting.insert(entity);
  }

  /** Takes a job out, whether it runs or waits. */
  remove(entity: CfsEntity): void {
    if (entity === this.current) this.current = undefined;
    else this.waiting.remove(entity);
  }

  /** Makes the running job one of those that wait. */
  putBack(): void {
    if (this.current) this.insert(this.current);
    this.current = undefined;
  }

  /** A buddy can run only if the groups above it do, so they become buddies too. */
  markNext(job: Entity): void {
    this.next = this.entities[job.index];
    this.markGroupNext();
  }

  markGroupNext(): void {
    this.above?.queue.markNext(this.above.group);
  }

  markLast(job: Entity): void {
    this.last = this.entities[job.index];
    this.above?.queue.markLast(this.above.group);
  }

  /** The groups above it lose the marks that they had through it. */
  unmark(job: Entity, next = true, last = true): void {
    const wasNext = next && this.next?.job === job;
    const wasLast = last && this.last?.job === job;
    if (wasNext) this.next = undefined;
    if (wasLast) this.last = undefined;
    if (wasNext || wasLast) this.above?.queue.unmark(this.above.group, wasNext, wasLast);
  }

  /** It follows the lowest vruntime, but never goes back. */
  updateMinVruntime(): void {
    const lowest = Math.min(this.current?.value ?? Infinity, this.waiting.lowest?.value ?? Infinity);
    if (lowest > this.minVruntime && lowest < Infinity) this.minVruntime = lowest;
  }
}
