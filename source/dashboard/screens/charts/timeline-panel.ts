// The timelines of one run and of a comparison. A lane shows what one entity did, and a strip shows who had the CPU.

import { type Entity, isJob } from '../../../engine/entity.ts';
import { isWorthShowing } from '../../../engine/entity-change.ts';
import { hasLimit, pathOf, wasEverThrottled } from '../../../engine/groups/hierarchy.ts';
import { type EntityId, entityById, type JobId } from '../../../engine/ids.ts';
import { worstUnfairness } from '../../../engine/metrics/metrics.ts';
import type { Simulation } from '../../../engine/simulation.ts';
import { trackWindow } from '../../../measure/track-window.ts';
import { HALF_BLOCK, THROTTLED_GLYPH } from '../../../text/glyphs.ts';
import { namesIn, truncateName } from '../../../text/names.ts';
import { fixedPoint, rounded, withCommas } from '../../../text/numbers.ts';
import { padEnd } from '../../../text/width.ts';
import { OTHERS } from '../../../timeline/colours.ts';
import { FEW_CPUS, rowsForCpus } from '../../../timeline/cpu-rows.ts';
import { columnOwnersOf, type LaneCell, Lanes } from '../../../timeline/lanes.ts';
import type { Ruler } from '../../../timeline/ruler.ts';
import type { Interval } from '../../../timeline/segment.ts';
import type { Track } from '../../../timeline/track.ts';
import { isExpandedAt, visibleEntities } from '../../state/entity-lists.ts';
import { isClockRunning } from '../../state/playback.ts';
import { policyLabels } from '../../state/policy-names.ts';
import type { Session } from '../../state/session.ts';
import type { FrameContext } from '../frame-context.ts';
import { shownKindOf } from '../prose/events-and-log.ts';
import type { ChangeMarker, ColumnOwners, Lane, Line, OwnerStrip, Panel } from '../scene.ts';
import { alert, joinLines, legendEntry, muted, plain, strong } from '../spans.ts';
import { hiddenCountLabel } from '../tables/table-cells.ts';
import { cpuStrips } from './strips-of-cpus.ts';
import { cpuLabelWidth, gutterOf, timelineRuler } from './visible-time.ts';

/** The rows under the lanes: the time axis and the markers. */
export const AXIS_ROWS = 2;
/** In a measurement's strip, this stands for the time that our jobs lost, to whatever cause. */
export const OTHERS_SIGN = '?';
const SHORT_NAME_WIDTH = 12;
/** This many CPUs get their strips before any job gets a lane. */
export const STRIPS_BEFORE_LANES = 8;
/** From this width on, the caption has both the legend and the run's totals. */
const WIDTH_FOR_LEGEND_AND_TOTALS = 130;

/** The rows that are neither lanes nor the strips of CPUs: perhaps a measured strip, and the axis. */
export function timelineFixedRows(session: Session): number {
  return measuredStripRows(session) + AXIS_ROWS;
}

/** The rows for the strips of several CPUs, if no more than `max` are wanted. One CPU has one. */
export function stripRows({ run }: Session, max: number): number {
  return Math.min(rowsForCpus(run), max);
}

/** An unfolded group has no lane, because the lane would only add up the lanes of its members. */
export function entitiesWithLanes(session: Session): readonly Entity[] {
  const entities = visibleEntities(session);
  return session.run.groups.length > 0 ? entities.filter((_, index) => !isExpandedAt(entities, index)) : entities;
}

export function timelinePanel(frame: FrameContext, rows: number): Panel {
  const { session, run } = frame;
  const ruler = timelineRuler(session);
  const track = session.policyChoice.history.track(ruler.start);
  const markers = markerRowOf(session, track);
  const fixedRows = timelineFixedRows(session) - (markers ? 0 : 1);
  const lanes =
    run.cpus.length > 1
      ? lanesOfCpus(frame, track, ruler, rows - timelineFixedRows(session))
      : lanesOfOneCpu(frame, track, ruler, rows - fixedRows);
  const measured = measuredStrip(session, ruler);
  if (measured) lanes.push(measured.strip);
  const wantedStrips = stripRows(session, STRIPS_BEFORE_LANES);
  const usedRows = lanes.length - measuredStripRows(session);
  return {
    title: 'Timeline',
    subtitle: zoomRemark(ruler),
    caption: measured?.caveat ?? captionOf(frame, lanes),
    // A figure leaves out the end of a caveat, which is about keys.
    figureCaption: measured?.caveat?.slice(0, 1) ?? switchesAndUnfairness(frame.run),
    rows,
    wantedRows:
      run.cpus.length > 1
        ? timelineFixedRows(session) + Math.max(usedRows, wantedStrips)
        : fixedRows + 1 + entitiesWithLanes(session).length,
    body: { kind: 'timeline', gutter: gutterOf(session), ruler, lanes, hasAxis: true, markers },
  };
}

/** The CPU's strip, a lane for each entity that has room, and a strip for the rest. */
function lanesOfOneCpu(frame: FrameContext, track: Track, ruler: Ruler, rows: number): (Lane | OwnerStrip)[] {
  const { shown, hidden } = frame.fitRows(entitiesWithLanes(frame.session), rows - 1);
  const owners = cpuOwners(track, ruler);
  const hasLongTurns = ruler.scale > 1 && 2 * ruler.scale <= (frame.session.experiment.preview?.shortestTurn ?? 0);
  const lanes = entityLanes(frame, track, ruler, shown).map((lane, row) =>
    hasLongTurns && isJob(shown[row])
      ? { ...lane, roundedCells: inWholeColumns(lane.cells, shown[row].id, owners) }
      : lane,
  );
  const strip = { label: [muted('cpu')], owners };
  if (hidden.length === 0) return [strip, ...lanes];
  const ids = shown.map(({ id }) => id);
  return [
    strip,
    ...lanes,
    { label: [muted(hiddenCountLabel(hidden))], owners: cpuOwners(track, ruler, ids), isPartial: true },
  ];
}

