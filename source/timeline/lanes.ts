import type { EntityId } from '../engine/ids.ts';
import { level, THROTTLED } from '../text/glyphs.ts';
import type { Interval } from './segment.ts';
import { type LaneState, stateOverTime } from './states.ts';
import { RESOLUTION, type Track, type TrackEntity } from './track.ts';

/** What one job or group did in one column of a timeline. */
export interface LaneCell {
  readonly start: number;
  readonly end: number;
  /** The part of the column for which it ran, from 0 to 1. */
  readonly share: number;
  /** Its state as the column began. */
  readonly state: LaneState;
}

/** Time cut into columns of `scale` ms. */
export interface Ruler {
  readonly start: number;
  readonly scale: number;
  readonly columns: number;
}

export function columnOf({ start, scale }: Ruler, time: number): number {
  return Math.floor((time - start) / scale);
}

/** Deals out each segment's time among the columns that it crosses. */
export function spread<Owner>(
  segments: readonly (Interval & { readonly job: Owner })[],
  ruler: Ruler,
  add: (job: Owner, column: number, ms: number) => void,
): void {
  const { start, scale } = ruler;
  let column = segments.length > 0 ? columnOf(ruler, segments[0].start) : 0;
  let edge = start + (column + 1) * scale;
  for (const { start: from, end, job } of segments) {
    for (let time = from; time < end; time = edge) {
      while (edge <= time) edge = start + (++column + 1) * scale;
      add(job, column, Math.min(end, edge) - time);
    }
  }
}

/** The ms run in each column, and the state at its start. */
interface Lane {
  ran: number[];
  states: LaneState[];
  /** The lane of the nearest group above it that has one. */
  above: Lane | null;
}

/** Some jobs' and groups' tracks in columns. A long run is added a stretch at a time, so memory does not grow with its length. */
export class Lanes implements Ruler {
  readonly start: number;
  readonly columns: number;
  scale: number;
  private end: number;
  private readonly lanes: ReadonlyMap<EntityId, Lane>;
  /** By job id, the lowest lane that its time counts in. Few of a crowd have run, so it is found only then. */
  private readonly lowest: (Lane | null | undefined)[] = [];

  constructor(
    readonly ids: readonly EntityId[],
    { start, scale, columns }: Ruler,
  ) {
    this.start = start;
    this.scale = scale;
    this.columns = columns;
    this.end = start;
    this.lanes = new Map(ids.map((id) => [id, { ran: Array<number>(columns).fill(0), states: [], above: null }]));
  }

  add(track: Track): this {
    const { lanes, lowest } = this;
    while (track.to > this.start + this.scale * this.columns) this.halve();
    this.end = track.to;
    spread(track.segments, this, (job, column, ms) => {
      if (lowest[job] === undefined) lowest[job] = this.laneFor(track.jobs[job]);
      for (let lane = lowest[job]; lane; lane = lane.above) lane.ran[column] += ms;
    });
    for (const [id, { states }] of lanes) {
      const stateAt = stateOverTime(track, id);
      for (let time = this.timeOf(states.length); time < track.to; time = this.timeOf(states.length))
        states.push(stateAt(time + RESOLUTION));
    }
    return this;
  }

  cells(id: EntityId): LaneCell[] {
    const { ran = [], states = [] } = this.lanes.get(id) ?? {};
    return states.map((state, column) => {
      const start = this.timeOf(column);
      const end = Math.min(this.end, start + this.scale);
      return { start, end, share: shareOf(ran[column], end - start), state };
    });
  }

  private laneFor(member: TrackEntity): Lane | null {
    const above = member.parent ? this.laneFor(member.parent) : null;
    const own = this.lanes.get(member.id);
    if (own) own.above = above;
    return own ?? above;
  }

  private timeOf(column: number): number {
    return this.start + column * this.scale;
  }

  /** The run is longer than could be known: two columns become one. */
  private halve(): void {
    this.scale *= 2;
    for (const lane of this.lanes.values()) {
      const { ran, states } = lane;
      lane.ran = ran.map((_, column) => (ran[2 * column] ?? 0) + (ran[2 * column + 1] ?? 0));
      lane.states = states.filter((_, column) => column % 2 === 0);
    }
  }
}

/** A real turn misses the edge of a column by microseconds, which must not show as a part of the next. */
function shareOf(ran: number, length: number): number {
  if (ran < RESOLUTION) return 0;
  return length - ran < RESOLUTION ? 1 : ran / length;
}

/** A sliver of a real turn that is shorter than this many ms does not win a column from a longer one. */
const LEAST_HELD = 0.5;

/**
 * Who stands for each column, or undefined for nobody. A column that several shared goes to the one of them that has
 * been shown least for its time, so that each gets its share of the columns.
 */
export function holdersOf<Owner>(
  segments: readonly (Interval & { readonly job: Owner })[],
  ruler: Ruler,
  end: number,
): (Owner | undefined)[] {
  const { start, scale } = ruler;
  const usage = Array.from({ length: Math.ceil((end - start) / scale) }, () => new Map<Owner | undefined, number>());
  spread(segments, ruler, (job, column, ms) => usage[column].set(job, (usage[column].get(job) ?? 0) + ms));
  const unshown = new Map<Owner | undefined, number>();
  const due = (job: Owner | undefined): number => unshown.get(job) ?? 0;
  return usage.map((used, column) => {
    const length = Math.min(scale, end - start - column * scale);
    const idle = [...used.values()].reduce((rest, ms) => rest - ms, length);
    if (idle > 0) used.set(undefined, idle);
    for (const [job, ms] of used) unshown.set(job, due(job) + ms);
    const least = Math.min(LEAST_HELD, Math.max(...used.values()));
    const seen = [...used].flatMap(([job, ms]) => (ms >= least ? [job] : []));
    const holder = seen.reduce((best, job) => (due(job) > due(best) ? job : best));
    unshown.set(holder, due(holder) - length);
    return holder;
  });
}

const RESTING: Partial<Record<LaneState, string>> = { runnable: '·', asleep: 'z', throttled: THROTTLED };

/** One column of a job's lane: how much of it the job ran for, or else what it was doing. */
export function laneGlyph({ share, state }: LaneCell): string {
  return share > 0 ? level(share) : (RESTING[state] ?? ' ');
}
