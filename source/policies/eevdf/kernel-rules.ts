import type { RunQueue } from '../../engine/run-queue.ts';
import type { EevdfQueue, EevdfRecord } from './eevdf-queue.ts';

/** The questions that Linux 6.12 and the later kernels answer differently. The rest of eevdf.ts they do alike. */
export interface KernelRules {
  /** `set_protect_slice`: for how long is an entity protected once it has been switched in? */
  protect(queue: EevdfQueue, current: EevdfRecord): void;
  /** `update_curr`: may an entity that has no protection run on toward its deadline? */
  mayRunUnprotected(queue: EevdfQueue, current: EevdfRecord): boolean;
  /** `wakeup_preempt_fair`: who would run, now that a newcomer has entered? Undefined if the newcomer gets no trial. */
  trialPick(queue: EevdfQueue, wakeUp: WakeUp, runQueue: RunQueue): EevdfRecord | undefined;

  /** `entity_lag`: what is an entity's lag, within the limit that the kernel puts on credit and debt? */
  entityLag(queue: EevdfQueue, record: EevdfRecord): number;
  /** `update_entity_lag`: which lag does an entity take along when it leaves? */
  lagToSave(queue: EevdfQueue, record: EevdfRecord): number;
  /** `requeue_delayed_entity`: does a delayed entity that wakes keep its vruntime and its deadline? */
  wakesInPlace(queue: EevdfQueue, record: EevdfRecord): boolean;

  /** `reweight_entity`: how far off is a job's deadline after a renice? `ratio` is old weight / new weight. */
  distanceAfterRenice(distanceBefore: number, ratio: number): number;
  /** `set_next_entity`: is the running job protected anew after a renice? */
  readonly protectsAfterRenice: boolean;
}

/** A job has arrived or woken while another entity runs. */
export interface WakeUp {
  /** The job, or the group above the job that shares a queue with the running entity, `current`. */
  readonly newcomer: EevdfRecord;
  readonly current: EevdfRecord;
  /** Whether the job has just been born. */
  readonly isFork: boolean;
}
