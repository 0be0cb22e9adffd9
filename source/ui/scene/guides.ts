import { pathOf } from '../../engine/group.ts';
import type { Job } from '../../engine/job.ts';
import type { Look } from './look.ts';

/** The lines of the tree before each of some rows. One that is too deep to indent has its level as a number. */
export function guidesOf({ nameRoom }: Look, rows: readonly Job[]): string[] {
  const mostLevels = Math.floor(nameRoom / 2) - 1;
  const paths = rows.map((row) => pathOf(row));
  return paths.map((path, row) => {
    const levels = path.slice(1);
    const goesOn = (member: Job, level: number): boolean =>
      paths
        .slice(row + 1)
        .some((other) => other[level] === member.group && other[level + 1] && other[level + 1] !== member);
    const lines = levels.map((member, level) =>
      level < levels.length - 1 ? (goesOn(member, level) ? ' │' : '  ') : goesOn(member, level) ? ' ├' : ' ╰',
    );
    return (
      lines.length > mostLevels ? [String(lines.length).padStart(2 * mostLevels - 2), ...lines.slice(-1)] : lines
    ).join('');
  });
}
