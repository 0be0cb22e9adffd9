// A run queue, and the scheduler that orders it. A CPU has a root queue, and one more queue for each group.
import { compare } from './compare.ts';
import type { CpuView, Departure, Hooks } from './contract.ts';
import { type Entity, type GroupEntity, isGroup, isRunnable, type Job, type JobState } from './entity.ts';
import type { RunContext } from './run-context.ts';

/**
 * A job also leaves its queue when it moves to another CPU. A group also leaves when it is throttled, or when a
 * throttled subgroup leaves it empty.
 */
export type DequeueReason = Departure | 'move' | 'throttle';

/**
 * One instance of a policy, which orders one run queue. These are the hooks of the public contract (`contract.ts`),
 * with the extras that the bundled policies use.
 */
export interface Scheduler extends Omit<Hooks<Entity, RunQueue>, 'show' | 'why' | 'preempts' | 'reweigh'> {
  /** Everything that the hooks change. With it, going back starts from a checkpoint, and without it from time 0. */
  readonly state?: object;
  /** How a group's quota is spent under this policy. The default is `exact`. */
  readonly quotaModel?: 'exact' | 'kernel';
  /** Whether a timer tick falls on this instant. Without a timer, a running group's quota is checked every ms. */
  isTimerTick?(now: number): boolean;
  /**
   * A policy may hold on to a sleeper by setting `isDelayed`. That lasts until `enqueue` or `forget` is called for it.
   */
  dequeue?(entity: Entity, runQueue: RunQueue, how: DequeueReason): void;
  /** `challenger` is the job that has entered, or the group above that job which is in this queue. */
  preempts?(challenger: Entity, runQueue: RunQueue, job: Job): boolean;
  /** With `keepsTurn`, only the split of a group's weight among the CPUs has changed, and no slice may restart. */
  reweigh?(entity: Entity, runQueue: RunQueue, oldWeight: number, keepsTurn?: boolean): void;
  /**
   * A job, runnable or asleep, is about to go to another CPU: Linux's `migrate_task_rq_fair`. The scheduler there finds
   * the number that this returns in `job.carried`. Without this hook, the job takes nothing along.
   */
  carry?(job: Job): number;
  /** The entity that a pick would choose now, even a delayed one. Only a policy that delays sleepers needs this. */
  peek?(): Entity | undefined;
  /** The CPU has gone to an entity outside this queue: Linux's `put_prev_entity`. */
  putPrev?(runQueue: RunQueue): void;
  /** Brings the running entity's accounts up to date between timer ticks: Linux's `update_curr`. */
  update?(entity: Entity, runQueue: RunQueue): void;
}

/** Makes the scheduler for one queue. */
export type CreateScheduler = (runQueue: RunQueue) => Scheduler;

/** What all the queues of one CPU share. `Cpu` provides it. */
export interface CpuState {
  readonly id: number;
  /** The job that has the CPU: Linux's `rq->curr`. */
  running: Job | undefined;
  /** Whether a new pick is due at this instant: Linux's `TIF_NEED_RESCHED`. */
  needResched: boolean;
  /** A pick has come to a delayed entity, which therefore leaves its queue: Linux's `DEQUEUE_DELAYED`. */
  endDelay(entity: Entity): void;
}

/**
 * The entities that compete with each other directly: Linux's `cfs_rq`. It keeps the counts, and its scheduler keeps
 * the order. The public contract calls it `cpu`, because a policy sees its own queue as if that were the whole CPU.
 */
export class RunQueue implements CpuView<Entity> {
  /** Every entity that belongs here, runnable or not, in scenario order. A job belongs to one CPU at a time. */
  readonly entities: Entity[];
  /** The entity that it picked last, while that is still runnable: Linux's `cfs_rq->curr`. */
  running: Entity | undefined = undefined;
  /**
   * Whether it is on the running path, which leads from the root queue down to the running job. While it is not,
   * `running` and `turn` stay as they were when it last was.
   */
  isOnCpu: boolean;
  /** The ms that the turn of `running` has lasted. */
  turn = 0;
  /** The shortest slice that this queue, or one below it, gave at the last pick. */
  shortestSlice = 1;

  /** W, the total weight of its runnable entities: Linux's `load.weight`. */
  load = 0;
  /** n, the number of its runnable entities. */
  runnableCount = 0;
  /** The entities that its scheduler holds, which are the runnable ones and the delayed ones: Linux's `nr_running`. */
  queuedCount = 0;
  /** The runnable jobs at any depth below it. */
  runnableJobCount = 0;
  /** The same, but for the jobs inside a throttled subgroup: Linux's `h_nr_running`. */
  unthrottledJobCount = 0;

