// The Completely Fair Scheduler of Linux 6.1, as each CPU runs it for normal tasks. The names in backquotes are the
// kernel's, from kernel/sched/fair.c unless another file is named. As in the book's version (cfs.ts), the lowest
// vruntime runs. Unlike there, a slice is checked only at timer ticks, a new job pays for a slice in advance, a sleeper
// gets some credit, and a job that wakes far enough behind takes the CPU at once.
//
// Left out: the other scheduling classes, SCHED_BATCH and SCHED_IDLE, sched_yield, and the cost of a switch. Time moves
// in whole ms, where Linux counts ns. Quotas and load balancing are the engine's, in kernel-quota.ts and balance.ts.
import { compare } from '../../engine/compare.ts';
import { type Entity, isGroup, isJob, isRunnable, wasTaken } from '../../engine/entity.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { toVruntime } from '../common/counter.ts';
import { type Arrival, isFork, type ParentLink, timerTickTest } from '../common/linux.ts';
import type { StatefulScheduler } from '../policy.ts';
import { CfsQueue, type CfsRecord } from './cfs-queue.ts';

/** The three times, in ms, are `sysctl_sched_latency`, `sysctl_sched_min_granularity` and the wakeup granularity. */
export type LinuxCfsOptions = { latency: number; granularity: number; wakeup: number; hz: number; arrival: Arrival };
export type LinuxCfsState = { queue: CfsQueue };

export function linuxCfs(options: LinuxCfsOptions, parent?: ParentLink<CfsQueue>): StatefulScheduler<LinuxCfsState> {
  const { latency, granularity, wakeup, hz } = options;
  const queue = new CfsQueue(parent);
  const { forExplanation } = queue;
  const isTimerTick = timerTickTest(hz);

  return {
    state: { queue },
    quotaModel: 'kernel',
    isTimerTick,

    // `pick_next_entity`: the lowest vruntime runs, unless a buddy is close enough to it. A buddy is an entity that has
    // just preempted or been preempted, and is preferred because its data is likely to be in the cache. Then
    // `set_next_entity`: an entity that is switched in starts its slice. Being a buddy is good for one pick, so the
    // winner stops being one. Only a group that is picked again stays a buddy.
    pick() {
      const previous = queue.current;
      queue.putCurrentBack();
      const lowest = queue.waiting.items[0];
      const chosen = preferredBuddy(queue, wakeup) ?? lowest;
      if (chosen === lowest) forExplanation.wonAsBuddy = undefined;
      else forExplanation.wonAsBuddy = chosen === queue.next ? 'next' : 'last';

      queue.remove(chosen);
      queue.current = chosen;
      const isSwitchedIn = chosen !== previous;
      if (isSwitchedIn) queue.ranMs = 0;
      if (isSwitchedIn || isJob(chosen.entity)) queue.clearBuddies(chosen.entity);
      return chosen.entity;
    },

    // `put_prev_entity`: the CPU has gone to another group, so the entity that ran here waits like the others.
    putPrev() {
      queue.putCurrentBack();
      forExplanation.expiry = undefined;
    },

    // A pick fixes no length, because `check_preempt_tick` calls `sched_slice` anew at each timer tick.
    slice: () => Infinity,

    // `update_curr`: running raises the entity's vruntime, which may let min_vruntime rise too.
    charge(entity) {
      queue.recordOf(entity).chargeOneMs();
      queue.updateMinVruntime();
      queue.ranMs++;
      forExplanation.expiry = undefined;
    },

    // `check_preempt_tick`: the turn ends once the entity has run for more than its slice. It also ends if the entity
    // has run for the granularity and leads the lowest vruntime by more than a slice. Only a timer tick makes these
    // tests, so a turn usually runs past its slice.
    turnIsOver(entity, runQueue) {
      const { lowest } = queue.waiting;
      if (!lowest || !isTimerTick(runQueue.now)) return false;
      const slice = schedSlice(entity, runQueue, options);
      if (compare(queue.ranMs, slice) > 0) {
        queue.clearBuddies(entity); // or else, as a buddy, it might be picked again at once
        forExplanation.expiry = { entity, limit: 'time', amount: queue.ranMs, slice };
        return true;
      }
      const { vruntime } = queue.recordOf(entity);
      const leadsTooFar = queue.ranMs >= granularity && compare(vruntime, lowest.vruntime + slice) > 0;
      if (leadsTooFar) forExplanation.expiry = { entity, limit: 'lead', amount: vruntime - lowest.vruntime, slice };
      return leadsTooFar;
    },

    // `enqueue_entity`: a newcomer is placed near min_vruntime, so it cannot monopolize the CPU to catch up.
    enqueue: (entity, runQueue) => queue.add(entity, placeEntity(queue, entity, runQueue, options)),

    // `check_preempt_wakeup` and `wakeup_preempt_entity`: a newcomer preempts if its vruntime is below the running
    // entity's by more than the wakeup granularity. That margin keeps frequent wake-ups from causing a switch each.
    preempts(entity, runQueue) {
      const { current } = queue;
      if (!current) return false;
      const newcomer = queue.recordOf(entity);
      const needed = toVruntime(wakeup, entity.weight);
      const succeeded = compare(current.vruntime, newcomer.vruntime + needed) > 0;
      const behindBy = current.vruntime - newcomer.vruntime;
      newcomer.forExplanation.preemption = { rival: current.entity, behindBy, needed, succeeded };
      if (!succeeded) return false;

      // Preempting only forces a pick, so the newcomer is made a buddy to help it win that pick. In a crowd
      // (`sched_nr_latency` or more), the preempted job is made a buddy too, to help it get the CPU back afterwards.
      queue.setNextBuddy(entity);
      const isCrowded = compare(runQueue.runnableCount, latency / granularity) >= 0;
      if (isCrowded && isJob(current.entity)) queue.setLastBuddy(current.entity);
      return true;
    },

    // `dequeue_entity`: the entity may have had the lowest vruntime, so min_vruntime may rise. Then
    // `dequeue_task_fair`: a group that still has runnable members becomes a buddy, so that they can use its slice up.
    dequeue(entity, runQueue, how) {
      queue.remove(queue.recordOf(entity));
      queue.clearBuddies(entity);
      queue.updateMinVruntime();
      const groupCanGoOn = how !== 'throttle' && runQueue.runnableCount > 0 && !runQueue.isThrottled;
      if (parent && groupCanGoOn) parent.queue.setNextBuddy(parent.group);
    },

    // `reweight_entity`: the vruntime stays, and grows at a new rate. `set_user_nice` (core.c) also takes a job out of
    // its queue and puts it back, which the model follows by restarting the running slice and picking again.
    reweigh(entity, runQueue, oldWeight, keepsTurn) {
      if (entity.weight === oldWeight) return;
      queue.recordOf(entity).rebase();
      if (keepsTurn || !isRunnable(entity)) return;
      queue.ranMs = 0;
      runQueue.resched();
    },

    // `migrate_task_rq_fair`: each queue's vruntimes grow at their own pace, so a job takes along only how far it
    // stands from min_vruntime.
    carry: (job) => queue.recordOf(job).vruntime - queue.minVruntime,
  };
}

