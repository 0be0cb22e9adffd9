// The rules of Linux 6.12 that later kernels changed. kernel-rules.ts says what each is for, and linux-6.18.ts has the
// same rules in the same order.
import { compare } from '../../engine/compare.ts';
import { clampedLag, pickEevdf } from './eevdf.ts';
import type { EevdfQueue, EevdfRecord } from './eevdf-queue.ts';
import type { KernelRules, WakeUp } from './kernel-rules.ts';

export const LINUX_6_12: KernelRules = {
  // The protection lasts until the kernel renews the deadline, whoever is waiting.
  protect(queue) {
    queue.protectedUntil = Infinity;
  },

  // `did_preempt_short`: an entity without protection runs on for as long as it is eligible.
  mayRunUnprotected: (queue, current) => queue.isEligible(current),

  // A shorter slice may lift the protection first. A fork gets the same trial as a sleeper.
  trialPick(queue, wakeUp) {
    if (doPreemptShort(queue, wakeUp)) queue.cancelProtection();
    return pickEevdf(queue);
  },

  entityLag,

  // An entity takes along the lag that it has as it leaves, even if it was delayed.
  lagToSave: entityLag,

  // A delayed entity stays where it is unless V has passed it, which would give it credit.
  wakesInPlace: (queue, record) => compare(queue.V, record.vruntime) <= 0,

  // This is a fault. At nice 19 a slice is worth 68 times the vruntime that it is at nice 0. So a job that is raised
  // from 19 to 0 keeps a deadline that is 68 slices away, and once picked it is protected all the way there.
  distanceAfterRenice: (distanceBefore) => distanceBefore,
  protectsAfterRenice: true,
};

/** `do_preempt_short`: whether a newcomer has a shorter slice, and would beat the running entity but for protection. */
function doPreemptShort(queue: EevdfQueue, { newcomer, current }: WakeUp): boolean {
  if (newcomer.slice >= current.slice || !queue.isEligible(newcomer)) return false;
  return compare(newcomer.deadline, current.deadline) < 0 || !queue.isEligible(current);
}

/** The limit is two of the entity's own slices, or one timer tick if that is longer. */
function entityLag(queue: EevdfQueue, record: EevdfRecord): number {
  return clampedLag(queue, record, Math.max(2 * record.slice, queue.tickMs));
}
