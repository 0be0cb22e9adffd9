// Earliest Eligible Virtual Deadline First, the scheduler of Linux 6.12, for normal tasks on one CPU. The names in
// backquotes are the kernel's, from kernel/sched/fair.c. The hooks come first, and then the steps that they take.
//
// V is the queue's mean vruntime by weight, and an entity's lag is V - vruntime: how far it is behind its share. Only
// the entities whose lag is not negative are eligible, and of those the one with the earliest deadline runs. A deadline
// is set one slice ahead, so a shorter slice gets an entity the CPU sooner, but no more of it.
//
// Left out: load balancing, the other scheduling classes, SCHED_BATCH and SCHED_IDLE, sched_yield, the next buddy, and
// the cost of a switch. Time moves in whole ms, where Linux counts ns. Quotas are in the engine's kernel-quota.ts.
import { compare } from '../../engine/compare.ts';
import { isGroup } from '../../engine/entity.ts';
import { toVruntime } from '../common/counter.ts';
import { type Arrival, isFork, type ParentLink, timerTickTest } from '../common/linux.ts';
import type { StatefulScheduler } from '../policy.ts';
import { EevdfQueue, type EevdfRecord } from './eevdf-queue.ts';

/** `slice` is `sysctl_sched_base_slice`, in ms. */
export type EevdfOptions = { slice: number; hz: number; arrival: Arrival };
export type EevdfState = { queue: EevdfQueue };

export function eevdf(options: EevdfOptions, parent?: ParentLink<EevdfQueue>): StatefulScheduler<EevdfState> {
  const { slice, hz, arrival } = options;
  const queue = new EevdfQueue(slice, parent);
  const { forExplanation } = queue;
  const isTimerTick = timerTickTest(hz);

  return {
    state: { queue },
    quotaModel: 'kernel',
    isTimerTick,

    // `pick_next_entity`: a delayed entity must not run, so the engine looks at the choice first. If that is a delayed
    // entity, the engine has it leave the queue (see `forget`), and looks again.
    peek: () => pickEevdf(queue)?.entity,

    // `pick_eevdf` chooses. An entity that is picked again is not switched in, and so gains no new protection.
    pick() {
      // Some entity is runnable, and some entity is always eligible, so there is a choice.
      const chosen = pickEevdf(queue) as EevdfRecord;
      if (chosen !== queue.current) setNextEntity(queue, chosen);
      return chosen.entity;
    },

    // `put_prev_entity`: the CPU has gone to another group, so the entity that ran here waits like the others.
    putPrev() {
      queue.putCurrentBack();
      forExplanation.turnEnd = undefined;
    },

    // A pick fixes no length, because the turn lasts until `update_deadline` finds that the deadline has been reached.
    slice: () => Infinity,

    // The first half of `update_curr`: running raises the entity's vruntime, and with it V.
    charge(entity) {
      queue.recordOf(entity).chargeOneMs();
      forExplanation.turnEnd = undefined;
    },

    // `entity_tick`: the kernel looks at the deadline at a timer tick, so a turn usually runs past its slice.
    turnIsOver: (entity, runQueue) => isTimerTick(runQueue.now) && updateCurr(queue, queue.recordOf(entity)),

    // `update_curr` also runs between timer ticks, as when a job wakes. So a wake-up can end a turn that is overdue.
    update(entity, runQueue) {
      if (updateCurr(queue, queue.recordOf(entity))) runQueue.resched();
    },

    // `enqueue_entity`: a newcomer is placed by its saved lag. A new job's first deadline is only half a slice away
    // (`PLACE_DEADLINE_INITIAL`), so that it competes on equal terms with jobs that have partly used their slices.
    // A throttled group that is released comes in here too, as a sleeper that wakes.
    enqueue(entity) {
      const record = queue.ensureRecord(entity);
      if (entity.isDelayed) requeueDelayedEntity(queue, record, hz);
      else {
        record.weight = entity.weight;
        placeEntity(queue, record, virtualSlice(record) / (isFork(entity, arrival) ? 2 : 1));
      }
      const { vruntime, deadline } = record;
      record.forExplanation = { vruntime, deadline, lag: queue.V - vruntime, preemption: undefined };
    },

    // `check_preempt_wakeup_fair`: a newcomer preempts if a pick would choose it. The running entity's protection
    // usually prevents that, so a newcomer with a shorter slice may lift the protection first.
    preempts(entity) {
      const { current } = queue;
      if (!current) return false;
      const newcomer = queue.recordOf(entity);
      const liftedProtection = queue.isCurrentProtected && doPreemptShort(queue, newcomer, current);
      if (liftedProtection) queue.isCurrentProtected = false;
      const chosen = pickEevdf(queue);

      if (newcomer.forExplanation)
        newcomer.forExplanation.preemption = {
          rival: current.entity,
          chosen: chosen?.entity,
          wasEligible: queue.isEligible(newcomer),
          liftedProtection,
          rivalStayedProtected: queue.isCurrentProtected,
        };
      return chosen === newcomer;
    },

    // `dequeue_entity`: an entity that falls asleep while not eligible has had CPU time in advance. It is delayed
    // (`DELAY_DEQUEUE`): it stays in the queue without running, so that V can catch up and its debt is worked off.
    // A group that is throttled is never delayed.
    dequeue(entity, _runQueue, how) {
      const record = queue.recordOf(entity);
      if (record === queue.current) {
        updateCurr(queue, record);
        queue.putCurrentBack();
        forExplanation.turnEnd = undefined;
      }
      if (how === 'sleep' && !queue.isEligible(record)) entity.isDelayed = true;
      else saveLagAndRemove(queue, record, hz);
    },

    // `dequeue_entity` again: a pick has come to a delayed entity, or the job was killed, so it leaves after all.
    forget(entity) {
      if (entity.isDelayed) removeDelayed(queue, queue.recordOf(entity), hz);
    },

    // `reweight_entity`: lag is in vruntime, which depends on the weight. So the lag is scaled by old weight / new
    // weight, and then stands for the same CPU time as before.
    reweigh(entity, runQueue, oldWeight) {
      if (entity.weight === oldWeight) return;
      const record = queue.recordOf(entity);
      const ratio = oldWeight / entity.weight;
      if (!entity.isQueued) record.savedLag *= ratio;
      else if (isGroup(entity)) reweightGroup(queue, record, ratio, hz);
      else {
        reweightJob(queue, record, ratio, hz);
        runQueue.resched();
      }
    },
  };
}