/**
 * `__sched_period`: the time in which every job should get a turn. That is the latency, unless there are too many jobs
 * for each to get the granularity. All the jobs that can run count, in whichever queue.
 */
export function schedPeriod(runQueue: RunQueue, { latency, granularity }: LinuxCfsOptions): number {
  // The root's count leaves out the jobs of a throttled queue, but the job whose slice is wanted counts itself.
  const jobCount = runQueue.root.unthrottledJobCount + (runQueue.isThrottled ? 1 : 0);
  return Math.max(latency, jobCount * granularity);
}

/** `sched_slice`: the entity's share of the period, which is weight / load in its own queue and in each queue above. */
export function schedSlice(entity: Entity, runQueue: RunQueue, options: LinuxCfsOptions): number {
  const shareOfPeriod = (schedPeriod(runQueue, options) * runQueue.share * entity.weight) / runQueue.load;
  return Math.max(shareOfPeriod, options.granularity);
}

/**
 * The buddy that `pick_next_entity` prefers to the lowest vruntime, if any. To keep that fair, the buddy must be so
 * close that the lowest could not preempt it: `wakeup_preempt_entity` again.
 */
export function preferredBuddy({ next, last, waiting: { lowest } }: CfsQueue, wakeup: number): CfsRecord | undefined {
  if (!lowest) return undefined;
  const limit = lowest.vruntime + toVruntime(wakeup, lowest.entity.weight);
  if (next && compare(next.vruntime, limit) <= 0) return next;
  if (last && compare(last.vruntime, limit) <= 0) return last;
  return undefined;
}

/**
 * `place_entity`: returns the vruntime for an entity that enters the queue. A new job starts one slice above
 * min_vruntime (`START_DEBIT`), so that forking cannot take time that the others were promised. A sleeper keeps its
 * vruntime, but is raised to at least half the latency below min_vruntime (`GENTLE_FAIR_SLEEPERS`). So it is likely to
 * run soon, and yet a long sleep earns it no more than that credit. A job from another CPU stands as far from
 * min_vruntime as it did there, and is raised only if it has slept.
 */
function placeEntity(queue: CfsQueue, entity: Entity, runQueue: RunQueue, options: LinuxCfsOptions): number {
  if (isFork(entity, options.arrival))
    return queue.minVruntime + toVruntime(schedSlice(entity, runQueue, options), entity.weight);
  const withFullCredit = queue.minVruntime - options.latency / 2;
  if (isJob(entity) && entity.carried !== undefined) {
    const carriedOver = queue.minVruntime + entity.carried;
    return wasTaken(entity) ? carriedOver : Math.max(carriedOver, withFullCredit);
  }
  const record: CfsRecord | undefined = queue.records[entity.index];
  if (record) return Math.max(record.vruntime, withFullCredit);
  // On first entering, a group gets the full credit. A job counts as having slept since time 0, at vruntime 0.
  return isGroup(entity) ? withFullCredit : Math.max(0, withFullCredit);
}
