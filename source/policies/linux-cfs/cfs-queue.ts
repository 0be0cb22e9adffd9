import type { Entity } from '../../engine/entity.ts';
import { Heap, type HeapItem } from '../../engine/heap.ts';
import { EntityRecord, type ParentLink } from '../common/linux.ts';

/** An entity's vruntime, in a form that the heap can hold. */
export class CfsRecord extends EntityRecord implements HeapItem {
  /** Counts up each time that an entity is queued, so that of equal vruntimes the one queued first wins. */
  rank = 0;
  slot = 0;
  forExplanation: CfsEntryFacts = { minVruntime: 0, offset: 0, preemption: undefined };
}

/** One queue's entities in order of vruntime, with its min_vruntime and its buddies: Linux's `struct cfs_rq`. */
export class CfsQueue {
  /** By the entity's index. An entity has no record until it first enters. */
  readonly records: CfsRecord[] = [];
  /** The runnable entities, but for `current`. The heap stands in for Linux's red-black tree. */
  readonly waiting = new Heap<CfsRecord>();
  current: CfsRecord | undefined = undefined;
  /** The ms that `current` has run since it was switched in. Being picked again does not restart the count. */
  ranMs = 0;
  minVruntime = 0;
  /**
   * A buddy is an entity that a pick prefers to a slightly lower vruntime, because its data is likely to be in the
   * cache. `next` is usually an entity that has just preempted, and `last` is the entity that was preempted.
   */
  next: CfsRecord | undefined = undefined;
  last: CfsRecord | undefined = undefined;
  readonly forExplanation: CfsTurnFacts = { expiry: undefined, wonAsBuddy: undefined };
  private insertCount = 0;

  /** The root queue has no parent. */
  constructor(private readonly parent?: ParentLink<CfsQueue>) {}

  /** The entity must have entered the queue at some time. */
  recordOf(entity: Entity): CfsRecord {
    return this.records[entity.index];
  }

  /** Takes in an entity that has become runnable. */
  add(entity: Entity, vruntime: number): void {
    const { minVruntime } = this;
    this.records[entity.index] ??= new CfsRecord(entity);
    const record = this.recordOf(entity);
    record.vruntime = vruntime;
    record.forExplanation = { minVruntime, offset: vruntime - minVruntime, preemption: undefined };
    this.insert(record);
  }

  /** Takes an entity out, whether it runs or waits. */
  remove(record: CfsRecord): void {
    if (record === this.current) this.current = undefined;
    else this.waiting.remove(record);
  }

  /** Makes the running entity, if there is one, wait like the others. */
  putCurrentBack(): void {
    if (this.current) this.insert(this.current);
    this.current = undefined;
  }

  /** `update_min_vruntime`: min_vruntime follows the lowest runnable vruntime, but never goes back. */
  updateMinVruntime(): void {
    const lowest = Math.min(this.current?.vruntime ?? Infinity, this.waiting.lowest?.vruntime ?? Infinity);
    if (lowest > this.minVruntime && lowest < Infinity) this.minVruntime = lowest;
  }

  /** `set_next_buddy`. An entity can run only if the groups above it are picked, so those groups become buddies too. */
  setNextBuddy(entity: Entity): void {
    this.next = this.recordOf(entity);
    this.parent?.queue.setNextBuddy(this.parent.group);
  }

  /** `set_last_buddy`, which likewise marks the groups above. */
  setLastBuddy(entity: Entity): void {
    this.last = this.recordOf(entity);
    this.parent?.queue.setLastBuddy(this.parent.group);
  }

  /** `clear_buddies`: the entity stops being a buddy, and so do the groups above it that are buddies of that kind. */
  clearBuddies(entity: Entity): void {
    this.clearNextBuddy(entity);
    this.clearLastBuddy(entity);
  }

  private clearNextBuddy(entity: Entity): void {
    if (this.next?.entity !== entity) return;
    this.next = undefined;
    this.parent?.queue.clearNextBuddy(this.parent.group);
  }

  private clearLastBuddy(entity: Entity): void {
    if (this.last?.entity !== entity) return;
    this.last = undefined;
    this.parent?.queue.clearLastBuddy(this.parent.group);
  }

  private insert(record: CfsRecord): void {
    record.rank = this.insertCount++;
    this.waiting.insert(record);
  }
}

// These facts are recorded only for linux-cfs.explain.ts. No decision depends on them.

/** How an entity last entered the queue. */
interface CfsEntryFacts {
  /** min_vruntime at that time, and how far above it the entity was placed. A credit is a negative offset. */
  readonly minVruntime: number;
  readonly offset: number;
  /** The test of whether it preempts `rival`, if one was made: how far its vruntime was below, and had to be. */
  preemption: { rival: Entity; behindBy: number; needed: number; succeeded: boolean } | undefined;
}

/** How the last turn ended, and how the present turn was won. */
interface CfsTurnFacts {
  /** Set if a timer tick has just ended a turn: the entity's time, or its lead in vruntime, was more than its slice. */
  expiry: { entity: Entity; limit: 'time' | 'lead'; amount: number; slice: number } | undefined;
  /** Set if the running entity was preferred to the lowest vruntime. */
  wonAsBuddy: 'next' | 'last' | undefined;
}
