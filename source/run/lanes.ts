import type { Job, JobState } from '../engine/job.ts';
import { type Run, startRun } from '../policies/index.ts';
import type { PolicySpec } from '../policies/policy.ts';
import { level } from '../text/glyphs.ts';
import { type Pieces, partOf, play, type Study } from './study.ts';

/** What one job did in one column of a timeline. */
export interface LaneCell {
  readonly start: number;
  readonly end: number;
  /** The part of the column for which it ran, from 0 to 1. */
  readonly share: number;
  readonly state: JobState;
}

export interface SampledRun {
  readonly spec: PolicySpec;
  readonly run: Run;
  /** The ms in a column. */
  readonly scale: number;
  readonly lanes: readonly { readonly job: Job; readonly cells: readonly LaneCell[] }[];
}

interface Sample {
  readonly time: number;
  readonly cpu: readonly number[];
  readonly states: readonly JobState[];
}

/** Plays a run and draws it in at most `columns` columns, in memory that does not grow with its length. */
function* sampleRun(study: Study, spec: PolicySpec, columns: number, maxLanes: number): Pieces<SampledRun> {
  const run = startRun(study.workload, spec);
  // The first jobs and the last, which is where a latecomer is listed.
  const jobs = run.jobs.filter((job) => job.id < maxLanes - 1 || job.id === run.jobs.length - 1);
  const sample = (): Sample => ({
    time: run.now,
    cpu: jobs.map((job) => job.cpu),
    states: jobs.map((job) => job.state),
  });
  let scale = Math.ceil((study.duration ?? 1) / columns);
  let samples: Sample[] = [];
  let next = 0;

  yield* play(run, study, ({ now }) => {
    if (now < next) return '';
    if (samples.length === columns) {
      // The run is longer than we could know: halve the detail.
      samples = samples.filter((_, index) => index % 2 === 0);
      scale *= 2;
    }
    if (now === samples.length * scale) samples.push(sample());
    next = samples.length * scale;
    return '';
  });

  const ends = [...samples.slice(1), sample()];
  const lanes = jobs.map((job, lane) => ({
    job,
    cells: samples.map(({ time, cpu, states }, column) => {
      const end = ends[column];
      return {
        start: time,
        end: end.time,
        share: (end.cpu[lane] - cpu[lane]) / (end.time - time),
        state: states[lane],
      };
    }),
  }));
  return { spec, run, scale, lanes };
}

/** `sampleRun` for each policy of the study. */
export function* sampleRuns(study: Study, columns: number, maxLanes: number): Pieces<SampledRun[]> {
  const { policies } = study.scenario;
  const runs: SampledRun[] = [];
  for (const [index, spec] of policies.entries()) {
    runs.push(yield* sampleRun(partOf(study, index, policies.length), spec, columns, maxLanes));
  }
  return runs;
}

/** One column of a job's lane: how much of it the job ran for, or else what it was doing. */
export function laneGlyph(share: number, state: JobState): string {
  if (share > 0) return level(share);
  return state === 'runnable' ? '·' : state === 'asleep' ? 'z' : ' ';
}
