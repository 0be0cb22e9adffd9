// A run queue, and the scheduler that orders it. A CPU has a root queue, and one more queue for each group.
import { compare } from './compare.ts';
import type { CpuView, Departure, Hooks } from './contract.ts';
import { type Entity, type GroupEntity, isRunnable, type Job } from './entity.ts';
import type { RunContext } from './run-context.ts';

/** A group also leaves its parent's queue when it is throttled, or when a throttled subgroup leaves it empty. */
export type DequeueReason = Departure | 'throttle';

/**
 * One instance of a policy, which orders one run queue. These are the hooks of the public contract (`contract.ts`),
 * with the extras that the bundled policies use.
 */
export interface Scheduler extends Omit<Hooks<Entity, RunQueue>, 'show' | 'why' | 'preempts'> {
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
  /** Every entity that belongs here, runnable or not, in scenario order. */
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
  readonly scheduler: Scheduler;
  private cachedRunnable: Entity[] | undefined = undefined;

  constructor(
    readonly run: RunContext,
    readonly cpu: CpuState,
    /** The group that owns this queue, and the queue in which that group waits. The root has neither. */
    readonly owner: GroupEntity | undefined,
    readonly parent: RunQueue | undefined,
    createScheduler: CreateScheduler,
  ) {
    this.entities = owner?.members ?? [];
    this.isOnCpu = !owner;
    this.root = parent?.root ?? this;
    this.scheduler = createScheduler(this);
  }

  get now(): number {
    return this.run.now;
  }

  /** Making this list takes O(n) after each change, so the tick loop uses `runnableCount` and `load` instead. */
  get runnable(): readonly Entity[] {
    this.cachedRunnable ??= this.entities.filter(isRunnable);
    return this.cachedRunnable;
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

  /** Updates n and W. It must be called just before the entity is given its new state and weight. */
  recount(entity: Entity, willBeRunnable: boolean, newWeight: number): void {
    if (isRunnable(entity)) {
      this.runnableCount--;
      this.load -= entity.weight;
    }
    if (willBeRunnable) {
      this.runnableCount++;
      this.load += newWeight;
    }
    this.cachedRunnable = undefined;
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
}
