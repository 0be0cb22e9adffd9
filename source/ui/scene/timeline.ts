import { worstUnfairness } from '../../engine/measures.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { holdersOf, Lanes, type Ruler } from '../../run/lanes.ts';
import type { Track } from '../../run/track.ts';
import { fixed, grouped } from '../../text/numbers.ts';
import { jobName, muted, plain, strong } from './lines.ts';
import type { Look } from './look.ts';
import { gutterOf, policyLabels, timelineRuler } from './rulers.ts';
import { foldName } from './table.ts';
import type { Flag, Holders, Lane, Line, Panel, Strip } from './types.ts';

/** The rows below the lanes: the axis and the marks. */
export const AXIS_ROWS = 2;

export function costs(run: Simulation): Line {
  const { switches } = run.ledger;
  const words = ` switch${switches === 1 ? '' : 'es'} · worst unfairness `;
  return [plain(grouped(switches)), muted(words), plain(`${fixed(worstUnfairness(run))} ms`)];
}

export function flagsOf({ marks, jobs }: Track): Flag[] {
  return marks.filter(({ at }) => at > 0).map(({ at, kind, job }) => ({ at, kind, job, name: jobs[job].name }));
}

function holders({ jobs, to, segments }: Track, ruler: Ruler, without: readonly number[] = []): Holders {
  return holdersOf(
    segments.filter(({ job }) => !without.includes(job)),
    ruler,
    to,
  ).map((id) => (id === undefined ? id : { id, name: jobs[id].name }));
}

function scaleNote({ scale }: Ruler): string | undefined {
  return scale > 1 ? `${scale} ms a column` : undefined;
}

export function timeline(look: Look, rows: number): Panel {
  const { session, run } = look;
  const [gutter, ruler] = [gutterOf(session), timelineRuler(session)];
  const track = session.history.track(ruler.start);
  const { shown, hidden } = look.rowsFor(run.jobs, rows - 1 - AXIS_ROWS);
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
    caption: costs(run),
    rows,
    body: { kind: 'timeline', gutter, ruler, lanes, flags: flagsOf(track) },
  };
}

/** One strip to each policy, on one time axis. The marks are those of the policy in focus. */
export function compareTimeline({ session }: Look, rows: number): Panel {
  const ruler = timelineRuler(session);
  const tracks = session.experiment.histories.map((history) => history.track(ruler.start));
  const strips = policyLabels(session).map((name, index) => ({
    label: [index === session.focus ? strong(`▶ ${name}`) : plain(`  ${name}`)],
    holders: holders(tracks[index], ruler),
  }));
  const blank = { label: [], holders: [] };
  const isSpaced = rows >= 2 * strips.length - 1 + AXIS_ROWS;
  const lanes = isSpaced ? strips.flatMap((strip) => [blank, strip]).slice(1) : strips;
  return {
    title: 'Timelines',
    subtitle: scaleNote(ruler),
    rows,
    body: { kind: 'timeline', gutter: gutterOf(session), ruler, lanes, flags: flagsOf(tracks[session.focus]) },
  };
}
