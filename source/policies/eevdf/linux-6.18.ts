// What Linux changed in EEVDF after 6.12. kernel-rules.ts says what each rule is for, and linux-6.12.ts has the rules
// that these replace, in the same order. The first three keep a job with a short slice from waiting out a long one.
import { compare } from '../../engine/compare.ts';
import { toVruntime } from '../common/counter.ts';
import { clampedLag, pickEevdf } from './eevdf.ts';
import type { EevdfQueue, EevdfRecord } from './eevdf-queue.ts';
import type { KernelRules } from './kernel-rules.ts';

export const LINUX_6_18: KernelRules = {
  // The protection now ends at a vruntime. That is the deadline, unless some entity in the queue has a shorter slice.
  protect(queue, current) {
    queue.protectedUntil = current.deadline;
    if (queue.shortestSlice < current.slice) cutProtectionShort(queue, current);
  },

  // Being eligible is no longer enough. Once the protection is over, so is the turn.
  mayRunUnprotected: () => false,

  // A fork now gets no trial unless its slice is shorter. For a shorter slice the trial ignores the protection, and a
  // newcomer that loses still cuts the protection short.
  trialPick(queue, { newcomer, current, isFork }, runQueue) {
    const isShorter = newcomer.slice < current.slice;
    if (isFork && !isShorter) return undefined;
    const isProtected = queue.isCurrentProtected && !isShorter;
    let chosen = pickEevdf(queue, isProtected);
    // The trial is now made by `pick_next_entity`, so each delayed entity that it comes to leaves, as in a real pick.
    while (chosen?.entity.isDelayed) {
      runQueue.cpu.endDelay(chosen.entity);
      chosen = pickEevdf(queue, isProtected);
    }
    if (chosen !== newcomer) cutProtectionShort(queue, current);
    else if (isShorter) queue.cancelProtection();
    return chosen;
  },

  entityLag,
  lagToSave,

  // A delayed entity is now also placed anew if its debt has grown.
  wakesInPlace: (queue, record) => compare(queue.V - lagToSave(queue, record), record.vruntime) === 0,

  // The fault of 6.12 is mended. The distance is scaled like the lag, and so stands for the same CPU time as before.
  distanceAfterRenice: (distanceBefore, ratio) => ratio * distanceBefore,
  protectsAfterRenice: false,
};

/** `update_protect_slice`: from now on, the running entity is protected for no more than the queue's shortest slice. */
function cutProtectionShort(queue: EevdfQueue, current: EevdfRecord): void {
  const { shortestSlice } = queue;
  const limit = current.vruntime + toVruntime(shortestSlice, current.weight);
  if (compare(limit, queue.protectedUntil) >= 0) return;
  queue.protectedUntil = limit;
  queue.forExplanation.protectionCutTo = shortestSlice;
}

/** Lag builds up while others run, so the limit is now the queue's longest turn: a slice, and up to a tick more. */
function entityLag(queue: EevdfQueue, record: EevdfRecord): number {
  return clampedLag(queue, record, queue.longestSlice + queue.tickMs);
}

/**
 * V can fall during a delay, as when an entity with credit enters, and under 6.12 that deepens the sleeper's debt. Now
 * the lag of a delayed entity stays between 0 and the lag that was saved as its delay began. This change came after
 * 6.18, but is too small to need a model of its own.
 */
function lagToSave(queue: EevdfQueue, record: EevdfRecord): number {
  const lag = entityLag(queue, record);
  return record.entity.isDelayed ? Math.min(0, Math.max(lag, record.savedLag)) : lag;
}