// Picking

/** `pick_eevdf`: the running entity if it is eligible and protected, or else the earliest eligible deadline. */
function pickEevdf(queue: EevdfQueue): EevdfRecord | undefined {
  const { current } = queue;
  const best = queue.earliestEligible();
  if (!current || !queue.isEligible(current)) return best;
  if (queue.isCurrentProtected || !best) return current;
  return compare(current.deadline, best.deadline) < 0 ? current : best;
}

/** `set_next_entity`: an entity that is switched in is protected until its deadline, which saves switches. */
function setNextEntity(queue: EevdfQueue, record: EevdfRecord): void {
  queue.switchTo(record);
  queue.isCurrentProtected = true;
}

/** `do_preempt_short`: whether a newcomer has a shorter slice, and would beat the running entity but for protection. */
function doPreemptShort(queue: EevdfQueue, newcomer: EevdfRecord, current: EevdfRecord): boolean {
  if (newcomer.slice >= current.slice || !queue.isEligible(newcomer)) return false;
  return compare(newcomer.deadline, current.deadline) < 0 || !queue.isEligible(current);
}

// Running

/**
 * The second half of `update_curr`. Returns whether the turn is over, as it is if the entity has reached its deadline,
 * or is neither protected nor eligible (`did_preempt_short`). An entity that is alone in its queue runs on.
 */
function updateCurr(queue: EevdfQueue, current: EevdfRecord): boolean {
  const reachedDeadline = updateDeadline(queue, current);
  if (!queue.hasOthers) return false;
  const isOver = reachedDeadline || (!queue.isCurrentProtected && !queue.isEligible(current));
  if (isOver) queue.forExplanation.turnEnd ??= { entity: current.entity, reachedDeadline };
  return isOver;
}

