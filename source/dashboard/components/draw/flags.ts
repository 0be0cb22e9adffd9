import { type EntityId, isGroupId } from '../../../engine/ids.ts';
import { BLANK, type Cell, type Indented, indented, unpainted, writeCells } from '../../../text/cells.ts';
import { grouped } from '../../../text/numbers.ts';
import { cutName, width } from '../../../text/width.ts';
import { names } from '../../../text/words.ts';
import { columnOf, type Ruler } from '../../../timeline/lanes.ts';
import { MARKS } from '../../screens/events.ts';
import type { Flag } from '../../screens/scene.ts';
import { ink } from '../theme.ts';

const KINDS = Object.keys(MARKS);
/** Marks of one kind with no more columns than this between them get one label. */
const NEAR = 3;

/** Marks of one kind that stand together. */
interface Cluster {
  readonly flags: Flag[];
  readonly first: number;
  last: number;
}

/** The most important kind first, and within a kind the latest. */
function clustersOf(flags: readonly Flag[], ruler: Ruler): Cluster[] {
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
function labelsOf({ flags }: Cluster): string[] {
  const [, one, several] = MARKS[flags[0].kind];
  const jobs = [...new Set(flags.map(({ name }) => name))];
  const first = jobs.slice(0, 8).map((name) => ({ name: cutName(name, 12) }));
  if (jobs.length === 1) return [`${first[0].name} ${one}`];
  const listed =
    jobs.length > 3 && jobs.length <= 8
      ? first.map(({ name }) => name).join(' ')
      : names(first.slice(0, 3), jobs.length);
  return [`${listed} ${several}`, `${grouped(jobs.length)} ${isGroupId(flags[0].job) ? 'groups' : 'jobs'} ${several}`];
}

/** A symbol or a label, in the colour of its job if it has only one. */
export interface Placed {
  readonly column: number;
  readonly text: string;
  readonly job?: EntityId;
  /** Whether it stands before its marks. */
  readonly isBefore?: boolean;
}

/** A symbol to each column that has marks, and beside them the labels that have room. */
export function placeFlags(flags: readonly Flag[], ruler: Ruler): Placed[] {
  const clusters = clustersOf(flags, ruler);
  const taken = Array<Placed | undefined>(ruler.columns).fill(undefined);
  for (const { at, kind, job } of clusters.flatMap((cluster) => cluster.flags))
    taken[columnOf(ruler, at)] ??= { column: columnOf(ruler, at), text: MARKS[kind][0], job };

  const isFree = (from: number, to: number): boolean => !taken.slice(Math.max(0, from), to).some(Boolean);
  for (const cluster of clusters) {
    const {
      first,
      last,
      flags: [{ kind, job: firstJob }],
    } = cluster;
    const job = cluster.flags.every((flag) => flag.job === firstJob) ? firstJob : undefined;
    const owns = (column: number): boolean => taken[column]?.text === MARKS[kind][0];
    const [label] = labelsOf(cluster).flatMap((text): Placed[] => {
      const length = width(text);
      if (owns(last) && last + 2 + length <= ruler.columns && isFree(last + 1, last + length + 4))
        return [{ column: last + 2, text, job }];
      // On the left a label could be read as that of the mark before, so it needs a wider berth.
      const fitsBefore = owns(first) && first > length && isFree(first - length - 4, first);
      return fitsBefore ? [{ column: first - 1 - length, text, job, isBefore: true }] : [];
    });
    if (label) taken.fill(label, label.column, label.column + width(label.text));
  }
  return [...new Set(taken)].filter((placed) => placed !== undefined);
}

export function drawFlags(flags: readonly Flag[], ruler: Ruler): Indented {
  const cells = Array<Cell>(ruler.columns).fill(BLANK);
  for (const { column, text, job } of placeFlags(flags, ruler))
    writeCells(cells, column, [text, job === undefined ? unpainted : ink(job)]);
  return indented(cells);
}
