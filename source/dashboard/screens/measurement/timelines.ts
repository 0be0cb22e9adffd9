import { asJobId } from '../../../engine/ids.ts';
import type { Measurement } from '../../../measure/measurement.ts';
import { stolenCells, windowOf } from '../../../measure/track-window.ts';
import { padEnd, spaces } from '../../../text/width.ts';
import { OTHERS } from '../../../timeline/colours.ts';
import { Lanes, type Ruler } from '../../../timeline/lanes.ts';
import { visibleJobs } from '../../state/job-lists.ts';
import type { Session } from '../../state/session.ts';
import type { FrameContext } from '../frame-context.ts';
import { jobName, joined, legend, muted, plain, strong } from '../lines.ts';
import { besideMeasurement, gutterOf, policyLabels, timelineRuler } from '../rulers.ts';
import type { Lane, Panel, Strip } from '../scene.ts';
import { AXIS_ROWS, flagsOf, holders, OTHERS_SIGN, scaleNote } from '../timeline.ts';

/** The cursor and the axis. */
export const OVERVIEW_CHROME = 1 + AXIS_ROWS;

/** Those, and a strip to each run. */
export function closeUpChrome(session: Session): number {
  return OVERVIEW_CHROME + besideMeasurement(session).length + 2;
}

/** The rows that lanes for so many jobs take, on both sides, with one for the time that others took. */
export function laneRows({ real }: Measurement, jobs: number): number {
  return 2 * jobs + Number(Boolean(real.track.stolen?.length));
}

/** Who had the CPU around this instant: under the policies on screen, in the model, and really. */
export function closeUpPanel(look: FrameContext, measurement: Measurement, rows: number): Panel {
  const { session } = look;
  const ruler = timelineRuler(session);
  const labels = policyLabels(session);
  const simulated = besideMeasurement(session).map((index) => ({
    label: [plain(labels[index])],
    holders: holders(session.experiment.histories[index].track(ruler.start), ruler),
  }));
  const sides = [measurement.model, measurement.real].map((side) => ({
    label: [strong(side.name)],
    holders: holders(windowOf(side, ruler), ruler),
  }));
  const key = legend([
    [OTHERS_SIGN, 'other processes'],
    ['_', 'idle'],
  ]);
  const panel = panelOf(look, measurement, ruler, [...simulated, ...sides], rows);
  return { title: 'Timelines', caption: joined(key, '  '), figureCaption: key[0], ...panel };
}

export function overviewPanel(look: FrameContext, measurement: Measurement, rows: number): Panel {
  const { columns } = timelineRuler(look.session);
  const scale = Math.ceil((measurement.end + 1) / columns);
  return { title: 'The whole run', ...panelOf(look, measurement, { start: 0, columns, scale }, [], rows) };
}

/** Some strips, and under them a pair of lanes for as many jobs as there is room for. */
function panelOf(
  look: FrameContext,
  measurement: Measurement,
  ruler: Ruler,
  strips: readonly Strip[],
  rows: number,
): Omit<Panel, 'title'> {
  const { session } = look;
  const jobs = visibleJobs(session);
  const room = Math.floor((rows - OVERVIEW_CHROME - strips.length - laneRows(measurement, 0)) / 2);
  const ids = room > 0 ? look.excerpt(jobs, room).shown.map(({ id }) => asJobId(id)) : [];
  const gutter = gutterOf(session);
  const lanes = ids.length > 0 ? [...strips, ...pairedLanes(measurement, ids, ruler, gutter)] : strips;
  const flags = flagsOf(windowOf(measurement.real, ruler));
  const notes = [
    scaleNote(ruler),
    ids.length > 0 && ids.length < jobs.length && `${ids.length} of ${jobs.length} jobs in lanes`,
  ];
  return {
    subtitle: notes.filter(Boolean).join(', '),
    rows,
    body: { kind: 'timeline', gutter, ruler, lanes, flags, cursor: session.now },
  };
}

function pairedLanes({ model, real }: Measurement, ids: readonly number[], ruler: Ruler, gutter: number): Lane[] {
  const [simulated, recorded] = [model, real].map((side) => windowOf(side, ruler));
  const [upper, lower] = [simulated, recorded].map((track) => new Lanes(ids, ruler).add(track));
  const room = gutter - ' model '.length;
  const pairs = ids.flatMap((id) => {
    // A job that ends later has not ended yet.
    const name = jobName({ ...recorded.jobs[id], state: 'runnable' }, room);
    return [
      { label: [{ ...name, text: padEnd(name.text, room) }, muted(` ${model.name}`)], job: id, cells: upper.cells(id) },
      { label: [muted(`${spaces(room)} ${real.name}`)], job: id, cells: lower.cells(id) },
    ];
  });
  const others: Lane = { label: [muted('others')], job: OTHERS, cells: stolenCells(recorded, ruler) };
  return real.track.stolen?.length ? [...pairs, others] : pairs;
}
