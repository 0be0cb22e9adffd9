// The lines of a plot, and the scale that they need.
import type { Job } from '../../engine/job.ts';
import type { History } from '../../run/history.ts';
import type { Ruler } from '../../run/lanes.ts';
import { owedOverTime } from '../../run/owed.ts';
import { read } from '../../run/readings.ts';
import { abridged, multiples, roundUp, short } from '../../text/numbers.ts';
import type { PlotKind } from '../session.ts';
import type { Look } from './look.ts';
import type { Range, Series } from './types.ts';

const MAX_LINES = 10;
/** In a larger crowd, fewer lines say more. */
const CROWD_LINES = 6;
/** The scale of what is owed spans at least this many ms each way, so that a fair run looks calm. */
const CALM = 2;
const LABEL_ROOM = 5;

export function plottedJobs(look: Look): readonly Job[] {
  const { jobs } = look.run;
  return look.excerpt(jobs, jobs.length > MAX_LINES ? CROWD_LINES : MAX_LINES).shown;
}

export function seriesOf(kind: PlotKind, history: History, ruler: Ruler, jobs: readonly Job[]): Series[] {
  const track = history.track(ruler.start);
  return jobs.map(({ id, name }) => ({
    job: id,
    name,
    values: kind === 'owed' ? owedOverTime(track, ruler, id) : counterOverTime(history, ruler, id),
  }));
}

/** A job's counter as each column began, and in the last column as it stands now. */
function counterOverTime({ readings, simulation }: History, { start, scale }: Ruler, id: number): Series['values'] {
  const { now } = simulation;
  const present = read(simulation, [id]).get(id);
  const at = (time: number): number | undefined => (time === now ? present : readings.at(time)?.get(id));
  const past = Array.from({ length: Math.floor((now - start) / scale) }, (_, column) => {
    const time = start + column * scale;
    const [before, after] = [at(Math.floor(time)), at(Math.ceil(time))];
    return before === undefined || after === undefined ? before : before + (after - before) * (time % 1);
  });
  return [...past, present];
}

/** A range with round ends that holds all the values. It grows in steps, so that the plot is seldom redrawn whole. */
export function rangeOf(kind: PlotKind, series: readonly Series[]): Range {
  const values = series.flatMap((line) => line.values.filter((value) => value !== undefined));
  if (kind === 'owed') values.push(-CALM, CALM);
  const min = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const max = values.reduce((a, b) => Math.max(a, b), min);
  const isWhole = values.every(Number.isInteger);
  const unit = Math.max(isWhole ? 1 : 0, roundUp((max - min > 1e-6 ? max - min : 5) / 5));
  const low = Math.floor(min / unit + 1e-9) * unit;
  const high = Math.max(low + unit, Math.ceil(max / unit - 1e-9) * unit);
  const hasRoom = multiples(unit, low, high).every((value) => short(value).length <= LABEL_ROOM || isBrief(value));
  return { low, high, unit, base: hasRoom || low <= 0 ? 0 : low };
}

/** Whether a number can be shortened, as 250000 to 250k, and lose nothing. */
function isBrief(value: number): boolean {
  return abridged(value).length <= LABEL_ROOM && value % (Math.abs(value) >= 1e6 ? 1e4 : 10) === 0;
}
