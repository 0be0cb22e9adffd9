import type { Mark } from '../../engine/simulation.ts';
import { Lanes, laneGlyph, spread } from '../../run/lanes.ts';
import { BLANK, type Cell, joinCells, writeCells } from '../../text/cells.ts';
import { timeAxis } from '../../text/time-axis.ts';
import { cut, width } from '../../text/width.ts';
import { ink, muted } from '../theme.ts';
import { nameStrip } from './strip.ts';
import type { Window } from './window.ts';
import { columnOf } from './window.ts';

/** Each kind of mark, most important first. */
export const MARKS: Record<Mark['kind'], readonly [symbol: string, verb: string]> = {
  arrive: ['▲', 'joins'],
  finish: ['●', 'finishes'],
  kill: ['×', 'is killed'],
  reweigh: ['~', 'changes weight'],
  wake: ['↑', 'wakes'],
  sleep: ['↓', 'sleeps'],
};
const KINDS = Object.keys(MARKS);

/** Who had the CPU in each column, or most of it. */
export function cpuStrip(window: Window): string {
  const { track, start, scale } = window;
  const usage = Array.from({ length: Math.ceil((track.to - start) / scale) }, () => new Map<number, number>());
  spread(track.segments, window, (job, column, ms) => usage[column].set(job, (usage[column].get(job) ?? 0) + ms));
  const holders = usage.map((column) => {
    let most: [number, number] = [-1, 0];
    for (const entry of column) if (entry[1] > most[1]) most = entry;
    return most[0] < 0 ? undefined : track.jobs[most[0]];
  });
  return nameStrip(holders, ['_', muted]);
}

/** A lane for each of these jobs. */
export function drawLanes(window: Window, ids: readonly number[]): string[] {
  const lanes = new Lanes(ids, window).add(window.track);
  return ids.map((id) =>
    joinCells(lanes.cells(id).map((cell): Cell => [laneGlyph(cell), cell.share > 0 ? ink(id) : muted])),
  );
}

export function axis({ start, scale, columns }: Window): string {
  return muted(timeAxis(start, scale, columns));
}

/** The marks, each named if there is room. With `onAxis`, the times that they leave uncovered are there too. */
export function markLine(window: Window, onAxis: boolean): string {
  const { columns, track } = window;
  const chosen = Array<Mark | undefined>(columns).fill(undefined);
  for (const mark of track.marks) {
    const column = columnOf(window, mark.at);
    const rival = chosen[column];
    if (mark.at > 0 && (!rival || KINDS.indexOf(mark.kind) <= KINDS.indexOf(rival.kind))) chosen[column] = mark;
  }

  const cells = Array<Cell>(columns).fill(BLANK);
  const isFree = (from: number, to: number): boolean =>
    from >= 0 && to <= columns && cells.slice(Math.max(0, from - 1), to + 1).every((cell) => cell === BLANK);
  chosen.forEach((mark, column) => {
    if (mark) cells[column] = [MARKS[mark.kind][0], ink(mark.job)];
  });
  const name = (mark: Mark): void => {
    const column = columnOf(window, mark.at);
    const [symbol, verb] = MARKS[mark.kind];
    const label = `${cut(track.jobs[mark.job].name, 12)} ${verb}`;
    const length = width(label) + 2;
    cells[column] = BLANK;
    if (isFree(column + 1, column + length)) writeCells(cells, column, [`${symbol} ${label}`, ink(mark.job)]);
    else if (column + length > columns && isFree(column + 1 - length, column + 1))
      writeCells(cells, column + 1 - length, [`${label} ${symbol}`, ink(mark.job)]);
    else cells[column] = [symbol, ink(mark.job)];
  };
  // Sleeps and wake-ups come over and over, and their names would leave no room for the times.
  const recurs = ({ kind }: Mark): boolean => kind === 'sleep' || kind === 'wake';
  for (const mark of chosen) if (mark && !recurs(mark)) name(mark);
  for (const { 0: time, index } of onAxis ? timeAxis(window.start, window.scale, columns).matchAll(/\d+/g) : []) {
    if (isFree(index, index + time.length)) writeCells(cells, index, [time, muted]);
  }
  for (const mark of chosen) if (mark && recurs(mark)) name(mark);
  return joinCells(cells);
}
