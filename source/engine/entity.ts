// An entity is whatever can wait in a run queue: a job, or a group standing for all the jobs below it.
// The word is Linux's, from `struct sched_entity`. Throughout, a time of -1 means "has not happened yet".
import type { Entrance } from './contract.ts';
import type { Group } from './groups/group.ts';
import type { Quota } from './groups/quota.ts';
import type { GroupId, JobId } from './ids.ts';
import { EntityStats } from './metrics/entity-stats.ts';
import { isMove, type Placement } from './placement.ts';
import { Requests } from './requests.ts';
import type { JobPlan } from './workload.ts';

export type Entity = Job | GroupEntity;

/** `pending` is before the arrival. `runnable` includes running. */
export type JobState = 'pending' | 'runnable' | 'asleep' | 'finished' | 'killed';

/** What a policy needs to know of a job and of a group alike. */
abstract class EntityBase {
  /** Its place in scenario order among the entities of its group, on any CPU. Policies index their own arrays by it. */
  index = -1;
  state: JobState = 'pending';
  /** The ms that it has run. */
  cpuTime = 0;
  /** Whether its queue's policy is holding it: Linux's `on_rq`. */
  isQueued = false;
  /** Whether the policy is holding it although it sleeps, as only EEVDF does: Linux's `sched_delayed`. */
  isDelayed = false;
  /** How and when it last entered its queue, and its `cpuTime` then. */
  entrance: Entrance = 'arrive';
  joinedAt = -1;
  cpuTimeAtJoin = 0;
  /** When it last stopped being runnable. */
  leftAt = -1;
  readonly stats = new EntityStats();

  constructor(
    readonly name: string,
    public weight: number,
    /** When it first becomes runnable. */
    public arrive: number,
    /** The group in whose queue it waits. An entity of the root queue has none. */
    public parent: GroupEntity | undefined,
    /** The number of the CPU that it is on. A job that is not runnable stays on its last, or on 0 until it arrives. */
    public cpuId: number,
  ) {}
}

/** A job alternates between bursts of CPU time and sleeps, until it has done its work. */
export class Job extends EntityBase {
  readonly kind = 'job';
  /** The ms of CPU after which it finishes: Infinity if it never does. */
  readonly work: number;
  /** Its rank, for a policy that schedules by priority and not by weight. */
  readonly priority: number;
  /** The slice that it asks for, in ms, if it does. */
  readonly slice: number | undefined;
  /** The numbers of the CPUs that it may use, if not all. */
  readonly affinity: readonly number[] | undefined;
  /** Each of its bursts answers a request. A job that never sleeps or yields has none. */
  readonly requests: Requests | undefined;
  /** The counter that the scenario gave it to start from, in place of the policy's rule for newcomers. */
  readonly startingPass: number | undefined;
  readonly startingVruntime: number | undefined;
  /**
   * The value of `cpuTime` at which the present burst ends, and the ms of sleep that follow. A sleep of 0 is a yield.
   */
  burstEnd: number;
  sleepAfterBurst: number;
  /**
   * The entity that was tested for preemption when this job last entered: the job itself, or the group above it that
   * shared a queue with the running path. Undefined if no test was made.
   */
  challenger: Entity | undefined = undefined;

  // These stay undefined if there is only one CPU.
  /** How its CPU was last chosen. */
  placement: Placement | undefined = undefined;
  /** The other CPUs that it has been on, and the weight with which it left each. */
  earlierCpus: Map<number, number> | undefined = undefined;
  /** While it enters a queue on a new CPU, the number that its old scheduler sent along: see `Scheduler.carry`. */
  carried: number | undefined = undefined;

  constructor(
    readonly id: JobId,
    plan: JobPlan,
    parent: GroupEntity | undefined,
  ) {
    super(plan.name, plan.weight, plan.arrive, parent, 0);
    this.affinity = plan.affinity;
    this.requests = plan.run[0] < Infinity ? new Requests(plan.requests) : undefined;
    this.work = plan.work;
    this.priority = plan.priority;
    this.slice = plan.slice;
    this.startingPass = plan.pass;
    this.startingVruntime = plan.vruntime;
    this.burstEnd = Math.min(plan.run[0], plan.work);
    this.sleepAfterBurst = plan.sleep[0];
  }

  /** The plan's lists of bursts and sleeps repeat. */
  startNextBurst({ run, sleep }: JobPlan): void {
    const burstsDone = this.requests?.doneCount ?? 0;
    this.burstEnd = Math.min(this.cpuTime + run[burstsDone % run.length], this.work);
    this.sleepAfterBurst = sleep[burstsDone % sleep.length];
  }
}

/**
 * A group's place in a run queue of one CPU. To the policy of that queue it is one more job. It is runnable while a job
 * below it is and its quota allows, it arrives when that first happens, and it never finishes. Its weight and its
 * `cpuTime` are only this CPU's part of the group's.
 */
export class GroupEntity extends EntityBase {
  readonly kind = 'group';
  readonly id: GroupId;
  /** The entities of the run queue that it owns, and so only those on its CPU. */
  readonly members: Entity[] = [];

  constructor(
    readonly group: Group,
    /** How this CPU spends the group's pool of CPU time. */
    readonly quota: Quota,
    parent: GroupEntity | undefined,
  ) {
    super(group.name, group.weight, -1, parent, quota.cpuId);
    this.id = group.id;
  }
}

export function isGroup<Any extends Pick<Entity, 'kind'>>(entity: Any): entity is Extract<Any, { kind: 'group' }> {
  return entity.kind === 'group';
}

export function isJob<Any extends Pick<Entity, 'kind'>>(entity: Any): entity is Extract<Any, { kind: 'job' }> {
  return entity.kind === 'job';
}

export function isRunnable(entity: Entity): boolean {
  return entity.state === 'runnable';
}

export function hasExited({ state }: Pick<Entity, 'state'>): boolean {
  return state === 'finished' || state === 'killed';
}

/** Whether the entity is a job whose present burst ends with a yield, which leaves the job runnable. */
export function willYield(entity: Entity): boolean {
  return isJob(entity) && entity.sleepAfterBurst === 0 && entity.burstEnd < entity.work;
}

/** Whether the entity is a job that has never moved. */
export function isOnFirstCpu(entity: Entity): entity is Job {
  return isJob(entity) && entity.stats.migrations === 0;
}

/** The ms that a job has run, or a group on all the CPUs together. */
export function totalCpuTime(entity: Entity): number {
  return isGroup(entity) ? entity.group.cpuTime : entity.cpuTime;
}

/** The jobs at any depth below a group, on its CPU. For a job, it is just that job. */
export function jobsIn(entity: Entity): readonly Job[] {
  return isGroup(entity) ? entity.members.flatMap(jobsIn) : [entity];
}

/** A job's weight, or a group's before it is split among the CPUs. */
export function wholeWeight(entity: Entity): number {
  return isGroup(entity) ? entity.group.weight : entity.weight;
}

/** Whether the entity is a job that last entered its queue because its CPU took it from another CPU. */
export function wasTaken(entity: Entity): boolean {
  const reason = isJob(entity) ? entity.placement?.reason : undefined;
  return reason === 'taken by idle' || reason === 'balancing';
}

/** Whether the entity is a job that came from another CPU when it last entered a queue, runnable or from a sleep. */
export function hasJustMoved(entity: Entity): boolean {
  return isJob(entity) && entity.placement !== undefined && isMove(entity.placement);
}
