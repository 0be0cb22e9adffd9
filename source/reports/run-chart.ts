// A whole run in a fixed number of columns, for the text report and the SVG. Nothing is recorded tick by tick. An
// entity's CPU time is read as each column begins, and the difference between two readings is what it ran in between.
import { type Entity, type GroupEntity, isJob, totalCpuTime } from '../engine/entity.ts';
import { enclosingGroups, pathOf } from '../engine/groups/hierarchy.ts';
import type { Simulation } from '../engine/simulation.ts';
import { type Chunks, type Observer, play } from '../headless/play.ts';
import { type RunConfig, silenced, startRun, withProgressPart } from '../headless/run-config.ts';
import { type LaneState, laneState, quotasAffecting, stateOnAnyCpu } from '../timeline/lane-state.ts';
import type { LaneCell } from '../timeline/lanes.ts';
import { byBreadth, outline } from '../timeline/outline.ts';
import type { Interval } from '../timeline/segment.ts';
import { type Track, trackOf } from '../timeline/track.ts';
import { type ChartedJob, CpuSampler, type Strip } from './cpu-strips.ts';

/** More CPUs than this are folded. */
const MAX_STRIPS = 9;
/** With fewer columns than this from one request to the next, a chart shows only so many of those intervals. */
const MIN_COLUMNS_PER_INTERVAL = 8;
const INTERVALS_IN_CLOSE_UP = 2;

export interface RunChart {
  /** The run, at its end. */
  readonly run: Simulation;
  /** It has the run's metrics, but no segments. */
  readonly track: Track;
  /** The ms that one column stands for. */
  readonly scale: number;
  readonly lanes: readonly ChartLane[];
  /** The number of jobs that have no lane. */
  readonly hiddenJobs: number;
  /** What the CPUs did, and the jobs that moved between them in each column. Both are empty if there is one CPU. */
  readonly strips: readonly Strip[];
  readonly movers: readonly ReadonlySet<ChartedJob>[];
}

export interface ChartLane {
  readonly entity: Entity;
  readonly cells: readonly LaneCell[];
}

/** Plays each policy's run, and charts it in at most `columns` columns, which must be an even number. */
export function* chartRuns(config: RunConfig, columns: number, maxLanes: number): Chunks<RunChart[]> {
  const { policies, duration = 1 } = config;
  const charts: RunChart[] = [];
  for (const [index, policy] of policies.entries()) {
    const run = startRun(config, policy);
    const entities = entitiesToChart(run, maxLanes);
    const sampler = new ColumnSampler(run, entities, columns, Math.ceil(duration / columns));
    yield* play(run, withProgressPart(config, index, policies.length), sampler);
    // A job that moves at the very end is in the count of moves, so it gets a mark too.
    if (run.decidedAt === run.now && run.now > 0) sampler.cpuSampler?.recordDecision();
    charts.push({
      run,
      track: trackOf(policy, run, run.now, [], []),
      scale: sampler.scale,
      lanes: entities.map((entity, lane) => ({ entity, cells: sampler.cells(lane) })),
      hiddenJobs: run.jobs.length - entities.filter(isJob).length,
      strips: sampler.cpuSampler?.strips(sampler.times, MAX_STRIPS) ?? [],
      movers: sampler.cpuSampler?.movers ?? [],
    });
  }
  return charts;
}

/**
 * In the chart of a long run, whole requests vanish inside a column, and every column looks the same. If that is so,
 * this charts only the time of the first few requests.
 */
export function* chartFirstRequests(
  config: RunConfig,
  whole: readonly RunChart[],
  columns: number,
  maxLanes: number,
): Chunks<RunChart[] | undefined> {
  const plans = config.workload.jobs.flatMap(({ requests }) => requests ?? []);
  if (plans.length === 0) return undefined;
  const { every } = plans.reduce((a, b) => (b.every < a.every ? b : a));
  const start = plans.reduce((earliest, plan) => Math.min(earliest, plan.start), Infinity);
  // A limit's effect takes a period or two to show.
  const periods = config.workload.groups.filter(({ quota }) => quota < Infinity).map(({ period }) => period);
  const duration = start + INTERVALS_IN_CLOSE_UP * periods.reduce((a, b) => Math.max(a, b), every);
  if (whole.some(({ scale, track }) => scale * MIN_COLUMNS_PER_INTERVAL <= every || track.to <= duration))
    return undefined;
  return yield* chartRuns({ ...silenced(config), duration, progress: () => {} }, columns, maxLanes);
}

