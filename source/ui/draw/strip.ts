import type { TrackJob } from '../../run/track.ts';
import { type Cell, joinCells } from '../../text/cells.ts';
import { characters, cut, padEnd, width } from '../../text/width.ts';
import { badge } from '../theme.ts';

/** A row of columns, each in the colour of the job that holds it, with the jobs' names written across. */
export function nameStrip(holders: readonly (TrackJob | undefined)[], empty: Cell): string {
  const cells: Cell[] = [];
  for (let start = 0, end = 1; start < holders.length; start = end++) {
    const job = holders[start];
    while (job && holders[end] === job) end++;
    cells.push(job ? [label(job.name, end - start), badge(job.id)] : empty);
  }
  return joinCells(cells);
}

function label(name: string, columns: number): string {
  if (width(name) === 1) return name.repeat(columns);
  // Numbered jobs share their first letters, so where the name does not fit it is the number that tells them apart.
  if (width(name) > columns && /\d$/.test(name))
    return padEnd(cut(characters(name).slice(-columns).join(''), columns, ''), columns);
  return padEnd(cut(name, columns, '') || '+', columns);
}
