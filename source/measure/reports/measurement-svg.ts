import type { JobId } from '../../engine/ids.ts';
import { drawSlide, type Plate, type PlateRow, rowLabel } from '../../reports/slide.ts';
import { cellOf } from '../../text/column.ts';
import { plural } from '../../text/words.ts';
import { firstWhere } from '../../timeline/binary-search.ts';
import { colourOf, OTHERS } from '../../timeline/colours.ts';
import { type LaneCell, Lanes, type Ruler } from '../../timeline/lanes.ts';
import { stateOverTime } from '../../timeline/states.ts';
import type { Track } from '../../timeline/track.ts';
import { FIGURE_COLUMNS } from '../figure-columns.ts';
import type { Measurement, Side } from '../measurement.ts';
import { stolenCells, windowOf } from '../track-window.ts';
import { verdictOf } from '../verdict.ts';
import { closeUp, drawnJobs, inOrderShown } from './measurement-layout.ts';

const MAX_LANES = 12;
/** Up to this many ms, each turn is drawn as it was. In a longer run a turn is thinner than a pixel. */
const EXACT_MS = 2500;
const COLUMNS = 1000;
/** The ms of the close-up, which a run of more than twice that gets. */
const CLOSE_UP = 200;

export function measurementSvg(measurement: Measurement): string {
  const { recording, end } = measurement;
  const { finding, caveats } = verdictOf(measurement);
  const plates = (ruler: Ruler): Plate[] => inOrderShown(measurement).map((side) => plateOf(measurement, side, ruler));
  const near = closeUp(measurement, CLOSE_UP);
  // The figures are of the whole run, and stand only beside that.
  const close = plates(near).map(({ label, rows }) => ({
    label,
    facts: 'close up',
    titles: [],
    rows: rows.map((row) => ({ ...row, figures: [] })),
  }));
  return drawSlide({
    title: recording.scenario.title ?? 'A kernel and its model',
    description: finding,
    sections: [
      { start: 0, end, plates: plates({ start: 0, scale: Math.ceil(end / COLUMNS), columns: COLUMNS }) },
      ...(end > 2 * CLOSE_UP ? [{ start: near.start, end: Math.min(end, near.start + CLOSE_UP), plates: close }] : []),
    ],
    footnote: caveats.join(' '),
  });
}

function plateOf(measurement: Measurement, side: Side, ruler: Ruler): Plate {
  const { real, model, recording } = measurement;
  const track = windowOf(side, ruler);
  const ids = drawnJobs(measurement, MAX_LANES);
  const lanes = track.to - track.from > EXACT_MS ? new Lanes(ids, ruler).add(track) : undefined;
  const rows: PlateRow[] = ids.map((id) => ({
    ...rowLabel(track.jobs[id]),
    colour: colourOf(id).hex,
    cells: lanes?.cells(id) ?? exactCells(track, id),
    figures: FIGURE_COLUMNS.map((column) => cellOf(column, side.figures[id])),
  }));
  if (side.track.stolen?.length) {
    const cells = lanes ? stolenCells(track, ruler) : exactCells(track, OTHERS);
    rows.push({ name: 'others', indent: 0, colour: colourOf(OTHERS).hex, cells, figures: [] });
  }
  const hidden = track.jobs.length - ids.length;
  const facts = [
    side === real && `Linux ${recording.kernel}`,
    side === model && track.label,
    hidden > 0 && `${plural(hidden, 'job')} not drawn`,
  ];
  return {
    label: side.name,
    facts: facts.filter(Boolean).join(' · '),
    titles: FIGURE_COLUMNS.map(({ title, shortTitle = title }) => shortTitle),
    rows,
  };
}

/** A cell to each stretch in which a job did one thing. */
function exactCells(track: Track, id: JobId | typeof OTHERS): LaneCell[] {
  const { from, to, stolen = [] } = track;
  const runs = id === OTHERS ? stolen : track.segments.filter(({ job }) => job === id);
  const changes = track.changes.flatMap(({ id: job, at }) => (job === id && at < to ? at : []));
  const edges = [...new Set([from, to, ...changes, ...runs.flatMap(({ start, end }) => [start, end])])];
  const stateAt = id === OTHERS ? () => 'pending' as const : stateOverTime(track, id);
  return edges
    .sort((a, b) => a - b)
    .slice(0, -1)
    .map((start, index) => {
      const next = runs[firstWhere(runs, ({ end }) => end > start)];
      return { start, end: edges[index + 1], share: Number(next?.start <= start), state: stateAt(start) };
    });
}
