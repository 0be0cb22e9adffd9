import type { Job } from '../engine/job.ts';
import type { Workload } from '../engine/workload.ts';
import type { Run } from '../policies/index.ts';
import { DEFAULT_DURATION, MAX_TIME } from '../scenario/limits.ts';
import type { Scenario } from '../scenario/types.ts';
import { isEndless, toWorkload } from '../scenario/workload.ts';

/** A report comes in pieces, so that it can be written as it is made. An empty piece lets the writer breathe. */
export type Pieces<Result = void> = Generator<string | Uint8Array, Result>;

/** A scenario to be run without a screen. */
export interface Study {
  readonly scenario: Scenario;
  readonly workload: Workload;
  /** When each run stops. Undefined means when no job will run again. */
  readonly duration: number | undefined;
  /** Told how far the current piece of work has come, from 0 to 1. */
  progress(fraction: number): void;
  /** Told when a run without a duration is cut off by the limit on time. */
  onLimit?(): void;
}

export function createStudy(scenario: Scenario, progress: Study['progress'] = () => {}): Study {
  const workload = toWorkload(scenario);
  const duration = scenario.duration ?? (isEndless(workload) ? DEFAULT_DURATION : undefined);
  return { scenario, workload, duration, progress };
}

/** The study as one of `count` equal parts of a longer piece of work. */
export function partOf(study: Study, index: number, count: number): Study {
  return { ...study, progress: (fraction) => study.progress((index + fraction) / count) };
}

/** The earliest that a run without a duration can end. */
function leastDuration({ jobs }: Workload): number {
  const finite = jobs.filter((job) => job.work < Infinity);
  const total = finite.reduce((sum, job) => sum + job.work, 1);
  return Math.min(
    MAX_TIME,
    finite.reduce((end, job) => Math.max(end, job.arrive + job.work), total),
  );
}

const PIECE_TICKS = 16_384;
const PIECE_LENGTH = 32_768;

/** Plays a run to its end. `watch` sees each instant before its ms is run, and what it returns is passed on. */
export function* play(run: Run, study: Study, watch?: (run: Run) => string): Pieces {
  const { duration } = study;
  const expected = duration ?? leastDuration(study.workload);
  while (run.now < (duration ?? MAX_TIME) && !(duration === undefined && run.done)) {
    yield playPiece(run, Math.min(duration ?? MAX_TIME, run.now + PIECE_TICKS), duration === undefined, watch);
    study.progress(Math.min(1, run.now / expected));
  }
  if (duration === undefined && !run.done) study.onLimit?.();
}

function playPiece(run: Run, stop: number, untilDone: boolean, watch?: (run: Run) => string): string {
  let text = '';
  while (run.now < stop && text.length < PIECE_LENGTH && !(untilDone && run.done)) {
    if (watch) text += watch(run);
    run.step();
  }
  return text;
}

/** Plays a run, describing each segment as it ends. `alsoWatch` sees each instant as well. */
export function* playSegments(
  run: Run,
  study: Study,
  describe: (job: Job, start: number, end: number) => string,
  alsoWatch?: (run: Run) => string,
): Pieces {
  let holder: Job | undefined;
  let start = 0;
  const handOver = (next: Job | undefined): string => {
    if (next === holder) return '';
    const text = holder ? describe(holder, start, run.now) : '';
    holder = next;
    start = run.now;
    return text;
  };
  yield* play(run, study, () => handOver(run.running) + (alsoWatch?.(run) ?? ''));
  yield handOver(undefined);
}
