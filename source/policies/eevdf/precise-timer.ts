// The precise timer (`HRTICK`), which is on by default from Linux 7.1. Until then a turn ran on to the next timer tick,
// so at 250 Hz a slice of 2.8 ms took 4. Now a timer of its own ends the turn when the job reaches its deadline. The
// ordinary ticks go on as before, so this file wraps three of EEVDF's hooks and changes nothing else.
//
// Our clock moves in whole ms, so the timer fires at the ms that is nearest to the deadline. What that rounds off is
// carried into the next deadline, and slices of 2.8 ms run as 3, 3, 2, 3, 3. A slice under 1 ms cannot be shown.
import { compare } from '../../engine/compare.ts';
import { isJob, type Job } from '../../engine/entity.ts';
import { toVruntime } from '../common/counter.ts';
import type { StatefulScheduler } from '../policy.ts';
import { type EevdfState, virtualSlice } from './eevdf.ts';
import type { EevdfQueue, EevdfRecord } from './eevdf-queue.ts';

/** A CPU has one such timer, which the queues of all its groups share. */
export interface PreciseTimer {
  isSet: boolean;
  /** The job that was last switched in, whose deadline the timer follows. */
  job: EevdfRecord | undefined;
}

export type TimedEevdfState = EevdfState & { timer?: PreciseTimer };

/** `timer` is that of the queue above. The root queue makes the timer. */
export function withPreciseTimer(
  hooks: StatefulScheduler<EevdfState>,
  timer: PreciseTimer = { isSet: false, job: undefined },
): StatefulScheduler<TimedEevdfState> {
  const { queue } = hooks.state;
  return {
    ...hooks,
    state: { queue, timer },

    // `set_next_task_fair` sets the timer for a job that is switched in. A job that is picked again gets none, and so
    // runs on to the next timer tick.
    pick(runQueue) {
      const previous = queue.current?.entity;
      const chosen = hooks.pick(runQueue);
      if (isJob(chosen) && chosen !== previous) {
        timer.job = queue.current;
        timer.isSet = true;
      }
      return chosen;
    },

    // `hrtick_update` sets the timer when a job arrives or wakes, since the running job may have had no rival before.
    enqueue(entity, runQueue, how) {
      hooks.enqueue?.(entity, runQueue, how);
      if (isJob(entity)) timer.isSet = true;
    },

    // `hrtick`: the timer follows the job's deadline, never a group's, and fires only if some other entity is queued.
    turnIsOver(entity, runQueue) {
      const fires = timer.isSet && isJob(entity) && isDue(queue.recordOf(entity)) && hasRivalOnPath(queue);
      if (fires) {
        timer.isSet = false;
        renewDueDeadlines(queue, entity);
      }
      return hooks.turnIsOver?.(entity, runQueue) || fires;
    },
  };
}

/** Whether this ms is the nearest to the entity's deadline, or later. */
function isDue({ vruntime, deadline, weight }: EevdfRecord, msMore = 0): boolean {
  return compare(vruntime + toVruntime(msMore + 0.5, weight), deadline) > 0;
}

/** The whole ms that the entity must still run to be due. */
export function msUntilDue(record: EevdfRecord): number {
  let ms = 0;
  while (!isDue(record, ms)) ms++;
  return ms;
}

/** Whether anything besides the running entity is in this queue, or in a queue above it. */
function hasRivalOnPath({ hasOthers, parent }: EevdfQueue): boolean {
  return hasOthers || (parent !== undefined && hasRivalOnPath(parent.queue));
}

/**
 * `update_deadline`, for the job and each group above it that is due too. The new deadline counts from the old one,
 * which makes up for the rounding. Rounding explains at most half a ms, so an older deadline counts as half a ms old.
 */
function renewDueDeadlines(queueOfJob: EevdfQueue, job: Job): void {
  for (let queue: EevdfQueue | undefined = queueOfJob; queue?.current; queue = queue.parent?.queue) {
    const { current } = queue;
    queue.noteTurnEnd(job, 'precise timer');
    if (!isDue(current)) continue;
    const halfMsAgo = current.vruntime - toVruntime(0.5, current.weight);
    current.deadline = Math.max(current.deadline, halfMsAgo) + virtualSlice(current);
    queue.cancelProtection();
  }
}