/** The strips say who ran, so the lanes, which add who waited, are shown only if there is room for all of them. */
function lanesOfCpus(frame: FrameContext, track: Track, ruler: Ruler, rows: number): (Lane | OwnerStrip)[] {
  const entities = entitiesWithLanes(frame.session);
  const hasLanes = rows >= stripRows(frame.session, STRIPS_BEFORE_LANES) + entities.length;
  const strips = cpuStrips(track, ruler, {
    maxRows: hasLanes ? rows - entities.length : rows,
    keep: frame.cpu.id,
    labelOf: (numbers) => [muted(`cpu ${numbers}`)],
  });
  return hasLanes ? [...strips, ...entityLanes(frame, track, ruler, entities)] : strips;
}

function entityLanes(frame: FrameContext, track: Track, ruler: Ruler, entities: readonly Entity[]): Lane[] {
  const lanes = new Lanes(
    track,
    entities.map(({ id }) => id),
    ruler,
  );
  const width = gutterOf(frame.session) - 1;
  return entities.map((entity) => ({
    label: [frame.colouredName(entity, width)],
    id: entity.id,
    cells: lanes.cells(entity.id),
  }));
}

/** Long turns are clearer with straight edges, so a column in which two turns meet goes to the job in the strip. */
function inWholeColumns(cells: readonly LaneCell[], id: EntityId, owners: ColumnOwners): LaneCell[] {
  return cells.map((cell, column) => {
    if (owners[column]?.id === id) return { ...cell, share: 1 };
    // A job that loses the last column of its turn is shown as it is after the turn.
    const { state } = (cell.share > 0 && owners[column - 1]?.id === id && cells[column + 1]) || cell;
    return { ...cell, share: 0, state };
  });
}

/** With a quota there are three ways not to run, and a legend that tells them apart matters more than the totals. */
function captionOf({ run, width }: FrameContext, lanes: readonly (Lane | OwnerStrip)[]): Line {
  const hasQuota = run.groupEntities.some((group) => hasLimit(group) || wasEverThrottled(group));
  const sharesRows = lanes.some((lane) => 'cells' in lane && lane.isShared);
  if (!hasQuota && !sharesRows) return switchesAndUnfairness(run);
  const hasLanes = lanes.some((lane) => 'cells' in lane && !lane.isShared);
  const parts = [
    sharesRows ? legendEntry(HALF_BLOCK, 'part in use') : [],
    hasQuota ? legendEntry(THROTTLED_GLYPH, 'throttled') : [],
    ...(hasLanes ? [legendEntry('·', 'waits'), legendEntry('z', 'sleeps')] : []),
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

/** In a comparison, the CPUs that can have a job get a strip each if there is room. If not, they all share one. */
export function stripsPerPolicy({ session, run, height }: FrameContext): number {
  const wanted = Math.min(run.cpus.length, run.jobs.length);
  const room = Math.floor(Math.max(STRIPS_BEFORE_LANES, height / 3) / session.policies.length);
  return room >= Math.min(wanted, FEW_CPUS) ? Math.min(wanted, room) : 1;
}

/** A strip for each policy and CPU, on one time axis. The markers are those of the policy in focus. */
export function comparisonTimelinePanel(frame: FrameContext, rows: number): Panel {
  const { session, run } = frame;
  const { focus } = session.policyChoice;
  const ruler = timelineRuler(session);
  const tracks = session.experiment.histories.map((history) => history.track(ruler.start));
  const markers = markerRowOf(session, tracks[focus]);
  const sparedRows = markers ? 0 : 1;
  const names = policyLabels(session).map((name, index) =>
    index === focus ? strong(`▶ ${name}`) : plain(`  ${name}`),
  );
  const numbersColumn = gutterOf(session) - 1 - cpuLabelWidth(run.cpus.length);
  const sections = tracks.map((track, policy): (Lane | OwnerStrip)[] => {
    if (track.cpus === 1) return [{ label: [names[policy]], owners: cpuOwners(track, ruler) }];
    const labelOf = (numbers: string, index: number): Line => [
      { ...names[policy], text: padEnd(index === 0 ? names[policy].text : '', numbersColumn) },
      muted(numbers),
    ];
    return cpuStrips(track, ruler, { maxRows: stripsPerPolicy(frame), omitsIdle: true, labelOf });
  });
  const measured = measuredStrip(session, ruler, '  ');
  if (measured) sections.push([measured.strip]);
  const blank = { label: [], owners: [] };
  const spaced = sections.flatMap((section) => [blank, ...section]).slice(1);
  const lanes = rows >= spaced.length + AXIS_ROWS - sparedRows ? spaced : sections.flat();
  return {
    title: 'Timelines',
    caption:
      measured?.caveat ??
      (lanes.some((lane) => 'cells' in lane) ? legendEntry(HALF_BLOCK, 'part of the CPUs in use') : undefined),
    subtitle: [run.cpus.length > 1 && 'by CPU', zoomRemark(ruler)].filter(Boolean).join(', ') || undefined,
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
  return changes.map((change) => {
    const { at, id, cpu } = change;
    const { name } = entityById(track, id);
    const shortName = shortNames.get(id) ?? truncateName(name, SHORT_NAME_WIDTH, names);
    shortNames.set(id, shortName);
    return { at, kind: shownKindOf(change), id, cpu, name, shortName };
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
