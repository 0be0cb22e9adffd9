import { hasLimit, memberOf, pathOf, wasEverThrottled } from '../../engine/group.ts';
import type { Job } from '../../engine/job.ts';
import { isNews } from '../../engine/mark.ts';
import { worstUnfairness } from '../../engine/measures.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { holdersOf, Lanes, type Ruler } from '../../run/lanes.ts';
import { windowOf } from '../../run/real/views.ts';
import type { Track, TrackJob } from '../../run/track.ts';
import { BLOCK, THROTTLED } from '../../text/glyphs.ts';
import { fixed, grouped } from '../../text/numbers.ts';
import { OTHERS } from '../../text/palette.ts';
import { isOpen, visibleJobs } from '../job-lists.ts';
import type { Session } from '../session.ts';
import { alert, jobName, joined, legend, muted, plain, strong } from './lines.ts';
import type { Look } from './look.ts';
import { gutterOf, policyLabels, timelineRuler } from './rulers.ts';
import { foldName } from './table.ts';
import type { Flag, Holders, Lane, Line, Panel, Strip } from './types.ts';

/** The rows below the lanes: the axis and the marks. */
export const AXIS_ROWS = 2;
export const OTHERS_SIGN = '?';
const KEY_AND_COSTS_FROM = 130;

export function costs(run: Simulation): Line {
  const { switches } = run.ledger;
  const words = ` switch${switches === 1 ? '' : 'es'} · worst unfairness `;
  return [plain(grouped(switches)), muted(words), plain(`${fixed(worstUnfairness(run))} ms`)];
}

export function flagsOf(track: Track): Flag[] {
  const news = track.marks.filter((mark) => mark.at > 0 && isNews(mark));
  return news.map(({ at, kind, job }) => ({ at, kind, job, name: memberOf(track, job).name }));
}

/** An open group's lane would only add up those of its members. */
export function lanedJobs(session: Session): readonly Job[] {
  const rows = visibleJobs(session);
  return session.run.groups.length > 0 ? rows.filter((_, index) => !isOpen(rows, index)) : rows;
}

export function holders(
  { jobs, to, segments: own, stolen }: Track,
  ruler: Ruler,
  without: readonly number[] = [],
): Holders {
  const segments = stolen ? [...own, ...stolen].sort((a, b) => a.start - b.start) : own;
  const isLeftOut = (job: number): boolean => pathOf<TrackJob>(jobs[job]).some(({ id }) => without.includes(id));
  return holdersOf(without.length > 0 ? segments.filter(({ job }) => !isLeftOut(job)) : segments, ruler, to).map(
    (id) => (id === undefined ? id : { id, name: id === OTHERS ? OTHERS_SIGN : jobs[id].name }),
  );
}

export function scaleNote({ scale }: Ruler): string | undefined {
  return scale > 1 ? `${scale} ms a column` : undefined;
}

/** With a quota there are three ways not to run, and telling them apart matters more than the costs. */
function captionOf({ run, width }: Look): Line {
  if (!run.groups.some((group) => hasLimit(group) || wasEverThrottled(group))) return costs(run);
  const key = legend([
    [BLOCK, 'runs'],
    [THROTTLED, 'throttled'],
    ['·', 'waits'],
    ['z', 'sleeps'],
    ['_', 'idle'],
  ]);
  return joined(width >= KEY_AND_COSTS_FROM ? [...key, [plain('  '), ...costs(run)]] : key, '  ');
}

/** The rows that a timeline gives to a measurement which is open, but does not have the screen. */
export function realRows({ measured, dialog }: Session): number {
  // What really ran next would be a hint for a guess.
  return Number(measured !== undefined && !measured.isClosed && dialog?.kind !== 'guess');
}

/** That row, and what must be said of it. */
function realStrip(session: Session, ruler: Ruler, indent = ''): { strips: Strip[]; caption?: Line } {
  const { measured, experiment, now } = session;
  if (!measured || realRows(session) === 0) return { strips: [] };
  const { real, end } = measured.measurement;
  const track = windowOf(real, ruler);
  const strip = { label: [muted(indent + real.name)], holders: ruler.start < track.to ? holders(track, ruler) : [] };
  if (measured.isStale(experiment.scenario))
    return { strips: [strip], caption: [alert('real is stale'), muted(': the jobs have changed · m measures')] };
  return { strips: [strip], caption: now > end ? [muted(`real ends at ${grouped(end)} ms · m shows it`)] : undefined };
}

export function timeline(look: Look, rows: number): Panel {
  const { session } = look;
  const [gutter, ruler] = [gutterOf(session), timelineRuler(session)];
  const track = session.history.track(ruler.start);
  const { shown, hidden } = look.rowsFor(lanedJobs(session), rows - 1 - AXIS_ROWS - realRows(session));
  const real = realStrip(session, ruler);
  const ids = shown.map(({ id }) => id);
  const all = new Lanes(ids, ruler).add(track);
  const lanes: (Lane | Strip)[] = [
    { label: [muted('cpu')], holders: holders(track, ruler) },
    ...shown.map((job) => ({ label: [jobName(job, gutter - 1)], job: job.id, cells: all.cells(job.id) })),
  ];
  if (hidden.length > 0)
    lanes.push({ label: [muted(foldName(hidden))], holders: holders(track, ruler, ids), isPartial: true });
  return {
    title: 'Timeline',
    subtitle: scaleNote(ruler),
    caption: real.caption ?? captionOf(look),
    figureCaption: real.caption?.slice(0, 1) ?? costs(look.run),
    rows,
    body: { kind: 'timeline', gutter, ruler, lanes: [...lanes, ...real.strips], flags: flagsOf(track) },
  };
}

/** One strip to each policy, on one time axis. The marks are those of the policy in focus. */
export function compareTimeline({ session }: Look, rows: number): Panel {
  const ruler = timelineRuler(session);
  const tracks = session.experiment.histories.map((history) => history.track(ruler.start));
  const real = realStrip(session, ruler, '  ');
  const simulated = policyLabels(session).map((name, index) => ({
    label: [index === session.focus ? strong(`▶ ${name}`) : plain(`  ${name}`)],
    holders: holders(tracks[index], ruler),
  }));
  const strips = [...simulated, ...real.strips];
  const blank = { label: [], holders: [] };
  const isSpaced = rows >= 2 * strips.length - 1 + AXIS_ROWS;
  const lanes = isSpaced ? strips.flatMap((strip) => [blank, strip]).slice(1) : strips;
  return {
    title: 'Timelines',
    caption: real.caption,
    subtitle: scaleNote(ruler),
    rows,
    body: { kind: 'timeline', gutter: gutterOf(session), ruler, lanes, flags: flagsOf(tracks[session.focus]) },
  };
}
