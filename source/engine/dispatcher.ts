import { compare } from './compare.ts';
import { type Entity, type GroupEntity, isGroup, type Job } from './entity.ts';
import type { QueueTree } from './queue-tree.ts';
import type { CpuState, DequeueReason, RunQueue } from './run-queue.ts';

/** Rounds a slice to whole ms, with halves going up. A turn lasts at least 1 ms. */
export function inTicks(slice: number): number {
  const whole = Math.floor(slice);
  return Math.max(1, whole === slice || compare(slice, whole + 0.5) < 0 ? whole : whole + 1);
}

/**
 * Calls the hooks of each queue's scheduler. A pick walks down from the root queue to a job, and the entities that it
 * chooses on the way are the running path. A charge walks back up that path. Without groups, the path is one job long.
 */
export class Dispatcher {
  /** The number of entities, in all the queues, that are asleep but still held by their scheduler: see `isDelayed`. */
  delayedCount = 0;
  /** The queues that have left the running path at this instant. The next pick may yet come back to them. */
  private readonly leftPath: RunQueue[] = [];

  constructor(
    private readonly cpu: CpuState,
    private readonly tree: QueueTree,
  ) {}

  /** Starts a turn, or lets the CPU idle: Linux's `pick_next_task_fair`. */
  pick(): void {
    const { root } = this.tree;
    if (root.runnableCount > 0) this.pickIn(root);
    else root.turn = 0;
    if (this.leftPath.length > 0) this.putBackLeftQueues();
    this.cpu.needResched = false;
  }

  /** The delayed entity that a pick would come to on its way down, if there is one. */
  nextDelayed(): Entity | undefined {
    let entity = this.tree.root.scheduler.peek?.();
    while (entity && !entity.isDelayed) entity = this.queueBelow(entity)?.scheduler.peek?.();
    return entity;
  }

  /** Charges 1 ms to the running job, and to each group above it. */
  charge(job: Job): void {
    for (let entity: Entity | undefined = job; entity; entity = entity.parent) {
      const queue = this.tree.queueOf(entity);
      queue.turn++;
      queue.scheduler.charge?.(entity, queue);
    }
  }

  /** Ends the turn if its slice is used up, or if any queue on the running path says so: Linux's `task_tick_fair`. */
  checkTurn(job: Job): void {
    const { turn, shortestSlice } = this.tree.root;
    if (turn >= shortestSlice) {
      this.cpu.needResched = true;
      return;
    }
    // Every queue is asked, even once one has said yes, because a kernel brings its accounts up to date as it answers.
    for (let entity: Entity | undefined = job; entity; entity = entity.parent) {
      const queue = this.tree.queueOf(entity);
      if (queue.scheduler.turnIsOver?.(entity, queue)) this.cpu.needResched = true;
    }
  }

  /** Calls `update` in every queue of the running path, from the top down. A path without a group needs none. */
  updateRunningPath(): void {
    const { root } = this.tree;
    if (!root.running || !isGroup(root.running)) return;
    for (let queue: RunQueue | undefined = root; queue?.running; queue = this.queueBelow(queue.running))
      queue.scheduler.update?.(queue.running, queue);
  }

  /**
   * A job has arrived or woken. It is enqueued, and may preempt: Linux's `enqueue_task_fair` and
   * `check_preempt_wakeup`.
   */
  enter(job: Job): void {
    const { cpu } = this;
    const challenger = this.challengerFor(job);
    const queue = challenger && this.tree.queueOf(challenger);
    if (queue?.running) queue.scheduler.update?.(queue.running, queue);
    this.enqueue(job);
    // There is nothing to preempt if the CPU is idle, or if a pick is due anyway.
    job.challenger = cpu.running && !cpu.needResched ? challenger : undefined;
    if (job.challenger && queue?.scheduler.preempts?.(job.challenger, queue, job)) cpu.needResched = true;
  }

  /**
   * A throttled group has been released. It never preempts, and so waits for the next pick, whatever its policy asks.
   */
  enterReleased(group: GroupEntity): void {
    const { needResched } = this.cpu;
    // Delayed members count, so a group can go back into its parent's queue with no member that is runnable.
    if (this.tree.queueOwnedBy(group).queuedCount > 0) this.enqueue(group);
    // An `enqueue` hook may have called `resched`, and that is undone.
    this.cpu.needResched = needResched;
  }

