import type { Departure, Entrance } from './contract.ts';
import type { JobState } from './entity.ts';
import { type EntityId, isGroupId } from './ids.ts';

/**
 * Something that happened to one job or group at one instant. It records how things stood before, so that a timeline
 * can work back from the present to any earlier time.
 */
export interface EntityChange {
  readonly at: number;
  readonly id: EntityId;
  readonly kind: Entrance | Departure | 'reweigh' | 'yield' | 'throttle' | 'release' | 'limit';
  readonly oldState: JobState;
  readonly oldWeight: number;
  readonly weight: number;
  /** The total runnable weight of the entity's queue before the change. */
  readonly oldLoad: number;
}

/** Whether a change, simulated or recorded, is one by which a job becomes runnable. */
export function isEntrance({ kind }: { readonly kind: string }): boolean {
  return kind === 'arrive' || kind === 'wake';
}

/** A group arrives, sleeps and wakes only because of a change below it, and that change is recorded too. */
export function isWorthShowing(change: EntityChange): boolean {
  return !isGroupId(change.id) || !(isEntrance(change) || change.kind === 'sleep');
}
