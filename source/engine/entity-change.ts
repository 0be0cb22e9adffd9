import type { Departure, Entrance } from './contract.ts';
import type { JobState } from './entity.ts';
import { type EntityId, isGroupId } from './ids.ts';
import type { Placement } from './placement.ts';

/**
 * Something that happened to one job or group at one instant. It records how things stood before, so that a timeline
 * can work back from the present to any earlier time.
 */
export interface EntityChange {
  readonly at: number;
  readonly id: EntityId;
  /** A runnable job that moves is detached from one CPU and then attached to another, which are two changes. */
  readonly kind: Entrance | Departure | 'detach' | 'attach' | 'reweigh' | 'yield' | 'throttle' | 'release' | 'limit';
  /** The number of the CPU on which it happened. */
  readonly cpu: number;
  /** If there are several CPUs and a job has entered a queue, how its CPU was chosen. */
  readonly placement?: Placement;
  readonly oldState: JobState;
  readonly oldWeight: number;
  readonly weight: number;
}

/** Whether a change, simulated or recorded, is one by which a job becomes runnable. */
export function isEntrance({ kind }: { readonly kind: string }): boolean {
  return kind === 'arrive' || kind === 'wake';
}

/**
 * A group arrives, sleeps and wakes only because of a change below it, and that change is recorded too. Of the two
 * halves of a move, the second tells the whole.
 */
export function isWorthShowing(change: EntityChange): boolean {
  return isGroupId(change.id) ? !isEntrance(change) && change.kind !== 'sleep' : change.kind !== 'detach';
}
