import type { Entity } from '../../engine/entity.ts';
import { isWorthShowing } from '../../engine/entity-change.ts';
import { hasLimit, pathOf, wasEverThrottled } from '../../engine/groups/hierarchy.ts';
import { type EntityId, entityById, type JobId } from '../../engine/ids.ts';
import { worstUnfairness } from '../../engine/metrics/metrics.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { trackWindow } from '../../measure/track-window.ts';
import { BLOCK, THROTTLED_GLYPH } from '../../text/glyphs.ts';
import { fixedPoint, withCommas } from '../../text/numbers.ts';
import { OTHERS } from '../../timeline/colours.ts';
import { columnOwnersOf, Lanes, type Ruler } from '../../timeline/lanes.ts';
import type { Interval } from '../../timeline/segment.ts';
import type { Track } from '../../timeline/track.ts';
import { isExpandedAt, visibleEntities } from '../state/entity-lists.ts';
import type { Session } from '../state/session.ts';
import type { FrameContext } from './frame-context.ts';
import { alert, jobName, joined, legend, muted, plain, strong } from './lines.ts';
import { gutterOf, policyLabels, timelineRuler } from './rulers.ts';
import type { ChangeMarker, ColumnOwners, Lane, Line, OwnerStrip, Panel } from './scene.ts';
import { foldName } from './table.ts';

/** The rows below the lanes: the axis and the marks. */
export const AXIS_ROWS = 2;
export const OTHERS_SIGN = '?';
const KEY_AND_COSTS_FROM = 130;

export function costs(run: Simulation): Line {
  const { switches } = run.accounting;
  const words = ` switch${switches === 1 ? '' : 'es'} · worst unfairness `;
  return [plain(withCommas(switches)), muted(words), plain(`${fixedPoint(worstUnfairness(run))} ms`)];
}

export function flagsOf(track: Track): ChangeMarker[] {
  const news = track.changes.filter((mark) => mark.at > 0 && isWorthShowing(mark));
  return news.map(({ at, kind, id }) => ({ at, kind, id, name: entityById(track, id).name }));
}

/** An open group's lane would only add up those of its members. */
export function lanedJobs(session: Session): readonly Entity[] {
  const rows = visibleEntities(session);
  return session.run.groups.length > 0 ? rows.filter((_, index) => !isExpandedAt(rows, index)) : rows;
}

export function holders(
  { jobs, to, segments: own, stolen }: Track,
  ruler: Ruler,
  without: readonly EntityId[] = [],
): ColumnOwners {
  const others = stolen?.map((interval) => ({ ...interval, job: OTHERS }) as const);
  const segments: readonly (Interval & { job: JobId | typeof OTHERS })[] = others
    ? [...own, ...others].sort((a, b) => a.start - b.start)
    : own;
  const isLeftOut = (job: JobId | typeof OTHERS): boolean =>
    job !== OTHERS && pathOf(jobs[job]).some(({ id }) => without.includes(id));
  return columnOwnersOf(without.length > 0 ? segments.filter(({ job }) => !isLeftOut(job)) : segments, ruler, to).map(
    (id) => (id === undefined ? id : { id, name: id === OTHERS ? OTHERS_SIGN : jobs[id].name }),
  );
}

export function scaleNote({ scale }: Ruler): string | undefined {
  return scale > 1 ? `${scale} ms a column` : undefined;
}

/** With a quota there are three ways not to run, and telling them apart matters more than the costs. */
function captionOf({ run, width }: FrameContext): Line {
  if (!run.cpu.groupEntities.some((group) => hasLimit(group) || wasEverThrottled(group))) return costs(run);
  const key = legend([
    [BLOCK, 'runs'],
    [THROTTLED_GLYPH, 'throttled'],
    ['·', 'waits'],
    ['z', 'sleeps'],
    ['_', 'idle'],
  ]);
  return joined(width >= KEY_AND_COSTS_FROM ? [...key, [plain('  '), ...costs(run)]] : key, '  ');
}

/** The rows that a timeline gives to a measurement which is open, but does not have the screen. */
export function realRows({ measurements, screen }: Session): number {
  const { result } = measurements;
  // What really ran next would be a hint for a guess.
  return Number(result !== undefined && !result.isClosed && screen.kind !== 'guess');
}

/** That row, and what must be said of it. */
function realStrip(session: Session, ruler: Ruler, indent = ''): { strips: OwnerStrip[]; caption?: Line } {
  const { experiment, now } = session;
  const { result } = session.measurements;
  if (!result || realRows(session) === 0) return { strips: [] };
  const { real, end } = result.measurement;
  const track = trackWindow(real, ruler);
  const strip = { label: [muted(indent + real.name)], owners: ruler.start < track.to ? holders(track, ruler) : [] };
  if (result.isStale(experiment.scenario))
    return { strips: [strip], caption: [alert('real is stale'), muted(': the jobs have changed · m measures')] };
  return {
    strips: [strip],
    caption: now > end ? [muted(`real ends at ${withCommas(end)} ms · m shows it`)] : undefined,
  };
}

export function timeline(look: FrameContext, rows: number): Panel {
  const { session } = look;
  const [gutter, ruler] = [gutterOf(session), timelineRuler(session)];
  const track = session.policyChoice.history.track(ruler.start);
  const { shown, hidden } = look.rowsFor(lanedJobs(session), rows - 1 - AXIS_ROWS - realRows(session));
  const real = realStrip(session, ruler);
  const ids = shown.map(({ id }) => id);
  const all = new Lanes(ids, ruler).add(track);
  const lanes: (Lane | OwnerStrip)[] = [
    { label: [muted('cpu')], owners: holders(track, ruler) },
    ...shown.map((job) => ({ label: [jobName(job, gutter - 1)], id: job.id, cells: all.cells(job.id) })),
  ];
  if (hidden.length > 0)
    lanes.push({ label: [muted(foldName(hidden))], owners: holders(track, ruler, ids), isPartial: true });
  return {
    title: 'Timeline',
    subtitle: scaleNote(ruler),
    caption: real.caption ?? captionOf(look),
    figureCaption: real.caption?.slice(0, 1) ?? costs(look.run),
    rows,
    body: { kind: 'timeline', gutter, ruler, lanes: [...lanes, ...real.strips], markers: flagsOf(track) },
  };
}

/** One strip to each policy, on one time axis. The marks are those of the policy in focus. */
export function compareTimeline({ session }: FrameContext, rows: number): Panel {
  const ruler = timelineRuler(session);
  const tracks = session.experiment.histories.map((history) => history.track(ruler.start));
  const real = realStrip(session, ruler, '  ');
  const simulated = policyLabels(session).map((name, index) => ({
    label: [index === session.policyChoice.focus ? strong(`▶ ${name}`) : plain(`  ${name}`)],
    owners: holders(tracks[index], ruler),
  }));
  const strips = [...simulated, ...real.strips];
  const blank = { label: [], owners: [] };
  const isSpaced = rows >= 2 * strips.length - 1 + AXIS_ROWS;
  const lanes = isSpaced ? strips.flatMap((strip) => [blank, strip]).slice(1) : strips;
  return {
    title: 'Timelines',
    caption: real.caption,
    subtitle: scaleNote(ruler),
    rows,
    body: {
      kind: 'timeline',
      gutter: gutterOf(session),
      ruler,
      lanes,
      markers: flagsOf(tracks[session.policyChoice.focus]),
    },
  };
}