  /** When its scheduler's `idle` hook was last called. */
  idledAt = -1;
  /** The queue at the top of its tree. */
  readonly root: RunQueue;
  private ownScheduler: Scheduler | undefined = undefined;
  /** Whether any of its entities has ever had a weight that is not whole. */
  private hasFractions = false;
  private cachedRunnable: Entity[] | undefined = undefined;

  constructor(
    readonly run: RunContext,
    readonly cpu: CpuState,
    /** The group that owns this queue, and the queue in which that group waits. The root has neither. */
    readonly owner: GroupEntity | undefined,
    readonly parent: RunQueue | undefined,
    private readonly createScheduler: CreateScheduler,
  ) {
    this.entities = owner?.members ?? [];
    this.isOnCpu = !owner;
    this.root = parent?.root ?? this;
    if (cpu.id === 0 || !owner) this.makeScheduler();
  }

  /** Most groups never have a job on most CPUs of a large machine, so past CPU 0 a group's is made on first use. */
  get scheduler(): Scheduler {
    return this.ownScheduler ?? this.makeScheduler();
  }

  /** Whether its scheduler has been made. */
  get isInUse(): boolean {
    return this.ownScheduler !== undefined;
  }

  /** The number of its CPU. */
  get id(): number {
    return this.cpu.id;
  }

  get now(): number {
    return this.run.now;
  }

  /** Making this list takes O(n) after each change, so the tick loop uses `runnableCount` and `load` instead. */
  get runnable(): readonly Entity[] {
    this.cachedRunnable ??= this.entities.filter(isRunnable);
    return this.cachedRunnable;
  }

  /** The jobs that `unthrottledJobCount` counts. */
  get unthrottledJobs(): Job[] {
    return collectUnthrottledJobs(this.entities, []);
  }

  /** The ms that the turn was granted, which is the shortest slice that any queue on the running path gave. */
  get granted(): number {
    return (this.isOnCpu ? this.root : this).shortestSlice;
  }

  /** Whether its owner is throttled, or a group above that. */
  get isThrottled(): boolean {
    const { owner, parent } = this;
    return owner !== undefined && (owner.quota.isThrottled || parent?.isThrottled === true);
  }

  /** The part of the CPU that this queue shares out, or that it would if every group above it were runnable. */
  get share(): number {
    const { owner, parent } = this;
    if (!owner || !parent) return 1;
    return (parent.share * owner.weight) / (parent.load + (isRunnable(owner) ? 0 : owner.weight));
  }

  /** Gives one of its entities a new state and weight, and keeps n and W true. */
  update(entity: Entity, state: JobState, weight: number): void {
    const oldWeight = entity.weight;
    if (isRunnable(entity)) {
      this.runnableCount--;
      this.load -= oldWeight;
    }
    if (state !== entity.state) this.cachedRunnable = undefined;
    entity.state = state;
    entity.weight = weight;
    if (isRunnable(entity)) {
      this.runnableCount++;
      this.load += weight;
    }
    if (weight !== oldWeight && !Number.isInteger(weight)) this.hasFractions = true;
    // A group's part of its weight can be a fraction. Adding those and taking them away would leave rounding errors.
    if (this.hasFractions) this.load = this.runnable.reduce((sum, each) => sum + each.weight, 0);
  }

  random(): number {
    return this.run.random();
  }

  lowest(key: (entity: Entity) => number): Entity {
    let [best] = this.runnable;
    let lowest = Infinity;
    for (const entity of this.runnable) {
      const value = key(entity);
      if (compare(value, lowest) >= 0) continue;
      best = entity;
      lowest = value;
    }
    return best;
  }

  /** Linux's `resched_curr`. A queue off the running path has no turn to end, and picks anew when it is next chosen. */
  resched(): void {
    if (this.isOnCpu) this.cpu.needResched = true;
  }

  private makeScheduler(): Scheduler {
    this.ownScheduler = this.createScheduler(this);
    return this.ownScheduler;
  }
}

/** A throttled group is not runnable, so the search does not go into it. */
function collectUnthrottledJobs(entities: readonly Entity[], jobs: Job[]): Job[] {
  for (const entity of entities) {
    if (!isRunnable(entity)) continue;
    if (isGroup(entity)) collectUnthrottledJobs(entity.members, jobs);
    else jobs.push(entity);
  }
  return jobs;
}
