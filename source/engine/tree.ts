import { isDeepStrictEqual } from 'node:util';
import { createGroup, groupId, isGroup } from './group.ts';
import { type Group, isRunnable, type Job, type JobState } from './job.ts';
import type { Ledger } from './ledger.ts';
import type { Mark } from './mark.ts';
import { type Machine, Queue } from './queue.ts';
import type { Cpu, Scheduler } from './scheduler.ts';
import type { GroupPlan } from './workload.ts';

const NO_MARKS: Mark[] = [];

/** Queues that contain queues, and what is runnable in each. It keeps the counts true, and calls no policy. */
export class Tree {
  readonly root: Queue;
  readonly groups: Group[] = [];
  /** The root's, and then each group's. */
  readonly queues: Queue[];
  /** What changed at this instant. */
  marks = NO_MARKS;

  constructor(
    private readonly machine: Machine,
    private readonly ledger: Ledger,
    private readonly createScheduler: (cpu: Cpu) => Scheduler,
  ) {
    this.root = new Queue(machine, undefined, undefined, createScheduler);
    this.queues = [this.root];
  }

  /** The queue that a job or a group is a member of. */
  queueOf({ group }: Job): Queue {
    return group ? this.queues[-group.id] : this.root;
  }

  /** The queue that a group owns. */
  inside(group: Group): Queue {
    return this.queues[-group.id];
  }

  /** Takes on a list of groups that is the old one with some dropped from its end, or added there. */
  replant(old: readonly GroupPlan[], plans: readonly GroupPlan[]): void {
    const changed = plans.findIndex((plan, index) => !isDeepStrictEqual(plan, old[index]));
    this.groups.length = changed < 0 ? plans.length : changed;
    this.queues.length = this.groups.length + 1;
    // A policy's queue is handed its parent's, so that comes first.
    const plant = (index: number): Group => {
      if (this.groups[index]) return this.groups[index];
      const plan = plans[index];
      const parent = plan.group === undefined ? undefined : plant(plan.group);
      const group = createGroup(plan, index, parent, !this.root.scheduler.isTimerTick);
      this.queues[-groupId(index)] = new Queue(this.machine, group, this.queueOf(group), this.createScheduler);
      this.groups[index] = group;
      return group;
    };
    for (const index of plans.keys()) plant(index);
  }

  /** A group is listed where its first job is, so that a job added at the end moves nobody. */
  seat(jobs: readonly Job[]): void {
    const members = [...jobs, ...this.groups];
    for (const queue of this.queues) queue.jobs.length = 0;
    for (const member of members) member.seat = -1;
    for (const first of members) {
      for (let member: Job | undefined = first; member && member.seat < 0; member = member.group)
        member.seat = this.queueOf(member).jobs.push(member) - 1;
    }
  }

  clearMarks(): void {
    if (this.marks !== NO_MARKS) this.marks = NO_MARKS;
  }

  /** Every change of state or weight passes through here, so that n, W and the ledger stay true. */
  change(member: Job, kind: Mark['kind'], state: JobState, weight = member.weight): void {
    const { now } = this.machine;
    const queue = this.queueOf(member);
    const { id, group, state: oldState, weight: oldWeight } = member;
    this.note({ at: now, job: id, kind, oldState, oldWeight, weight, oldLoad: queue.load });
    queue.recount(member, state === 'runnable', weight);
    this.ledger.beforeChange(member, now, queue.load);
    member.state = state;
    member.weight = weight;
    if (state === oldState) return;

    if (state !== 'runnable') member.leftAt = now;
    else member.entrance = oldState === 'pending' ? 'arrive' : 'wake';
    if (oldState === 'pending') member.arrive = now;
    if (!isGroup(member)) this.countJobs(queue, state === 'runnable' ? 1 : oldState === 'runnable' ? -1 : 0);
    if (group && this.canRun(group) !== isRunnable(group)) this.follow(group);
  }

  setThrottled(group: Group, isThrottled: boolean): void {
    const { now } = this.machine;
    const { ready } = this.inside(group);
    this.ledger.beforeThrottling(group, now);
    if (isThrottled) group.quota.throttle(now);
    else group.quota.release(now);
    this.countJobs(this.queueOf(group), isThrottled ? -ready : ready, 0);
    this.change(group, isThrottled ? 'throttle' : 'release', this.canRun(group) ? 'runnable' : 'asleep');
  }

  /** Most instants have one mark or none, and an array that has grown costs several times what one of one does. */
  private note(mark: Mark): void {
    if (this.marks === NO_MARKS) this.marks = [mark];
    else this.marks.push(mark);
  }

  private canRun(group: Group): boolean {
    return this.inside(group).count > 0 && !group.quota.isThrottled;
  }

  /** A group comes and goes with its members. */
  private follow(group: Group): void {
    if (isRunnable(group)) this.change(group, 'sleep', 'asleep');
    else this.change(group, group.state === 'pending' ? 'arrive' : 'wake', 'runnable');
  }

  private countJobs(queue: Queue, ready: number, busy = ready): void {
    queue.ready += ready;
    queue.busy += busy;
    if (queue.parent) this.countJobs(queue.parent, queue.group?.quota.isThrottled ? 0 : ready, busy);
  }
}
