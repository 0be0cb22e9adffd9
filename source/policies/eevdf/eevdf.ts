// Earliest Eligible Virtual Deadline First, the scheduler of Linux since 6.6, as each CPU runs it for normal tasks.
// This file has what every modelled kernel does, and kernels.ts leads to what each one changed. The names in backquotes
// are the kernel's, from kernel/sched/fair.c. The hooks come first, and then the steps that they take.
//
// V is the queue's mean vruntime by weight, and an entity's lag is V - vruntime: how far it is behind its share. Only
// the entities whose lag is not negative are eligible, and of those the one with the earliest deadline runs. A deadline
// is set one slice ahead, so a shorter slice gets an entity the CPU sooner, but no more of it.
//
// Left out: the other scheduling classes, SCHED_BATCH and SCHED_IDLE, sched_yield, the next buddy, and the cost of a
// switch. Time moves in whole ms, where Linux counts ns. Quotas and load balancing are the engine's business.
import { compare } from '../../engine/compare.ts';
import { isGroup, isJob } from '../../engine/entity.ts';
import { toVruntime } from '../common/counter.ts';
import { type Arrival, isFork, type ParentLink, timerTickTest } from '../common/linux.ts';
import type { StatefulScheduler } from '../policy.ts';
import { EevdfQueue, type EevdfRecord } from './eevdf-queue.ts';
import type { KernelRules } from './kernel-rules.ts';

/** `slice` is `sysctl_sched_base_slice`, in ms. */
export type EevdfOptions = { slice: number; hz: number; arrival: Arrival };
export type EevdfState = { queue: EevdfQueue };

export function eevdf(
  rules: KernelRules,
  { slice, hz, arrival }: EevdfOptions,
  parent?: ParentLink<EevdfQueue>,
): StatefulScheduler<EevdfState> {
  const queue = new EevdfQueue(slice, 1000 / hz, parent);
  const { forExplanation } = queue;
  const isTimerTick = timerTickTest(hz);

  return {
    state: { queue },
    quotaModel: 'kernel',
    isTimerTick,

    // `pick_next_entity`: a delayed entity must not run, so the engine looks at the choice first. If that is a delayed
    // entity, the engine has it leave the queue (see `forget`), and looks again.
    peek: () => pickEevdf(queue)?.entity,

    // `pick_eevdf` chooses, and `set_next_entity` protects the entity that is switched in, which saves switches. An
    // entity that is picked again is not switched in, and so gains no new protection.
    pick() {
      // Some entity is runnable, and some entity is always eligible, so there is a choice.
      const chosen = pickEevdf(queue) as EevdfRecord;
      if (chosen !== queue.current) {
        queue.switchTo(chosen);
        rules.protect(queue, chosen);
      }
      return chosen.entity;
    },

    // `put_prev_entity`: the CPU has gone to another group, so the entity that ran here waits like the others.
    putPrev() {
      queue.putCurrentBack();
      forExplanation.turnEnd = undefined;
    },

    // A pick fixes no length, because the turn lasts until `update_curr` finds that it is over.
    slice: () => Infinity,

    // The first half of `update_curr`: running raises the entity's vruntime, and with it V.
    charge(entity) {
      queue.recordOf(entity).chargeOneMs();
      forExplanation.turnEnd = undefined;
    },

    // `entity_tick`: the kernel looks at the deadline at a timer tick, so a turn usually runs past its slice.
    turnIsOver: (entity, runQueue) => isTimerTick(runQueue.now) && updateCurr(rules, queue, queue.recordOf(entity)),

    // `update_curr` also runs between timer ticks, as when a job wakes. So a wake-up can end a turn that is overdue.
    update(entity, runQueue) {
      if (updateCurr(rules, queue, queue.recordOf(entity))) runQueue.resched();
    },

    // `enqueue_entity`: a newcomer is placed by its saved lag. A new job's first deadline is only half a slice away
    // (`PLACE_DEADLINE_INITIAL`), so that it competes on equal terms with jobs that have partly used their slices.
    // A throttled group that is released comes in here too, as a sleeper that wakes.
    enqueue(entity) {
      const record = queue.ensureRecord(entity);
      if (entity.isDelayed) requeueDelayedEntity(rules, queue, record);
      else {
        record.weight = entity.weight;
        if (isJob(entity)) record.savedLag = entity.carried ?? record.savedLag;
        placeEntity(queue, record, virtualSlice(record) / (isFork(entity, arrival) ? 2 : 1));
      }
      const { vruntime, deadline } = record;
      record.forExplanation = { vruntime, deadline, lag: queue.V - vruntime, preemption: undefined };
    },

    // `wakeup_preempt_fair`: a newcomer preempts if a trial pick chooses it. The running entity's protection usually
    // prevents that, and so each kernel has a rule by which a newcomer with a shorter slice gets past the protection.
    preempts(entity, runQueue, job) {
      const { current, isCurrentProtected: wasProtected } = queue;
      if (!current) return false;
      const newcomer = queue.recordOf(entity);
      const chosen = rules.trialPick(queue, { newcomer, current, isFork: isFork(job, arrival) }, runQueue);

      if (newcomer.forExplanation)
        newcomer.forExplanation.preemption = {
          rival: current.entity,
          chosen: chosen?.entity,
          wasEligible: queue.isEligible(newcomer),
          hadShorterSlice: newcomer.slice < current.slice,
          rivalWasProtected: wasProtected,
          protectionCutTo: forExplanation.protectionCutTo,
        };
      if (chosen === newcomer) queue.noteTurnEnd(current.entity, 'preemption');
      return chosen === newcomer;
    },

    // `dequeue_entity`: an entity that falls asleep while not eligible has had CPU time in advance. It is delayed
    // (`DELAY_DEQUEUE`): it stays in the queue without running, so that V can catch up and its debt is worked off.
    // A group that is throttled is never delayed, nor a job that moves to another CPU.
    dequeue(entity, _runQueue, how) {
      const record = queue.recordOf(entity);
      if (record === queue.current) {
        updateCurr(rules, queue, record);
        queue.putCurrentBack();
        forExplanation.turnEnd = undefined;
      }
      record.savedLag = rules.lagToSave(queue, record);
      if (how === 'sleep' && !queue.isEligible(record)) entity.isDelayed = true;
      else queue.remove(record);
    },

    // `dequeue_entity` again: a pick has come to a delayed entity, or the job was killed, so it leaves after all.
    forget(entity) {
      if (entity.isDelayed) removeDelayed(rules, queue, queue.recordOf(entity));
    },

    // `reweight_entity`: lag is in vruntime, which depends on the weight. So the lag is scaled by old weight / new
    // weight, and then stands for the same CPU time as before.
    reweigh(entity, runQueue, oldWeight) {
      if (entity.weight === oldWeight) return;
      const record = queue.recordOf(entity);
      const ratio = oldWeight / entity.weight;
      if (!entity.isQueued) record.savedLag *= ratio;
      else if (isGroup(entity)) reweightGroup(rules, queue, record, ratio);
      else {
        reweightJob(rules, queue, record, ratio);
        runQueue.resched();
      }
    },

    // Each queue has its own V, so a job that goes to another CPU takes along only its lag.
    carry: (job) => (job.isQueued ? rules.lagToSave(queue, queue.recordOf(job)) : queue.recordOf(job).savedLag),
  };
}

