// The lines of a plot, and the scale that they need.

import type { Entity } from '../../engine/entity.ts';
import { pathOf } from '../../engine/groups/hierarchy.ts';
import type { EntityId } from '../../engine/ids.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { sampleCounters } from '../../replay/counter-samples.ts';
import type { History } from '../../replay/history.ts';
import { allDigits, compactNumber, dropFloatNoise, multiplesBetween, roundNumberAtLeast } from '../../text/numbers.ts';
import { columnOf, type Ruler } from '../../timeline/lanes.ts';
import { owedOverTime } from '../../timeline/owed.ts';
import type { PlotKind } from '../state/view.ts';
import type { FrameContext } from './frame-context.ts';
import type { ChartRange, ChartSeries } from './scene.ts';

const MAX_LINES = 10;
/** In a larger crowd, fewer lines say more. */
const CROWD_LINES = 6;
/** The scale of what is owed spans at least this many ms each way, so that a fair run looks calm. */
const CALM = 2;
const LABEL_ROOM = 5;

/** Only the counters of one queue can be compared. It is the selected job's, or the nearest above in which it has rivals. */
export function plottedQueue({ session, run: { cpu } }: FrameContext): RunQueue {
  return (
    pathOf(session.selection.entity)
      .map((member) => cpu.queueOf(member))
      .findLast(({ entities: jobs }) => jobs.length > 1) ?? cpu.queueOf(session.selection.entity)
  );
}

export function plottedJobs(look: FrameContext): readonly Entity[] {
  const { entities: jobs } = plottedQueue(look);
  return look.chooseRows(jobs, jobs.length > MAX_LINES ? CROWD_LINES : MAX_LINES).shown;
}

export function seriesOf(kind: PlotKind, history: History, ruler: Ruler, jobs: readonly Entity[]): ChartSeries[] {
  const track = kind === 'owed' ? history.track(ruler.start) : undefined;
  return jobs.map(({ id, name }) => ({
    id,
    name,
    values: track ? owedOverTime(track, ruler, id) : counterOverTime(history, ruler, id),
  }));
}

/** A job's counter as each column began, and in the last column as it stands now. */
function counterOverTime(
  { samples: readings, simulation }: History,
  ruler: Ruler,
  id: EntityId,
): ChartSeries['values'] {
  const { now } = simulation;
  const present = sampleCounters(simulation, [id]).get(id);
  const at = (time: number): number | undefined => (time === now ? present : readings.at(time)?.get(id));
  const past = Array.from({ length: columnOf(ruler, now) }, (_, column) => {
    const time = ruler.start + column * ruler.scale;
    const [before, after] = [at(Math.floor(time)), at(Math.ceil(time))];
    return before === undefined || after === undefined ? before : before + (after - before) * (time % 1);
  });
  return [...past, present];
}

/** A range with round ends that holds all the values. It grows in steps, so that the plot is seldom redrawn whole. */
export function rangeOf(kind: PlotKind, series: readonly ChartSeries[]): ChartRange {
  const values = series.flatMap((line) => line.values.filter((value) => value !== undefined));
  if (kind === 'owed') values.push(-CALM, CALM);
  const min = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const max = values.reduce((a, b) => Math.max(a, b), min);
  const isWhole = values.every(Number.isInteger);
  // Beyond 12 digits, a step would be lost in the rounding.
  const spread = Math.max(max - min > 1e-9 ? max - min : 5, 1e-11 * Math.abs(max));
  const unit = Math.max(isWhole ? 1 : 0, roundNumberAtLeast(spread / 5));
  const low = Math.floor(min / unit + 1e-9) * unit;
  const high = Math.max(low + unit, Math.ceil(max / unit - 1e-9) * unit);
  const fit = (base: number, room: number): boolean =>
    multiplesBetween(unit, low, high).every((value) => labelOf(dropFloatNoise(value - base), room) !== undefined);
  const base = fit(0, LABEL_ROOM) || (low <= 0 && high >= 0) ? 0 : low;
  const factor = fit(base, LABEL_ROOM - Number(base !== 0)) ? 1 : Number(`1e${Math.floor(Math.log10(unit) + 1e-9)}`);
  return { low, high, unit, base, factor };
}

export function tickLabel({ base, factor }: ChartRange, value: number): string {
  const sign = base === 0 ? '' : '+';
  const amount = dropFloatNoise(dropFloatNoise(value - base) / factor);
  return sign + (labelOf(amount, LABEL_ROOM - sign.length) ?? allDigits(amount));
}

/** A number in `room` columns, shortened as 250000 is to 250k if that loses nothing. */
function labelOf(value: number, room: number): string | undefined {
  const isRound = value % (Math.abs(value) >= 1e6 ? 1e4 : 10) === 0;
  return [allDigits(value), ...(isRound ? [compactNumber(value)] : [])].find((label) => label.length <= room);
}
