// The timelines of one run and of a comparison. A lane shows what one entity did, and a strip shows who had the CPU.

import { type Entity, isJob } from '../../../engine/entity.ts';
import { isWorthShowing } from '../../../engine/entity-change.ts';
import { hasLimit, pathOf, wasEverThrottled } from '../../../engine/groups/hierarchy.ts';
import { type EntityId, entityById, type JobId } from '../../../engine/ids.ts';
import { worstUnfairness } from '../../../engine/metrics/metrics.ts';
import type { Simulation } from '../../../engine/simulation.ts';
import { trackWindow } from '../../../measure/track-window.ts';
import { THROTTLED_GLYPH } from '../../../text/glyphs.ts';
import { namesIn, truncateName } from '../../../text/names.ts';
import { fixedPoint, rounded, withCommas } from '../../../text/numbers.ts';
import { OTHERS } from '../../../timeline/colours.ts';
import { columnOwnersOf, type LaneCell, Lanes } from '../../../timeline/lanes.ts';
import type { Ruler } from '../../../timeline/ruler.ts';
import type { Interval } from '../../../timeline/segment.ts';
import type { Track } from '../../../timeline/track.ts';
import { isExpandedAt, visibleEntities } from '../../state/entity-lists.ts';
import { isClockRunning } from '../../state/playback.ts';
import { policyLabels } from '../../state/policy-names.ts';
import type { Session } from '../../state/session.ts';
import type { FrameContext } from '../frame-context.ts';
import type { ChangeMarker, ColumnOwners, Lane, Line, OwnerStrip, Panel } from '../scene.ts';
import { alert, joinLines, legendEntry, muted, plain, strong } from '../spans.ts';
import { hiddenCountLabel } from '../tables/table-cells.ts';
import { gutterOf, timelineRuler } from './visible-time.ts';

/** The rows under the lanes: the time axis and the markers. */
export const AXIS_ROWS = 2;
/** In a measurement's strip, this stands for the time that our jobs lost, to whatever cause. */
export const OTHERS_SIGN = '?';
const SHORT_NAME_WIDTH = 12;
/** From this width on, the caption has both the legend and the run's totals. */
const WIDTH_FOR_LEGEND_AND_TOTALS = 130;

/** The rows that are not lanes: the CPU's strip, perhaps a measured strip, and the axis. */
export function timelineFixedRows(session: Session): number {
  return 1 + measuredStripRows(session) + AXIS_ROWS;
}

/** An unfolded group has no lane, because the lane would only add up the lanes of its members. */
export function entitiesWithLanes(session: Session): readonly Entity[] {
  const entities = visibleEntities(session);
  return session.run.groups.length > 0 ? entities.filter((_, index) => !isExpandedAt(entities, index)) : entities;
}

export function timelinePanel(frame: FrameContext, rows: number): Panel {
  const { session } = frame;
  const gutter = gutterOf(session);
  const ruler = timelineRuler(session);
  const track = session.policyChoice.history.track(ruler.start);
  const markers = markerRowOf(session, track);
  const fixedRows = timelineFixedRows(session) - (markers ? 0 : 1);
  const entities = entitiesWithLanes(session);
  const { shown, hidden } = frame.fitRows(entities, rows - fixedRows);
  const ids = shown.map(({ id }) => id);
  const owners = cpuOwners(track, ruler);
  const laneCells = new Lanes(track, ids, ruler);
  const lanes: (Lane | OwnerStrip)[] = [{ label: [muted('cpu')], owners }];
  const hasLongTurns = ruler.scale > 1 && 2 * ruler.scale <= (session.experiment.preview?.shortestTurn ?? 0);
  for (const entity of shown) {
    const cells = laneCells.cells(entity.id);
    const roundedCells = hasLongTurns && isJob(entity) ? inWholeColumns(cells, entity.id, owners) : undefined;
    lanes.push({ label: [frame.colouredName(entity, gutter - 1)], id: entity.id, cells, roundedCells });
  }
  if (hidden.length > 0)
    lanes.push({ label: [muted(hiddenCountLabel(hidden))], owners: cpuOwners(track, ruler, ids), isPartial: true });
  const measured = measuredStrip(session, ruler);
  if (measured) lanes.push(measured.strip);
  return {
    title: 'Timeline',
    subtitle: zoomRemark(ruler),
    caption: measured?.caveat ?? captionOf(frame),
    // A figure leaves out the end of a caveat, which is about keys.
    figureCaption: measured?.caveat?.slice(0, 1) ?? switchesAndUnfairness(frame.run),
    rows,
    wantedRows: fixedRows + entities.length,
    body: { kind: 'timeline', gutter, ruler, lanes, hasAxis: true, markers },
  };
}

/** Long turns are clearer with straight edges, so a column in which two turns meet goes to the job in the strip. */
function inWholeColumns(cells: readonly LaneCell[], id: JobId, owners: ColumnOwners): LaneCell[] {
  return cells.map((cell, column) => {
    if (owners[column]?.id === id) return { ...cell, share: 1 };
    // A job that loses the last column of its turn is shown as it is after the turn.
    const { state } = (cell.share > 0 && owners[column - 1]?.id === id && cells[column + 1]) || cell;
    return { ...cell, share: 0, state };
  });
}

/** With a quota there are three ways not to run, and a legend that tells them apart matters more than the totals. */
function captionOf({ run, width }: FrameContext): Line {
  if (!run.cpu.groupEntities.some((group) => hasLimit(group) || wasEverThrottled(group)))
    return switchesAndUnfairness(run);
  const parts = [
    legendEntry(THROTTLED_GLYPH, 'throttled'),
    legendEntry('·', 'waits'),
    legendEntry('z', 'sleeps'),
    legendEntry('_', 'idle'),
  ];
  if (width >= WIDTH_FOR_LEGEND_AND_TOTALS) parts.push([plain('  '), ...switchesAndUnfairness(run)]);
  return joinLines(parts, '  ');
}

