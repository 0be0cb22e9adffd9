// A job or a group keeps one colour everywhere: in the dashboard, in figures and in reports.
import { type EntityId, groupIndex, isGroupId } from '../engine/ids.ts';
import { MUTED, PALETTE } from '../text/palette.ts';

/** In place of an id: whatever else ran on a real machine. It is drawn in grey. */
export const OTHERS = 'others';

/** In place of an id: a CPU's time that went unused because its jobs were throttled. It is drawn in grey too. */
export const HELD_UP = 'held up';

/** Whose colour something is drawn in. */
export type ColourOwner = EntityId | typeof OTHERS | typeof HELD_UP;

export function isEntity(owner: ColourOwner): owner is EntityId {
  return owner !== OTHERS && owner !== HELD_UP;
}

/** The palette has three parts of this size: for the first jobs, for all later jobs, and for groups. */
const PART = PALETTE.length / 3;

/** In a crowd, the first jobs keep their colours to themselves, because they are the ones with rows on screen. */
export function paletteIndex(id: EntityId): number {
  if (isGroupId(id)) return 2 * PART + (groupIndex(id) % PART);
  return id < PART ? id : PART + (id % PART);
}

export function colourOf(owner: ColourOwner): (typeof PALETTE)[number] | typeof MUTED {
  return isEntity(owner) ? PALETTE[paletteIndex(owner)] : MUTED;
}
