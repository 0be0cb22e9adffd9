import type { Entity } from '../../engine/entity.ts';
import { pathOf } from '../../engine/groups/hierarchy.ts';
import type { FrameContext } from './frame-context.ts';

/** The lines of the tree before each of some rows. One that is too deep to indent has its level as a number. */
export function guidesOf({ run, nameRoom }: FrameContext, rows: readonly Entity[]): string[] {
  const mostLevels = Math.floor(nameRoom / 2) - 1;
  const shown = [...new Set(rows.flatMap((row) => pathOf(row)))];
  // A line that leads on to nothing tells of members that have no row.
  const isLast = (member: Entity): boolean => {
    const siblings = shown.filter(({ parent: group }) => group === member.parent);
    return siblings.at(-1) === member && siblings.length === run.cpu.queueOf(member).entities.length;
  };
  return rows.map((row) => {
    const levels = pathOf(row).slice(1);
    const own = levels.length > 0 ? (isLast(row) ? ' ╰' : ' ├') : '';
    if (levels.length > mostLevels) return String(levels.length).padStart(2 * mostLevels - 2) + own;
    return (
      levels
        .slice(0, -1)
        .map((member) => (isLast(member) ? '  ' : ' │'))
        .join('') + own
    );
  });
}
