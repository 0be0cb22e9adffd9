// Which entities a plot has lines for, the values along those lines, and the vertical scale that the values need.

import type { Entity } from '../../../engine/entity.ts';
import { pathOf } from '../../../engine/groups/hierarchy.ts';
import type { EntityId } from '../../../engine/ids.ts';
import type { RunQueue } from '../../../engine/run-queue.ts';
import { sampleCounters } from '../../../replay/counter-samples.ts';
import type { History } from '../../../replay/history.ts';
import {
  allDigits,
  compactNumber,
  dropFloatNoise,
  FLOAT_NOISE,
  multiplesBetween,
  roundNumberAtLeast,
} from '../../../text/numbers.ts';
import { columnOf, type Ruler } from '../../../timeline/lanes.ts';
import { owedOverTime } from '../../../timeline/owed.ts';
import type { PlotKind } from '../../state/view.ts';
import type { FrameContext } from '../frame-context.ts';
import type { ChartRange, ChartSeries } from '../scene.ts';

const MAX_LINES = 10;
/** A queue with more than `MAX_LINES` entities cannot be shown whole anyway, and fewer lines are easier to read. */
const LINES_OF_LONG_QUEUE = 6;
/** The scale of what is owed reaches at least this far each way, so that a fair run looks flat. */
const MIN_OWED_MS = 2;
const LABEL_WIDTH = 5;

/**
 * Only the counters of one queue can be compared. The plot shows the selection's queue or, if the selection is alone
 * there, the nearest queue above it that has more than one entity.
 */
export function plottedQueue({ session, run: { cpu } }: FrameContext): RunQueue {
  const queues = pathOf(session.selection.entity).map((entity) => cpu.queueOf(entity));
  return queues.findLast(({ entities }) => entities.length > 1) ?? queues[queues.length - 1];
}

export function plottedEntities(frame: FrameContext): readonly Entity[] {
  const { entities } = plottedQueue(frame);
  return frame.chooseRows(entities, entities.length > MAX_LINES ? LINES_OF_LONG_QUEUE : MAX_LINES).shown;
}

export function seriesOf(kind: PlotKind, history: History, ruler: Ruler, entities: readonly Entity[]): ChartSeries[] {
  if (kind === 'counters')
    return entities.map(({ id, name }) => ({ id, name, values: counterOverTime(history, ruler, id) }));
  const track = history.track(ruler.start);
  return entities.map(({ id, name }) => ({ id, name, values: owedOverTime(track, ruler, id) }));
}

/** An entity's counter at the start of each column. The last column has the counter's present value. */
function counterOverTime({ samples, simulation }: History, ruler: Ruler, id: EntityId): ChartSeries['values'] {
  const { now } = simulation;
  const current = sampleCounters(simulation, [id]).get(id);
  const counterAt = (time: number): number | undefined => (time === now ? current : samples.at(time)?.get(id));
  const past = Array.from({ length: columnOf(ruler, now) }, (_, column) => {
    // When the timeline is zoomed in, a column can start between two ticks. Its value is then interpolated.
    const time = ruler.start + column * ruler.scale;
    const before = counterAt(Math.floor(time));
    const after = counterAt(Math.ceil(time));
    return before === undefined || after === undefined ? before : before + (after - before) * (time % 1);
  });
  return [...past, current];
}

/** A range with round ends that holds all the values. It grows in steps, so that the plot is seldom redrawn whole. */
export function rangeOf(kind: PlotKind, series: readonly ChartSeries[]): ChartRange {
  const values = series.flatMap((line) => line.values.filter((value) => value !== undefined));
  if (kind === 'owed') values.push(-MIN_OWED_MS, MIN_OWED_MS);
  const min = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const max = values.reduce((a, b) => Math.max(a, b), min);
  // The range has about 5 units, and a flat line gets a unit of 1. Beyond 12 digits, a unit would be lost in rounding.
  const spread = Math.max(max - min > FLOAT_NOISE ? max - min : 5, 1e-11 * Math.abs(max));
  const unit = Math.max(values.every(Number.isInteger) ? 1 : 0, roundNumberAtLeast(spread / 5));
  const low = Math.floor(min / unit + FLOAT_NOISE) * unit;
  const high = Math.max(low + unit, Math.ceil(max / unit - FLOAT_NOISE) * unit);

  // Labels that are too wide are counted from `low`, with a + before them. If still too wide, they are divided too.
  const labelsFit = (base: number): boolean => {
    const width = base === 0 ? LABEL_WIDTH : LABEL_WIDTH - 1;
    return multiplesBetween(unit, low, high).every((value) => shortLabel(dropFloatNoise(value - base), width));
  };
  const base = labelsFit(0) || (low <= 0 && high >= 0) ? 0 : low;
  const factor = labelsFit(base) ? 1 : Number(`1e${Math.floor(Math.log10(unit) + FLOAT_NOISE)}`);
  return { low, high, unit, base, factor };
}

/** The label for a value on a chart's vertical axis. */
export function tickLabel({ base, factor }: ChartRange, value: number): string {
  const sign = base === 0 ? '' : '+';
  const amount = dropFloatNoise(dropFloatNoise(value - base) / factor);
  return sign + (shortLabel(amount, LABEL_WIDTH - sign.length) ?? allDigits(amount));
}

/** The number in at most `width` columns, if it fits. It is shortened, as 250000 is to 250k, only if it is round. */
function shortLabel(value: number, width: number): string | undefined {
  const isRound = value % (Math.abs(value) >= 1e6 ? 1e4 : 10) === 0;
  return [allDigits(value), ...(isRound ? [compactNumber(value)] : [])].find((text) => text.length <= width);
}
