import { compare } from './compare.ts';
import { isGroup } from './group.ts';
import type { Group, Job } from './job.ts';
import type { Queue } from './queue.ts';
import type { Exit } from './scheduler.ts';
import type { Tree } from './tree.ts';

/** A slice in whole ticks: the nearest, halves up, at least 1. */
export function inTicks(slice: number): number {
  const whole = Math.floor(slice);
  return Math.max(1, whole === slice || compare(slice, whole + 0.5) < 0 ? whole : whole + 1);
}

/**
 * Calls each queue's policy. A pick walks down from the root, and a charge walks up. Entering and leaving go up for as
 * long as they bring a group into its parent's queue, or leave one empty.
 */
export class Dispatcher {
  /** The job at the end of the running path. */
  running: Job | undefined = undefined;
  needResched = false;
  picks = 0;
  /** The members that are delayed, in all queues. */
  delayed = 0;
  /** The queues that have left the running path at this instant. They are told once the pick is made. */
  private readonly abandoned: Queue[] = [];

  constructor(private readonly tree: Tree) {}

  /** Starts a turn, or lets the CPU idle. */
  pick(): void {
    const { root } = this.tree;
    if (root.count > 0) this.pickIn(root);
    else root.turn = 0;
    if (this.abandoned.length > 0) this.putBackAbandoned();
    this.needResched = false;
  }

  /** The delayed member that a pick from the root would come to, if it would. */
  nextDelayed(): Job | undefined {
    let member = this.tree.root.scheduler.peek?.();
    while (member && !member.isDelayed) member = this.below(member)?.scheduler.peek?.();
    return member;
  }

  charge(member: Job): void {
    const queue = this.tree.queueOf(member);
    queue.turn++;
    queue.scheduler.charge?.(member, queue);
    if (member.group) this.charge(member.group);
  }

  checkTurn(job: Job): void {
    const { turn, grant } = this.tree.root;
    if (turn >= grant) this.needResched = true;
    else this.askIfOver(job);
  }

  /** Brings the accounts of the running path up to date, if there is a group on it. */
  updatePath(): void {
    const { root } = this.tree;
    if (!root.running || !isGroup(root.running)) return;
    for (let queue: Queue | undefined = root; queue?.running; queue = this.below(queue.running))
      queue.scheduler.update?.(queue.running, queue);
  }

  /** A job has arrived or woken. It meets the running job once, in the lowest queue that both paths cross. */
  enter(job: Job): void {
    const contender = this.contenderFor(job);
    const queue = contender && this.tree.queueOf(contender);
    if (queue?.running) queue.scheduler.update?.(queue.running, queue);
    this.enqueue(job);
    job.contender = this.running && !this.needResched ? contender : undefined;
    if (job.contender && queue?.scheduler.preempts?.(job.contender, queue)) this.needResched = true;
  }

  /** A member has fallen asleep, exited or been throttled, or its delay is over. */
  leave(member: Job, how: Exit): void {
    const queue = this.tree.queueOf(member);
    if (queue.running === member) {
      queue.running = undefined;
      if (queue.isActive) this.stop();
      if (isGroup(member)) this.turnAwayFrom(member);
    }
    if (member.isQueued && !member.isDelayed) this.dequeue(member, how);
    else if (member.isDelayed || how === 'kill') this.forget(member, how);
  }

  /** A group's quota has been refilled. It waits for the next pick, whatever its policy would like. */
  release(group: Group): void {
    const { needResched } = this;
    if (this.tree.inside(group).size > 0) this.enqueue(group);
    this.needResched = needResched;
  }

  /** Any member of the running path can end the turn. Each is asked, since a kernel does its accounts then. */
  private askIfOver(member: Job): void {
    const queue = this.tree.queueOf(member);
    if (queue.scheduler.turnIsOver?.(member, queue)) this.needResched = true;
    if (member.group) this.askIfOver(member.group);
  }

  private stop(): void {
    this.running = undefined;
    this.needResched = true;
  }

  private pickIn(queue: Queue): void {
    const { scheduler, running: previous } = queue;
    const member = scheduler.pick(queue);
    this.picks++;
    if (previous && previous !== member && isGroup(previous)) this.turnAwayFrom(previous);
    queue.running = member;
    queue.turn = 0;
    queue.grant = inTicks(scheduler.slice?.(member, queue) ?? 1);
    if (isGroup(member)) this.descend(queue, this.tree.inside(member));
    else this.running = member;
  }

  /** The turn is the shortest that any queue on the way down grants. */
  private descend(parent: Queue, queue: Queue): void {
    queue.isActive = true;
    this.pickIn(queue);
    parent.grant = Math.min(parent.grant, queue.grant);
  }

  private putBackAbandoned(): void {
    for (let queue = this.abandoned.pop(); queue; queue = this.abandoned.pop())
      if (!queue.isActive) queue.scheduler.putPrev?.(queue);
  }

  private turnAwayFrom(member: Job): void {
    for (let queue = this.below(member); queue?.isActive; queue = queue.running && this.below(queue.running)) {
      queue.isActive = false;
      this.abandoned.push(queue);
    }
  }

  private below(member: Job): Queue | undefined {
    return isGroup(member) ? this.tree.inside(member) : undefined;
  }

  /** The member of its path that is in a queue of the running path. A throttled job has none. */
  private contenderFor(member: Job): Job | undefined {
    const { group } = member;
    if (!group || this.tree.inside(group).isActive) return member;
    return group.quota.isThrottled ? undefined : this.contenderFor(group);
  }

  private enqueue(member: Job): void {
    const queue = this.tree.queueOf(member);
    if (member.isDelayed) this.delayed--;
    else queue.size++;
    member.isQueued = true;
    member.joinedAt = queue.now;
    member.cpuAtJoin = member.cpu;
    queue.scheduler.enqueue?.(member, queue, member.entrance);
    member.isDelayed = false;
    const { group } = member;
    if (group && !group.quota.isThrottled && (!group.isQueued || group.isDelayed)) this.enqueue(group);
  }

  private dequeue(member: Job, how: Exit): void {
    const queue = this.tree.queueOf(member);
    queue.scheduler.dequeue?.(member, queue, how);
    if (member.isDelayed) this.delayed++;
    else this.vacate(member, how);
  }

  private forget(member: Job, how: Exit): void {
    const queue = this.tree.queueOf(member);
    queue.scheduler.forget?.(member, queue);
    if (!member.isDelayed) return;
    member.isDelayed = false;
    this.delayed--;
    this.vacate(member, how);
  }

  /** A group that is left empty leaves its parent's queue in turn, as if it fell asleep. */
  private vacate(member: Job, how: Exit): void {
    member.isQueued = false;
    const isEmpty = --this.tree.queueOf(member).size === 0;
    if (isEmpty && member.group) this.leave(member.group, how === 'throttle' ? how : 'sleep');
  }
}
