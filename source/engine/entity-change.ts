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

/** A group arrives, sleeps and wakes only because of a change below it, and that change is recorded too. */
export function isWorthShowing({ id, kind }: EntityChange): boolean {
  return !isGroupId(id) || (kind !== 'arrive' && kind !== 'wake' && kind !== 'sleep');
}
