// A strip is one row that is shared out among jobs, each in its own colour and with its name written across its part.
// It shows who had the CPU, or who owns which of a lottery's tickets.
import { displayWidth, padEnd } from '../../../text/width.ts';
import { isEntity } from '../../../timeline/colours.ts';
import type { ColumnOwners } from '../../screens/scene.ts';
import { backgroundOf, paintMuted } from '../theme.ts';
import { joinCells } from './cells.ts';

/** Neighbouring columns that have one owner. `end` is the column after the last. */
interface StripPart {
  readonly owner: ColumnOwners[number];
  readonly start: number;
  end: number;
}

export function splitByOwner(owners: ColumnOwners): StripPart[] {
  const parts: StripPart[] = [];
  owners.forEach((owner, column) => {
    const last = parts.at(-1);
    if (last && last.owner?.id === owner?.id) last.end = column + 1;
    else parts.push({ owner, start: column, end: column + 1 });
  });
  return parts;
}

/** `filler` stands in the columns that have no owner. */
export function drawStrip(owners: ColumnOwners, filler = ' ', msPerColumn = 1): string {
  return joinCells(
    splitByOwner(owners).map(({ owner, start, end }) =>
      owner
        ? [
            isEntity(owner.id) ? fitName(owner, end - start, msPerColumn) : owner.name.repeat(end - start),
            backgroundOf(owner.id),
          ]
        : [filler.repeat(end - start), paintMuted],
    ),
  );
}

/** The text for a part of the strip, exactly `columns` wide. A name is whole or absent, as a piece is ambiguous. */
function fitName(
  { name, shortName = '' }: NonNullable<StripPart['owner']>,
  columns: number,
  msPerColumn: number,
): string {
  // A name of one letter is repeated, so that the ms can be counted. If a ms takes two columns, the letters are spaced.
  const isLetter = displayWidth(name) === 1;
  if (isLetter && msPerColumn >= 1) return name.repeat(columns);
  if (isLetter && msPerColumn === 0.5) return padEnd(`${name} `.repeat(Math.floor(columns / 2)) || name, columns);
  return padEnd([name, shortName].find((text) => displayWidth(text) <= columns) ?? '', columns);
}
