import type { GroupEntity } from '../entity.ts';

/** A group's reading when it was last throttled or released, and the value of its clock then. */
interface Reading {
  readonly throttledMs: number;
  readonly clock: number;
}

const NEVER_THROTTLED: Reading = { throttledMs: 0, clock: 0 };

/**
 * Counts how long each group has kept the jobs below it from running, without visiting those jobs. A job notes the
 * readings as it enters, and what they have grown since is its throttled time.
 *
 * Time in which several nested groups are throttled must count only once, so it goes to the highest of them. For that,
 * each group has a clock which stands still while any group above it is throttled.
 */
export class ThrottledTime {
  /** A group is throttled on each CPU by itself, and so has a reading for each of its entities. */
  private readonly readings = new Map<GroupEntity, Reading>();

  /** The reading of each group on the path to this one, from the top down. */
  byLevel(entity: GroupEntity | undefined, now: number): number[] {
    if (!entity) return [];
    const levels = this.byLevel(entity.parent, now);
    const last = this.readings.get(entity) ?? NEVER_THROTTLED;
    const clock = now - total(levels);
    levels.push(last.throttledMs + (entity.quota.isThrottled ? clock - last.clock : 0));
    return levels;
  }

  /** It must be called just before a group is throttled or released. */
  beforeChange(entity: GroupEntity, now: number): void {
    const levels = this.byLevel(entity, now);
    const [throttledMs] = levels.splice(-1);
    this.readings.set(entity, { throttledMs, clock: now - total(levels) });
  }
}

export function total(byLevel: readonly number[]): number {
  return byLevel.reduce((sum, ms) => sum + ms, 0);
}
