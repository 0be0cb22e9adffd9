import { laneGlyph } from '../../run/lanes.ts';
import { BLANK, type Cell, joinCells } from '../../text/cells.ts';
import { characters, cut, padEnd, width } from '../../text/width.ts';
import type { Holders, Lane } from '../scene/types.ts';
import { badge, ink, muted } from '../theme.ts';

export function drawLane({ job, cells }: Lane): string {
  return ink(job)(cells.map(laneGlyph).join(''));
}

/** A row of columns, each in the colour of the job that holds it, with the jobs' names written across. */
export function drawStrip(holders: Holders, empty = ' ', scale = 1): string {
  const cells: Cell[] = [];
  for (let start = 0, end = 1; start < holders.length; start = end++) {
    const job = holders[start];
    while (job && holders[end]?.id === job.id) end++;
    cells.push(job ? [label(job.name, end - start, scale), badge(job.id)] : empty === ' ' ? BLANK : [empty, muted]);
  }
  return joinCells(cells);
}

function label(name: string, columns: number, scale: number): string {
  // A letter stands for a ms, however many columns that has.
  if (width(name) === 1) return scale < 1 ? `${name} `.repeat(columns / 2) : name.repeat(columns);
  // Numbered jobs share their first letters, so where the name does not fit it is the number that tells them apart.
  if (width(name) > columns && /\d$/.test(name))
    return padEnd(cut(characters(name).slice(-columns).join(''), columns, ''), columns);
  return padEnd(cut(name, columns, '') || '+', columns);
}