// Picking

/** `pick_eevdf`: the running entity if it is eligible and protected, or else the earliest eligible deadline. */
export function pickEevdf(queue: EevdfQueue, isProtected = queue.isCurrentProtected): EevdfRecord | undefined {
  const { current } = queue;
  const best = queue.earliestEligible();
  if (!current || !queue.isEligible(current)) return best;
  if (isProtected || !best) return current;
  return compare(current.deadline, best.deadline) < 0 ? current : best;
}

// Running

/**
 * The second half of `update_curr`. Returns whether the turn is over, as it is if the entity has reached its deadline,
 * or has no protection and may not run on without. An entity that is alone in its queue always runs on.
 */
function updateCurr(rules: KernelRules, queue: EevdfQueue, current: EevdfRecord): boolean {
  const reachedDeadline = updateDeadline(queue, current);
  if (!queue.hasOthers) return false;
  const isOver = reachedDeadline || !(queue.isCurrentProtected || rules.mayRunUnprotected(queue, current));
  if (isOver) queue.noteTurnEnd(current.entity, reachedDeadline ? 'deadline' : 'no protection');
  return isOver;
}

/** `update_deadline`: an entity that has reached its deadline gets a new one, unprotected. Returns whether it had. */
function updateDeadline(queue: EevdfQueue, current: EevdfRecord): boolean {
  if (compare(current.vruntime, current.deadline) < 0) return false;
  current.deadline = current.vruntime + virtualSlice(current);
  queue.cancelProtection();
  return true;
}

/** The entity's slice, in vruntime. */
export function virtualSlice({ slice, weight }: EevdfRecord): number {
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

/** V - vruntime, but either way no more than `maxMs` of CPU are worth. The entity must still count in V. */
export function clampedLag(queue: EevdfQueue, record: EevdfRecord, maxMs: number): number {
  const limit = toVruntime(maxMs, record.weight);
  return Math.max(-limit, Math.min(limit, queue.V - record.vruntime));
}

/** `DELAY_ZERO`: a delay can work off a debt, but cannot earn credit, so the lag that is saved is at most 0. */
function removeDelayed(rules: KernelRules, queue: EevdfQueue, record: EevdfRecord): void {
  record.savedLag = Math.min(rules.lagToSave(queue, record), 0);
  queue.remove(record);
}

/** `requeue_delayed_entity`: a delayed entity wakes. It stays just where it is, unless its lag must be corrected. */
function requeueDelayedEntity(rules: KernelRules, queue: EevdfQueue, record: EevdfRecord): void {
  if (rules.wakesInPlace(queue, record)) return;
  removeDelayed(rules, queue, record);
  placeEntity(queue, record, virtualSlice(record));
}

// Changing a weight. `ratio` is old weight / new weight.

/** `set_user_nice` (syscalls.c) takes a job out of its queue, changes its weight, and places it again. */
function reweightJob(rules: KernelRules, queue: EevdfQueue, record: EevdfRecord, ratio: number): void {
  const wasRunning = record === queue.current;
  if (wasRunning) queue.putCurrentBack();
  record.savedLag = ratio * rules.lagToSave(queue, record);
  queue.remove(record);
  record.weight = record.entity.weight;
  placeEntity(queue, record, rules.distanceAfterRenice(record.deadline - record.vruntime, ratio));
  if (!wasRunning) return;
  queue.switchTo(record);
  if (rules.protectsAfterRenice) rules.protect(queue, record);
}

/** `reweight_entity`: a group is not placed again. Whatever it has in vruntime is scaled by its distance from V. */
function reweightGroup(rules: KernelRules, queue: EevdfQueue, record: EevdfRecord, ratio: number): void {
  const { V } = queue;
  const scaled = (vruntime: number): number => V + ratio * (vruntime - V);
  record.savedLag = ratio * rules.entityLag(queue, record);
  const isInTree = record !== queue.current;
  if (isInTree) queue.remove(record);
  else queue.protectedUntil = scaled(queue.protectedUntil);
  record.vruntime = V - record.savedLag;
  record.deadline = scaled(record.deadline);
  record.weight = record.entity.weight;
  if (isInTree) queue.insert(record);
}
