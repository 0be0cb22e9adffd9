import { firstWhere } from '../../engine/binary-search.ts';
import type { JobId } from '../../engine/ids.ts';
import { labelWithKernel } from '../../policies/policy.ts';
import { drawSlide, rowLabel, type SlideRow, type SlideTimeline } from '../../reports/slide.ts';
import { cellOf } from '../../text/column.ts';
import { plural } from '../../text/words.ts';
import { colourOf, OTHERS } from '../../timeline/colours.ts';
import { stateOverTime } from '../../timeline/lane-state.ts';
import { type LaneCell, Lanes } from '../../timeline/lanes.ts';
import type { Ruler } from '../../timeline/ruler.ts';
import type { Track } from '../../timeline/track.ts';
import { COMPARED_COLUMNS } from '../compared-metrics.ts';
import type { ComparedRun, Measurement } from '../measurement.ts';
import { stolenCells, trackWindow } from '../track-window.ts';
import { verdictOf } from '../verdict.ts';
import { closeUpRuler, drawnJobIds, runsInOrderShown } from './measurement-layout.ts';

const MAX_LANES = 12;
/** Up to this many ms, each turn is drawn as it was. In a longer run a turn is thinner than a pixel. */
const MAX_EXACT_MS = 2500;
/** A longer run is summed into this many columns. */
const COLUMNS = 1000;
/** The ms that the close-up covers. Only a run of more than twice this length gets one. */
const CLOSE_UP_MS = 200;

/** A slide with the timelines of every run, one above the other, first whole and then close up. */
export function measurementSvg(measurement: Measurement): string {
  const { recording, end } = measurement;
  const { finding, caveats } = verdictOf(measurement);
  const drawRuns = (ruler: Ruler): SlideTimeline[] =>
    runsInOrderShown(measurement).map((run) => drawRun(measurement, run, ruler));
  const wholeRun = { start: 0, scale: Math.ceil(end / COLUMNS), columns: COLUMNS };
  const sections = [{ start: 0, end, timelines: drawRuns(wholeRun) }];
  if (end > 2 * CLOSE_UP_MS) {
    const ruler = closeUpRuler(measurement, CLOSE_UP_MS);
    const { start } = ruler;
    sections.push({ start, end: Math.min(end, start + CLOSE_UP_MS), timelines: drawRuns(ruler).map(asCloseUp) });
  }
  return drawSlide({
    title: recording.scenario.title ?? 'A kernel and its model',
    description: finding,
    sections,
    footnote: caveats.join(' '),
  });
}

/** The metrics are of the whole run, so they do not stand beside a close-up. */
function asCloseUp({ label, rows }: SlideTimeline): SlideTimeline {
  return { label, facts: 'close up', titles: [], rows: rows.map((row): SlideRow => ({ ...row, numbers: [] })) };
}

function drawRun(measurement: Measurement, run: ComparedRun, ruler: Ruler): SlideTimeline {
  const track = trackWindow(run, ruler);
  const ids = drawnJobIds(measurement, MAX_LANES);
  const summedLanes = track.to - track.from > MAX_EXACT_MS ? new Lanes(track, ids, ruler) : undefined;
  const rows = ids.map(
    (id): SlideRow => ({
      ...rowLabel(track.jobs[id], track),
      colour: colourOf(id).hex,
      cells: summedLanes?.cells(id) ?? exactCells(track, id),
      numbers: COMPARED_COLUMNS.map((column) => cellOf(column, run.metrics[id])),
    }),
  );
  if (run.track.stolen?.length) {
    const cells = summedLanes ? stolenCells(track, ruler) : exactCells(track, OTHERS);
    rows.push({ name: 'others', indent: 0, colour: colourOf(OTHERS).hex, cells, numbers: [] });
  }

  const facts: string[] = [];
  if (run === measurement.model) facts.push(labelWithKernel(track));
  else if (track.kernel) facts.push(`Linux ${track.kernel}`);
  const hiddenCount = track.jobs.length - ids.length;
  if (hiddenCount > 0) facts.push(`${plural(hiddenCount, 'job')} not drawn`);
  return {
    label: run.name,
    facts: facts.join(' · '),
    titles: COMPARED_COLUMNS.map(({ title, shortTitle = title }) => shortTitle),
    rows,
  };
}

/** One cell for each interval in which a job did one thing, however short or long. */
function exactCells(track: Track, id: JobId | typeof OTHERS): LaneCell[] {
  const { from, to, stolen = [] } = track;
  const segments = id === OTHERS ? stolen : track.segments.filter(({ job }) => job === id);
  const changeTimes = track.changes.filter((change) => change.id === id && change.at < to).map(({ at }) => at);
  const edges = [...new Set([from, to, ...changeTimes, ...segments.flatMap(({ start, end }) => [start, end])])];
  edges.sort((a, b) => a - b);
  // The others are never drawn as waiting or asleep, and a pending job's lane is blank.
  const stateAt = id === OTHERS ? () => 'pending' as const : stateOverTime(track, id);
  return edges.slice(0, -1).map((start, index) => {
    const segment = segments.at(firstWhere(segments, ({ end }) => end > start));
    const isRunning = segment !== undefined && segment.start <= start;
    return { start, end: edges[index + 1], share: isRunning ? 1 : 0, state: stateAt(start) };
  });
}
