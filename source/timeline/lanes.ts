// Cuts a track into the columns of a timeline. A lane is one job's or group's row there, and a strip is a single row
// that shows who had the CPU in each column.
import type { EntityId } from '../engine/ids.ts';
import { partialBlock, THROTTLED_GLYPH } from '../text/glyphs.ts';
import { dropFloatNoise } from '../text/numbers.ts';
import { type LaneState, stateOverTime } from './lane-state.ts';
import { columnsBefore, type Ruler } from './ruler.ts';
import type { Interval, Segment } from './segment.ts';
import { RESOLUTION, type Track, type TrackEntity } from './track.ts';

/** What one job or group did in one column of a timeline. */
export interface LaneCell extends Interval {
  /** The part of the column for which it ran, from 0 to 1. A group that had more than one CPU has 1. */
  readonly share: number;
  /** Its state as the column began. */
  readonly state: LaneState;
}

/** A stretch of CPU time, and who had it. */
type Owned<Owner> = Interval & { readonly job: Owner };

/** Splits each segment at the edges of the columns, and calls `add` with each piece. */
function splitIntoColumns<Owner>(
  segments: readonly Owned<Owner>[],
  columns: readonly Interval[],
  add: (job: Owner, column: number, ms: number) => void,
): void {
  let column = 0;
  for (const { start, end, job } of segments) {
    // The segments are in order of their ends, so with several CPUs one may start before the last did.
    while (column > 0 && columns[column].start > start) column--;
    for (let time = start; time < end; time = columns[column].end) {
      while (columns[column].end <= time) column++;
      add(job, column, Math.min(end, columns[column].end) - time);
    }
  }
}

/**
 * The lanes of some jobs and groups, up to the end of a track that the ruler covers. A job's time counts in its own
 * lane, and in those of the groups above it.
 */
export class Lanes {
  /** For each lane, the ms run in each column. */
  private readonly ran: ReadonlyMap<EntityId, number[]>;
  private readonly columns: readonly Interval[];

  constructor(
    private readonly track: Track,
    ids: readonly EntityId[],
    ruler: Ruler,
  ) {
    this.columns = columnsBefore(ruler, track.to);
    this.ran = new Map(ids.map((id) => [id, this.columns.map(() => 0)]));
    splitIntoColumns(track.segments, this.columns, (job, column, ms) => {
      for (let entity: TrackEntity | undefined = track.jobs[job]; entity; entity = entity.parent) {
        const lane = this.ran.get(entity.id);
        if (lane) lane[column] += ms;
      }
    });
  }

  cells(id: EntityId): LaneCell[] {
    const stateAt = stateOverTime(this.track, id);
    return (this.ran.get(id) ?? []).map((ms, column) => {
      const { start, end } = this.columns[column];
      // A turn on a real kernel can cross the edge of a column by microseconds, and a real thread wakes a few
      // microseconds late. So such a sliver is not drawn, and the state is read just inside the column.
      const sliver = Math.min(RESOLUTION, (end - start) / 2);
      return { start, end, share: shareOf(ms, end - start, sliver), state: stateAt(start + sliver) };
    });
  }
}

function shareOf(ran: number, length: number, sliver: number): number {
  if (ran < sliver) return 0;
  return length - ran < sliver ? 1 : ran / length;
}

/** One lane for several CPUs. A cell's share is the part of those CPUs that was in use. */
export function laneOfCpus(
  ran: readonly Segment[],
  heldUp: readonly Interval[],
  cpuCount: number,
  columns: readonly Interval[],
): LaneCell[] {
  const msByColumn = (intervals: readonly Interval[]): number[] => {
    const totals = columns.map(() => 0);
    const owned = intervals.map(({ start, end }) => ({ start, end, job: 0 }));
    splitIntoColumns(owned, columns, (_, column, ms) => {
      totals[column] += ms;
    });
    return totals;
  };
  const [ranMs, heldUpMs] = [ran, heldUp].map(msByColumn);
  return columns.map(({ start, end }, column) => ({
    start,
    end,
    share: dropFloatNoise(ranMs[column] / (cpuCount * (end - start))),
    state: heldUpMs[column] > 0 ? 'throttled' : 'empty',
  }));
}

/** A piece of a real turn that is shorter than this many ms cannot win a column from a longer piece. */
const SHORTEST_SHOWN = 0.5;

/**
 * The job to show in each column of a strip, or undefined where the CPU was idle. If several jobs shared a column, the
 * one with the most time that has not been shown yet gets it. Over many columns, each job then gets its true share.
 */
export function columnOwnersOf<Owner>(
  segments: readonly Owned<Owner>[],
  ruler: Ruler,
  end: number,
): (Owner | undefined)[] {
  type Tally = Map<Owner | undefined, number>;
  const addTo = (tally: Tally, job: Owner | undefined, ms: number): void =>
    void tally.set(job, (tally.get(job) ?? 0) + ms);
  const columns = columnsBefore(ruler, end);
  const usedByColumn = columns.map((): Tally => new Map());
  splitIntoColumns(segments, columns, (job, column, ms) => addTo(usedByColumn[column], job, ms));

  const unshown: Tally = new Map();
  const unshownOf = (job: Owner | undefined): number => unshown.get(job) ?? 0;
  return usedByColumn.map((used, column) => {
    const length = columns[column].end - columns[column].start;
    const idle = [...used.values()].reduce((rest, ms) => rest - ms, length);
    if (idle > 0) used.set(undefined, idle);
    for (const [job, ms] of used) addTo(unshown, job, ms);
    const shortest = Math.min(SHORTEST_SHOWN, Math.max(...used.values()));
    const candidates = [...used].filter(([, ms]) => ms >= shortest).map(([job]) => job);
    const shown = candidates.reduce((best, job) => (unshownOf(job) > unshownOf(best) ? job : best));
    addTo(unshown, shown, -length);
    return shown;
  });
}

const STATE_GLYPHS: Partial<Record<LaneState, string>> = { runnable: '·', asleep: 'z', throttled: THROTTLED_GLYPH };

/** The character for one column of a lane: a block as tall as the part that the job ran for, or else its state. */
export function laneGlyph({ share, state }: LaneCell): string {
  return share > 0 ? partialBlock(share) : (STATE_GLYPHS[state] ?? ' ');
}
