// A whole run in a fixed number of columns, for the text report and the SVG. Nothing is recorded tick by tick. An
// entity's CPU time is read as each column begins, and the difference between two readings is what it ran in between.
import { type Entity, type GroupEntity, isJob } from '../engine/entity.ts';
import { pathOf } from '../engine/groups/hierarchy.ts';
import type { Simulation } from '../engine/simulation.ts';
import { type Chunks, type Observer, play } from '../headless/play.ts';
import { type RunConfig, startRun, withProgressPart } from '../headless/run-config.ts';
import { type AffectingQuotas, type LaneState, laneState, quotasAffecting } from '../timeline/lane-state.ts';
import type { LaneCell } from '../timeline/lanes.ts';
import { byBreadth, outline } from '../timeline/outline.ts';
import { type Track, trackOf } from '../timeline/track.ts';

export interface RunChart {
  /** It has the run's metrics, but no segments. */
  readonly track: Track;
  /** The ms that one column stands for. */
  readonly scale: number;
  readonly lanes: readonly ChartLane[];
  /** The number of jobs that have no lane. */
  readonly hiddenJobs: number;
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
    charts.push({
      track: trackOf(policy, run, run.now, [], []),
      scale: sampler.every,
      lanes: entities.map((entity, lane) => ({ entity, cells: sampler.cells(lane) })),
      hiddenJobs: run.jobs.length - entities.filter(isJob).length,
    });
  }
  return charts;
}

/** The first rows get lanes, and so does the last job, because that is where a scenario lists its latecomer. */
function entitiesToChart(run: Simulation, maxLanes: number): Entity[] {
  const rows = outline(run);
  const lastJob = run.jobs[run.jobs.length - 1];
  const chosen = new Set<Entity>(pathOf(lastJob).slice(-maxLanes));
  for (const entity of run.groups.length > 0 ? byBreadth(rows) : rows) if (chosen.size < maxLanes) chosen.add(entity);
  return rows.filter((entity) => chosen.has(entity));
}

interface Sample {
  readonly cpuTime: number;
  readonly state: LaneState;
}

class ColumnSampler implements Observer {
  /** For each column, a sample of each entity as the column began. */
  private samples: Sample[][] = [];
  /** For each entity, the groups whose throttling shows in its lane. */
  private readonly quotas: AffectingQuotas<GroupEntity>[];

  constructor(
    private readonly run: Simulation,
    private readonly entities: readonly Entity[],
    private readonly maxColumns: number,
    /** The ms in one column. */
    public every: number,
  ) {
    this.quotas = entities.map((entity) => quotasAffecting(entity, run.cpu.groupEntities));
  }

  watch(): string {
    // The length of a run without a duration is not known in advance. When its columns run out, each two become one.
    if (this.samples.length === this.maxColumns) {
      this.samples = this.samples.filter((_, column) => column % 2 === 0);
      this.every *= 2;
    }
    this.samples.push(this.entities.map((entity, lane) => this.sample(entity, this.quotas[lane])));
    return '';
  }

  cells(lane: number): LaneCell[] {
    return this.samples.map((samples, column) => {
      const start = column * this.every;
      const end = Math.min(this.run.now, start + this.every);
      const { cpuTime, state } = samples[lane];
      const next = this.samples.at(column + 1)?.[lane] ?? this.entities[lane];
      return { start, end, share: (next.cpuTime - cpuTime) / (end - start), state };
    });
  }

  private sample(entity: Entity, quotas: AffectingQuotas<GroupEntity>): Sample {
    const isThrottled = (groups: readonly GroupEntity[]): boolean => groups.some(({ quota }) => quota.isThrottled);
    return {
      cpuTime: entity.cpuTime,
      state: laneState(entity, entity.state, isThrottled(quotas.above), isThrottled(quotas.below)),
    };
  }
}
