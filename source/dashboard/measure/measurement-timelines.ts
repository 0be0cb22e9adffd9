// The two timelines of a measurement: a close-up of the present, and an overview of the whole run. A lane shows what
// one job did, and a strip shows which job had the CPU.
import { asJobId, type JobId } from '../../engine/ids.ts';
import type { Measurement } from '../../measure/measurement.ts';
import { stolenCells, trackWindow } from '../../measure/track-window.ts';
import { padEnd, spaces } from '../../text/width.ts';
import { OTHERS } from '../../timeline/colours.ts';
import { Lanes } from '../../timeline/lanes.ts';
import type { Ruler } from '../../timeline/ruler.ts';
import { AXIS_ROWS, cpuOwners, markersOf, OTHERS_SIGN, zoomRemark } from '../screens/charts/timeline-panel.ts';
import { gutterOf, policiesBesideModel, timelineRuler, wholeRunRuler } from '../screens/charts/visible-time.ts';
import type { FrameContext } from '../screens/frame-context.ts';
import type { Lane, OwnerStrip, Panel } from '../screens/scene.ts';
import { joinLines, legendEntry, muted, plain, strong } from '../screens/spans.ts';
import { visibleEntities } from '../state/entity-lists.ts';
import { policyLabels } from '../state/policy-names.ts';
import type { Session } from '../state/session.ts';

export const CURSOR_AND_AXIS_ROWS = 1 + AXIS_ROWS;

/** Without lanes, the close-up has a strip for each policy beside the model, one for the model and one for reality. */
export function closeUpMinRows(session: Session, measurement: Measurement): number {
  return CURSOR_AND_AXIS_ROWS + policiesBesideModel(session, measurement).length + 2;
}

/** Each job has a modelled and a real lane. If the jobs lost any time, that has one more lane. */
export function laneRows({ real }: Measurement, jobCount: number): number {
  return 2 * jobCount + (real.track.stolen?.length ? 1 : 0);
}

/** Who had the CPU around this instant: under the policies on screen, in the model, and in reality. */
export function closeUpPanel(frame: FrameContext, measurement: Measurement, rows: number): Panel {
  const { session } = frame;
  const ruler = timelineRuler(session);
  const labels = policyLabels(session);
  const policyStrips = policiesBesideModel(session, measurement).map((index) => ({
    label: [plain(labels[index])],
    owners: cpuOwners(session.experiment.histories[index].track(ruler.start), ruler),
  }));
  const measuredStrips = [measurement.model, measurement.real].map((run) => ({
    label: [strong(run.name)],
    owners: cpuOwners(trackWindow(run, ruler), ruler),
  }));
  const legendEntries = [legendEntry(OTHERS_SIGN, 'not our jobs'), legendEntry('_', 'idle')];
  const panel = stripsAndLanes(frame, measurement, ruler, [...policyStrips, ...measuredStrips], rows);
  return { title: 'Timelines', caption: joinLines(legendEntries, '  '), figureCaption: legendEntries[0], ...panel };
}

export function overviewPanel(frame: FrameContext, measurement: Measurement, rows: number): Panel {
  const { columns } = timelineRuler(frame.session);
  const ruler = wholeRunRuler(measurement.end, columns);
  return { title: 'The whole run', ...stripsAndLanes(frame, measurement, ruler, [], rows) };
}

/** The strips, and under them a pair of lanes for as many jobs as there is room for. */
function stripsAndLanes(
  frame: FrameContext,
  measurement: Measurement,
  ruler: Ruler,
  strips: readonly OwnerStrip[],
  rows: number,
): Omit<Panel, 'title'> {
  const { session } = frame;
  const jobs = visibleEntities(session);
  const maxJobs = Math.floor((rows - CURSOR_AND_AXIS_ROWS - strips.length - laneRows(measurement, 0)) / 2);
  const ids = maxJobs > 0 ? frame.chooseRows(jobs, maxJobs).shown.map(({ id }) => asJobId(id)) : [];
  const gutter = gutterOf(session);
  const lanes = ids.length > 0 ? [...strips, ...pairedLanes(frame, measurement, ids, ruler)] : strips;
  const markers = markersOf(trackWindow(measurement.real, ruler));
  const remarks = [zoomRemark(ruler)];
  if (ids.length > 0 && ids.length < jobs.length) remarks.push(`${ids.length} of ${jobs.length} jobs in lanes`);
  return {
    subtitle: remarks.filter(Boolean).join(', '),
    rows,
    body: { kind: 'timeline', gutter, ruler, lanes, hasAxis: true, markers, cursor: session.now },
  };
}

function pairedLanes(frame: FrameContext, { model, real }: Measurement, ids: readonly JobId[], ruler: Ruler): Lane[] {
  const realTrack = trackWindow(real, ruler);
  const modelLanes = new Lanes(trackWindow(model, ruler), ids, ruler);
  const realLanes = new Lanes(realTrack, ids, ruler);
  const nameWidth = gutterOf(frame.session) - ' model '.length;
  const pairs = ids.flatMap((id) => {
    // The track has each job's final state, but a job that ends later must not be shown as ended.
    const name = frame.colouredName({ ...realTrack.jobs[id], state: 'runnable' }, nameWidth);
    const paddedName = { ...name, text: padEnd(name.text, nameWidth) };
    return [
      { label: [paddedName, muted(` ${model.name}`)], id, cells: modelLanes.cells(id) },
      { label: [muted(`${spaces(nameWidth)} ${real.name}`)], id, cells: realLanes.cells(id) },
    ];
  });
  const others: Lane = { label: [muted('others')], id: OTHERS, cells: stolenCells(realTrack, ruler) };
  return real.track.stolen?.length ? [...pairs, others] : pairs;
}