  /** An entity has fallen asleep, exited, moved or been throttled, or its delay is over: `dequeue_task_fair`. */
  leave(entity: Entity, how: DequeueReason): void {
    const queue = this.tree.queueOf(entity);
    if (queue.running === entity) {
      queue.running = undefined;
      if (queue.isOnCpu) {
        this.cpu.running = undefined;
        this.cpu.needResched = true;
      }
      if (isGroup(entity)) this.takeOffPath(entity);
    }
    if (entity.isQueued && !entity.isDelayed) this.dequeue(entity, how);
    else if (entity.isDelayed || how === 'kill') this.forget(entity, how);
  }

  private pickIn(queue: RunQueue): void {
    const { scheduler, running: previous } = queue;
    const entity = scheduler.pick(queue);
    queue.run.picks++;
    if (previous && previous !== entity && isGroup(previous)) this.takeOffPath(previous);
    queue.running = entity;
    queue.turn = 0;
    queue.shortestSlice = inTicks(scheduler.slice?.(entity, queue) ?? 1);
    if (isGroup(entity)) {
      const below = this.tree.queueOwnedBy(entity);
      below.isOnCpu = true;
      this.pickIn(below);
      queue.shortestSlice = Math.min(queue.shortestSlice, below.shortestSlice);
    } else this.cpu.running = entity;
  }

  /** Tells each queue that left the running path, unless the pick has come back to it. */
  private putBackLeftQueues(): void {
    for (let queue = this.leftPath.pop(); queue; queue = this.leftPath.pop())
      if (!queue.isOnCpu) queue.scheduler.putPrev?.(queue);
  }

  /** The group has lost the CPU, and so have the queues on the running path below it. */
  private takeOffPath(group: GroupEntity): void {
    for (let queue = this.queueBelow(group); queue?.isOnCpu; queue = queue.running && this.queueBelow(queue.running)) {
      queue.isOnCpu = false;
      this.leftPath.push(queue);
    }
  }

  private queueBelow(entity: Entity): RunQueue | undefined {
    return isGroup(entity) ? this.tree.queueOwnedBy(entity) : undefined;
  }

  /**
   * Only entities of one queue can be compared. So this climbs from a newcomer to the first entity that shares a queue
   * with the running path: Linux's `find_matching_se`. There is none if a throttled group is in the way.
   */
  private challengerFor(entity: Entity): Entity | undefined {
    const { parent } = entity;
    if (!parent || this.tree.queueOwnedBy(parent).isOnCpu) return entity;
    return parent.quota.isThrottled ? undefined : this.challengerFor(parent);
  }

  /**
   * Hands an entity to its queue's scheduler. A group above it that was in no queue enters its own parent's in turn.
   */
  private enqueue(entity: Entity): void {
    const queue = this.tree.queueOf(entity);
    if (entity.isDelayed) this.delayedCount--;
    else queue.queuedCount++;
    entity.isQueued = true;
    entity.joinedAt = queue.now;
    entity.cpuTimeAtJoin = entity.cpuTime;
    queue.scheduler.enqueue?.(entity, queue, entity.entrance);
    entity.isDelayed = false;
    const { parent } = entity;
    if (parent && !parent.quota.isThrottled && (!parent.isQueued || parent.isDelayed)) this.enqueue(parent);
  }

  /** The scheduler may answer by delaying the entity, which then stays in the queue. */
  private dequeue(entity: Entity, how: DequeueReason): void {
    const queue = this.tree.queueOf(entity);
    queue.scheduler.dequeue?.(entity, queue, how);
    if (entity.isDelayed) this.delayedCount++;
    else this.finishLeaving(entity, how);
  }

  /** Tells the scheduler to let go of a sleeper, because the sleeper was killed or its delay is over. */
  private forget(entity: Entity, how: DequeueReason): void {
    const queue = this.tree.queueOf(entity);
    queue.scheduler.forget?.(entity, queue);
    if (!entity.isDelayed) return;
    entity.isDelayed = false;
    this.delayedCount--;
    this.finishLeaving(entity, how);
  }

  /** A group that is left empty leaves its own parent's queue in turn, as if it fell asleep. */
  private finishLeaving(entity: Entity, how: DequeueReason): void {
    const queue = this.tree.queueOf(entity);
    entity.isQueued = false;
    queue.queuedCount--;
    if (queue.queuedCount === 0 && entity.parent) this.leave(entity.parent, how === 'throttle' ? how : 'sleep');
  }
}