/** `update_deadline`: an entity that has reached its deadline gets a new one, unprotected. Returns whether it had. */
function updateDeadline(queue: EevdfQueue, current: EevdfRecord): boolean {
  if (compare(current.vruntime, current.deadline) < 0) return false;
  current.deadline = current.vruntime + virtualSlice(current);
  queue.isCurrentProtected = false;
  return true;
}

/** The entity's slice, in vruntime. */
function virtualSlice({ slice, weight }: EevdfRecord): number {
  return toVruntime(slice, weight);
}

// Entering and leaving

/**
 * `place_entity`: puts the entity at V minus its saved lag, so that a sleep neither gains nor loses it anything. Adding
 * the entity pulls V toward it, which would shrink the lag, so the lag is first enlarged by just that much.
 */
function placeEntity(queue: EevdfQueue, record: EevdfRecord, distanceToDeadline: number): void {
  const { V, load } = queue;
  const enlargedLag = load === 0 ? 0 : (record.savedLag * (load + record.weight)) / load;
  record.vruntime = V - enlargedLag;
  record.deadline = record.vruntime + distanceToDeadline;
  queue.insert(record);
}

/** `entity_lag`: V - vruntime, but either way no more than two slices, or one timer tick if that is longer. */
function entityLag(queue: EevdfQueue, record: EevdfRecord, hz: number): number {
  const limit = toVruntime(Math.max(2 * record.slice, 1000 / hz), record.weight);
  return Math.max(-limit, Math.min(limit, queue.V - record.vruntime));
}

/** `update_entity_lag`: the lag is saved while the entity still counts in V. */
function saveLagAndRemove(queue: EevdfQueue, record: EevdfRecord, hz: number): void {
  record.savedLag = entityLag(queue, record, hz);
  queue.remove(record);
}

/** `DELAY_ZERO`: a delay can work off a debt, but cannot earn credit, so the lag that is saved is at most 0. */
function removeDelayed(queue: EevdfQueue, record: EevdfRecord, hz: number): void {
  saveLagAndRemove(queue, record, hz);
  record.savedLag = Math.min(record.savedLag, 0);
}

/**
 * `requeue_delayed_entity`: a delayed entity wakes. If V has not passed it yet, it stays just where it is. Otherwise it
 * would have earned credit, and so it is placed anew, at V.
 */
function requeueDelayedEntity(queue: EevdfQueue, record: EevdfRecord, hz: number): void {
  if (compare(queue.V, record.vruntime) <= 0) return;
  removeDelayed(queue, record, hz);
  placeEntity(queue, record, virtualSlice(record));
}

// Changing a weight. `ratio` is old weight / new weight.

/**
 * `set_user_nice` (syscalls.c) takes a job out of its queue, changes its weight, and places it again. The job's lag is
 * scaled, but its deadline stays as far off as it was (`PLACE_REL_DEADLINE`). So a job that goes from nice 19 to nice 0
 * keeps a far deadline, and once picked it runs all the way there. Later kernels scale that distance too.
 */
function reweightJob(queue: EevdfQueue, record: EevdfRecord, ratio: number, hz: number): void {
  const wasRunning = record === queue.current;
  if (wasRunning) queue.putCurrentBack();
  saveLagAndRemove(queue, record, hz);
  record.savedLag *= ratio;
  record.weight = record.entity.weight;
  placeEntity(queue, record, record.deadline - record.vruntime);
  if (wasRunning) setNextEntity(queue, record);
}

/** `reweight_eevdf`: a group is not placed again. The distances from V to its vruntime and its deadline are scaled. */
function reweightGroup(queue: EevdfQueue, record: EevdfRecord, ratio: number, hz: number): void {
  const { V } = queue;
  const lag = entityLag(queue, record, hz);
  const isInTree = record !== queue.current;
  if (isInTree) queue.remove(record);
  record.vruntime = V - ratio * lag;
  record.deadline = V + ratio * (record.deadline - V);
  record.weight = record.entity.weight;
  if (isInTree) queue.insert(record);
}