/** The first rows get lanes, and so does the last job, because that is where a scenario lists its latecomer. */
function entitiesToChart(run: Simulation, maxLanes: number): Entity[] {
  const rows = outline(run);
  const lastJob = run.jobs[run.jobs.length - 1];
  const chosen = new Set(
    pathOf(lastJob)
      .slice(-maxLanes)
      .map(({ id }) => id),
  );
  for (const { id } of run.groups.length > 0 ? byBreadth(rows) : rows) if (chosen.size < maxLanes) chosen.add(id);
  return rows.filter(({ id }) => chosen.has(id));
}

interface Sample {
  /** The ms in which the job has run, or in which any job below the group has. */
  readonly ranMs: number;
  readonly state: LaneState;
}

class ColumnSampler implements Observer {
  /** Only several CPUs have strips. */
  readonly cpuSampler: CpuSampler | undefined;
  /** For each column, a sample of each entity as the column began. */
  private samples: Sample[][] = [];
  /** For each lane, the function that gives its present state. */
  private readonly states: (() => LaneState)[];
  /** A group's CPU time can grow faster than the clock on several CPUs, so its lane counts the ms in which it grew. */
  private readonly counted: { cpuTime: number; ranMs: number }[];

  constructor(
    private readonly run: Simulation,
    private readonly entities: readonly Entity[],
    private readonly maxColumns: number,
    /** The ms in one column. */
    public scale: number,
  ) {
    this.cpuSampler = run.cpus.length > 1 ? new CpuSampler(run, entities.filter(isJob)) : undefined;
    this.states = entities.map((entity) => stateReader(entity, run));
    this.counted = entities.map(() => ({ cpuTime: 0, ranMs: 0 }));
  }

  get every(): number {
    return this.cpuSampler ? 1 : this.scale;
  }

  /** The time that each column stands for. */
  get times(): Interval[] {
    const { scale, run } = this;
    return this.samples.map((_, column) => ({ start: column * scale, end: Math.min(run.now, (column + 1) * scale) }));
  }

  watch(): string {
    const { now, decidedAt } = this.run;
    this.count();
    if (now % this.scale === 0) this.startColumn();
    if (decidedAt === now) this.cpuSampler?.recordDecision();
    return '';
  }

  cells(lane: number): LaneCell[] {
    this.count();
    return this.times.map(({ start, end }, column) => {
      const { ranMs, state } = this.samples[column][lane];
      const next = this.samples.at(column + 1)?.[lane] ?? this.counted[lane];
      return { start, end, share: (next.ranMs - ranMs) / (end - start), state };
    });
  }

  private count(): void {
    const { entities, counted, every } = this;
    for (let lane = 0; lane < entities.length; lane++) {
      const cpuTime = totalCpuTime(entities[lane]);
      counted[lane].ranMs += Math.min(every, cpuTime - counted[lane].cpuTime);
      counted[lane].cpuTime = cpuTime;
    }
  }

  private startColumn(): void {
    // The length of a run without a duration is not known in advance. When its columns run out, each two become one.
    if (this.samples.length === this.maxColumns) {
      this.samples = this.samples.filter((_, column) => column % 2 === 0);
      this.cpuSampler?.halveColumns();
      this.scale *= 2;
    }
    this.samples.push(this.counted.map(({ ranMs }, lane) => ({ ranMs, state: this.states[lane]() })));
    this.cpuSampler?.startColumn();
  }
}

function stateReader(entity: Entity, run: Simulation): () => LaneState {
  const isThrottled = (groups: readonly GroupEntity[]): boolean => groups.some(({ quota }) => quota.isThrottled);
  // The groups above a job are those of the CPU that the job is on, so they are looked up each time.
  if (isJob(entity)) return () => laneState(entity, entity.state, isThrottled(enclosingGroups(entity)), false);
  const onEachCpu = run.entitiesOf(entity).map((group) => ({
    group,
    ...quotasAffecting(group, run.cpuOf(group).groupEntities),
  }));
  return () =>
    stateOnAnyCpu(
      onEachCpu.map(({ group, above, below }) => laneState(group, group.state, isThrottled(above), isThrottled(below))),
    );
}