export function switchesAndUnfairness(run: Simulation): Line {
  const { switches } = run.accounting;
  const words = ` switch${switches === 1 ? '' : 'es'} · worst unfairness `;
  return [plain(withCommas(switches)), muted(words), plain(`${fixedPoint(worstUnfairness(run))} ms`)];
}

/** The rows that a comparison's timeline needs to have a blank row between its strips. */
export function rowsForSpacedStrips(stripCount: number): number {
  return 2 * stripCount - 1 + AXIS_ROWS;
}

/** A strip for each policy, on one time axis. The markers are those of the policy in focus. */
export function comparisonTimelinePanel({ session }: FrameContext, rows: number): Panel {
  const { focus } = session.policyChoice;
  const ruler = timelineRuler(session);
  const tracks = session.experiment.histories.map((history) => history.track(ruler.start));
  const strips: OwnerStrip[] = policyLabels(session).map((name, index) => ({
    label: [index === focus ? strong(`▶ ${name}`) : plain(`  ${name}`)],
    owners: cpuOwners(tracks[index], ruler),
  }));
  const measured = measuredStrip(session, ruler, '  ');
  if (measured) strips.push(measured.strip);
  const blank = { label: [], owners: [] };
  const markers = markerRowOf(session, tracks[focus]);
  const sparedRows = markers ? 0 : 1;
  const isSpaced = rows >= rowsForSpacedStrips(strips.length) - sparedRows;
  const lanes = isSpaced ? strips.flatMap((strip) => [blank, strip]).slice(1) : strips;
  return {
    title: 'Timelines',
    caption: measured?.caveat,
    subtitle: zoomRemark(ruler),
    rows,
    wantedRows: lanes.length + AXIS_ROWS - sparedRows,
    body: { kind: 'timeline', gutter: gutterOf(session), ruler, lanes, hasAxis: true, markers },
  };
}

/** A measurement that is open, but does not have the screen, gets one row in the timeline. */
export function measuredStripRows({ measurements: { result }, screen }: Session): number {
  // What really ran next would be a hint for a guess.
  return result && !result.isClosed && screen.kind !== 'guess' ? 1 : 0;
}

/** The strip of what the kernel did, with a caveat if the strip cannot be compared with the run on screen. */
function measuredStrip(session: Session, ruler: Ruler, indent = ''): { strip: OwnerStrip; caveat?: Line } | undefined {
  const { result } = session.measurements;
  if (!result || measuredStripRows(session) === 0) return undefined;
  const { real, end } = result.measurement;
  const track = trackWindow(real, ruler);
  const strip = { label: [muted(indent + real.name)], owners: ruler.start < track.to ? cpuOwners(track, ruler) : [] };
  if (result.isStale(session.experiment.scenario))
    return { strip, caveat: [alert('real is stale'), muted(': the jobs have changed · m measures')] };
  if (session.now > end) return { strip, caveat: [muted(`real ends at ${withCommas(end)} ms · m shows it`)] };
  return { strip };
}

/** Who had the CPU in each column. The time of the `excluded` entities, and of the jobs below them, is left blank. */
export function cpuOwners(track: Track, ruler: Ruler, excluded: readonly EntityId[] = []): ColumnOwners {
  const { jobs, stolen } = track;
  let segments: readonly (Interval & { job: JobId | typeof OTHERS })[] = track.segments;
  if (stolen) {
    const ofOthers = stolen.map((interval) => ({ ...interval, job: OTHERS }) as const);
    segments = [...segments, ...ofOthers].sort((a, b) => a.start - b.start);
  }
  if (excluded.length > 0)
    segments = segments.filter(
      ({ job }) => job === OTHERS || !pathOf(jobs[job]).some(({ id }) => excluded.includes(id)),
    );
  return columnOwnersOf(segments, ruler, track.to).map((id) => {
    if (id === undefined) return undefined;
    return { id, name: id === OTHERS ? OTHERS_SIGN : jobs[id].name };
  });
}

/** The jobs that a run starts with get no markers. */
export function markersOf(track: Track): ChangeMarker[] {
  const changes = track.changes.filter((change) => change.at > 0 && isWorthShowing(change));
  const names = namesIn(track);
  // A job that often sleeps has thousands of markers, so each name is shortened only once.
  const shortNames = new Map<EntityId, string>();
  return changes.map(({ at, kind, id }) => {
    const { name } = entityById(track, id);
    const shortName = shortNames.get(id) ?? truncateName(name, SHORT_NAME_WIDTH, names);
    shortNames.set(id, shortName);
    return { at, kind, id, name, shortName };
  });
}

/** With no markers their row can go to a job, but not while the clock runs, as the job's row would come and go. */
function markerRowOf(session: Session, track: Track): ChangeMarker[] | undefined {
  const markers = markersOf(track);
  return markers.length > 0 || isClockRunning(session) ? markers : undefined;
}

/** Says how long a column is. If the ms differ in width, it says so, as equal turns then look unequal. */
export function zoomRemark({ scale }: Ruler): string | undefined {
  if (scale > 1) return `${rounded(scale, scale < 1.1 ? 2 : 1)} ms a column`;
  const columns = Number(rounded(1 / scale));
  return Number.isInteger(columns) ? undefined : `${Math.floor(columns)} or ${Math.ceil(columns)} columns a ms`;
}
