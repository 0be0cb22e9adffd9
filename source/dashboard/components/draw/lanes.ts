import { joinCells } from '../../../text/cells.ts';
import { characters, cut, padEnd, width } from '../../../text/width.ts';
import { laneGlyph } from '../../../timeline/lanes.ts';
import type { Holders, Lane } from '../../screens/scene.ts';
import { badge, ink, muted } from '../theme.ts';

export function drawLane({ job, cells }: Lane): string {
  return ink(job)(cells.map(laneGlyph).join(''));
}

/** The runs of columns that have one holder. */
export function stretchesOf(holders: Holders): { job: Holders[number]; start: number; end: number }[] {
  const starts = holders.flatMap((job, column) => (column === 0 || job?.id !== holders[column - 1]?.id ? column : []));
  return starts.map((start, index) => ({ job: holders[start], start, end: starts[index + 1] ?? holders.length }));
}

/** A row of columns, each in the colour of the job that holds it, with the jobs' names written across. */
export function drawStrip(holders: Holders, empty = ' ', scale = 1): string {
  return joinCells(
    stretchesOf(holders).map(({ job, start, end }) =>
      job ? [label(job.name, end - start, scale), badge(job.id)] : [empty.repeat(end - start), muted],
    ),
  );
}

function label(name: string, columns: number, scale: number): string {
  // A letter stands for a ms, however many columns that has.
  if (width(name) === 1)
    return scale < 1 ? padEnd(`${name} `.repeat(columns >> 1) || name, columns) : name.repeat(columns);
  // Numbered jobs share their first letters, so where the name does not fit it is the number that tells them apart.
  if (width(name) > columns && /\d$/.test(name))
    return padEnd(cut(characters(name).slice(-columns).join(''), columns, ''), columns);
  return padEnd(cut(name, columns, '') || '+', columns);
}
