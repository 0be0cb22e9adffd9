// Lays out the row of markers under a time axis: a symbol at the time of each change, and a label where there is room,
// as in `▲ B joins`.
import { type EntityId, isGroupId } from '../../../engine/ids.ts';
import { withCommas } from '../../../text/numbers.ts';
import { displayWidth } from '../../../text/width.ts';
import { listNames } from '../../../text/words.ts';
import { columnOf, type Ruler } from '../../../timeline/ruler.ts';
import { CHANGE_LABELS } from '../../screens/prose/events-and-log.ts';
import type { ChangeMarker, ShownKind } from '../../screens/scene.ts';
import { foregroundOf } from '../theme.ts';
import { BLANK, type Cell, joinAndTrim, type TrimmedLine, unpainted, writeText } from './cells.ts';

const KINDS_BY_IMPORTANCE = Object.keys(CHANGE_LABELS) as ShownKind[];
/** Markers of one kind that are no more than this many columns apart get one label. */
const MAX_CLUSTER_GAP = 3;
/** Up to this many names are written as a sentence would have them, with "and". */
const MAX_NAMES_IN_WORDS = 3;
/** Up to this many names are all written, with only spaces between them. */
const MAX_NAMES = 8;

/** Markers of one kind that stand close together. */
interface Cluster {
  readonly kind: ShownKind;
  readonly markers: ChangeMarker[];
  readonly firstColumn: number;
  lastColumn: number;
}

/** A symbol or a label. */
interface PlacedText {
  readonly column: number;
  readonly text: string;
  /** Whose colour the text has. A label that is about several jobs or groups has no colour. */
  readonly id?: EntityId;
  /** Whether it is a label to the left of its symbols. */
  readonly isOnLeft?: boolean;
}

/** What covers each column so far. */
type Occupied = (PlacedText | undefined)[];

export function drawMarkers(markers: readonly ChangeMarker[], ruler: Ruler): TrimmedLine {
  const cells = Array<Cell>(ruler.columns).fill(BLANK);
  for (const { column, text, id } of placeMarkers(markers, ruler))
    writeText(cells, column, text, id === undefined ? unpainted : foregroundOf(id));
  return joinAndTrim(cells);
}

/** Places the symbols, and then the labels that have room. The markers must be in order of time. */
export function placeMarkers(markers: readonly ChangeMarker[], ruler: Ruler): PlacedText[] {
  const clusters = clustersOf(markers, ruler);
  const occupied: Occupied = Array(ruler.columns).fill(undefined);
  for (const marker of clusters.flatMap((cluster) => cluster.markers)) {
    const column = columnOf(ruler, marker.at);
    const { symbol } = CHANGE_LABELS[marker.kind];
    occupied[column] ??= { column, text: symbol, id: marker.id };
  }
  for (const cluster of clusters) {
    const label = placeLabel(cluster, occupied, ruler.columns);
    if (label) occupied.fill(label, label.column, label.column + displayWidth(label.text));
  }
  return [...new Set(occupied)].filter((placed) => placed !== undefined);
}

/** The clusters in the order in which they get room: the most important kind first, and within a kind the latest. */
function clustersOf(markers: readonly ChangeMarker[], ruler: Ruler): Cluster[] {
  return KINDS_BY_IMPORTANCE.flatMap((kind) => {
    const clusters: Cluster[] = [];
    for (const marker of markers.filter((each) => each.kind === kind)) {
      const column = columnOf(ruler, marker.at);
      const cluster = clusters.at(-1);
      if (cluster && column - cluster.lastColumn <= MAX_CLUSTER_GAP) {
        cluster.markers.push(marker);
        cluster.lastColumn = column;
      } else {
        clusters.push({ kind, markers: [marker], firstColumn: column, lastColumn: column });
      }
    }
    return clusters.reverse();
  });
}

/** Finds the longest label that fits, on the right of the cluster or else on its left, a space away from the symbol. */
function placeLabel(cluster: Cluster, occupied: Occupied, columns: number): PlacedText | undefined {
  const { kind, markers, firstColumn, lastColumn } = cluster;
  const id = markers.every((marker) => marker.id === markers[0].id) ? markers[0].id : undefined;
  const { symbol } = CHANGE_LABELS[kind];
  const showsSymbol = (column: number): boolean => occupied[column]?.text === symbol;
  const isFree = (from: number, to: number): boolean => !occupied.slice(Math.max(0, from), to).some(Boolean);
  for (const text of labelsOf(cluster)) {
    // A label needs 2 free columns after it. On the left it needs 3 before it, or it would seem to belong to the symbol
    // there.
    const rightStart = lastColumn + 2;
    const rightEnd = rightStart + displayWidth(text);
    if (showsSymbol(lastColumn) && rightEnd <= columns && isFree(lastColumn + 1, rightEnd + 2))
      return { column: rightStart, text, id };
    const leftStart = firstColumn - 1 - displayWidth(text);
    if (showsSymbol(firstColumn) && leftStart >= 0 && isFree(leftStart - 3, firstColumn))
      return { column: leftStart, text, id, isOnLeft: true };
  }
  return undefined;
}

/** The labels that a cluster can have, the longest first: "A and B join", and then "2 jobs join". */
function labelsOf({ kind, markers }: Cluster): string[] {
  const { singular, plural } = CHANGE_LABELS[kind];
  const entities = [...new Map(markers.map((marker) => [marker.id, marker])).values()];
  const count = entities.length;
  const shown = entities.slice(0, MAX_NAMES);
  const isBareList = count > MAX_NAMES_IN_WORDS && count <= MAX_NAMES;
  const named = [shown, shown.map(({ shortName }) => ({ name: shortName }))].map((names) => {
    const subject = isBareList ? names.map(({ name }) => name).join(' ') : listNames(names, count);
    return `${subject} ${count === 1 ? singular : plural}`;
  });
  const noun = isGroupId(markers[0].id) ? 'groups' : 'jobs';
  if (kind === 'move' && markers.length === 1)
    return [`${named[0]} to CPU ${markers[0].cpu}`, ...named, entities[0].shortName];
  return count === 1 ? named : [...named, `${withCommas(count)} ${noun} ${plural}`];
}
