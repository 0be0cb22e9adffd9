import { columnOf, type Ruler } from '../../run/lanes.ts';
import { BLANK, type Cell, type Indented, indented, unpainted, writeCells } from '../../text/cells.ts';
import { grouped } from '../../text/numbers.ts';
import { cut, width } from '../../text/width.ts';
import { names } from '../../text/words.ts';
import { MARKS } from '../scene/events.ts';
import type { Flag } from '../scene/types.ts';
import { ink } from '../theme.ts';

const KINDS = Object.keys(MARKS);
/** Marks of one kind with no more columns than this between them get one label. */
const NEAR = 3;

/** Marks of one kind that stand together. */
export interface Cluster {
  readonly flags: Flag[];
  readonly first: number;
  last: number;
}

/** The most important kind first, and within a kind the latest. */
export function clustersOf(flags: readonly Flag[], ruler: Ruler): Cluster[] {
  return KINDS.flatMap((kind) => {
    const clusters: Cluster[] = [];
    for (const flag of flags.filter((each) => each.kind === kind)) {
      const column = columnOf(ruler, flag.at);
      if (column - (clusters[0]?.last ?? -Infinity) > NEAR)
        clusters.unshift({ flags: [], first: column, last: column });
      clusters[0].flags.push(flag);
      clusters[0].last = column;
    }
    return clusters;
  });
}

/** What a cluster can be called, from the longest to the shortest. */
export function labelsOf({ flags }: Cluster): string[] {
  const [, one, several] = MARKS[flags[0].kind];
  const jobs = [...new Set(flags.map(({ name }) => name))];
  const first = jobs.slice(0, 8).map((name) => ({ name: cut(name, 12) }));
  if (jobs.length === 1) return [`${first[0].name} ${one}`];
  const listed =
    jobs.length > 3 && jobs.length <= 8
      ? first.map(({ name }) => name).join(' ')
      : names(first.slice(0, 3), jobs.length);
  return [`${listed} ${several}`, `${grouped(jobs.length)} jobs ${several}`];
}

/** A symbol to each mark, and beside them the labels that have room. */
export function drawFlags(flags: readonly Flag[], ruler: Ruler): Indented {
  const cells = Array<Cell>(ruler.columns).fill(BLANK);
  const clusters = clustersOf(flags, ruler);
  for (const { at, kind, job } of clusters.toReversed().flatMap((cluster) => cluster.flags))
    cells[columnOf(ruler, at)] = [MARKS[kind][0], ink(job)];

  const isFree = (from: number, to: number): boolean =>
    cells.slice(Math.max(0, from), to).every((cell) => cell === BLANK);
  for (const cluster of clusters) {
    const {
      first,
      last,
      flags: [{ kind, job }],
    } = cluster;
    const paint = cluster.flags.every((flag) => flag.job === job) ? ink(job) : unpainted;
    const owns = (column: number): boolean => cells[column][0] === MARKS[kind][0];
    const places = labelsOf(cluster).flatMap((label) => {
      const length = width(label);
      const fitsRight = owns(last) && last + 2 + length <= cells.length && isFree(last + 1, last + length + 3);
      // On the left a label could be read as that of the mark before, so it needs a wider berth.
      const fitsLeft = owns(first) && first > length && isFree(first - length - 4, first);
      return fitsRight ? [{ label, column: last + 2 }] : fitsLeft ? [{ label, column: first - 1 - length }] : [];
    });
    if (places.length > 0) writeCells(cells, places[0].column, [places[0].label, paint]);
  }
  return indented(cells);
}
