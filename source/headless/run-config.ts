import { Simulation } from '../engine/simulation.ts';
import type { Workload } from '../engine/workload.ts';
import type { PreparedPolicy } from '../policies/policy.ts';
import { caveatOf } from '../policies/why.ts';
import { DEFAULT_DURATION, MAX_TIME } from '../scenario/limits.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { isEndless, toWorkload } from '../scenario/to-workload.ts';
import type { Tape } from '../timeline/tape.ts';

/** A report comes in pieces, so that it can be written as it is made. An empty piece lets the writer breathe. */
export type Chunks<Result = void> = Generator<string, Result>;

/** A scenario to be run without a screen. */
export interface RunConfig {
  readonly scenario: Scenario;
  readonly workload: Workload;
  readonly policies: readonly PreparedPolicy[];
  /** When each run stops. Undefined means when no job will run again. */
  readonly duration: number | undefined;
  /** Told how far the current piece of work has come, from 0 to 1. */
  progress(fraction: number): void;
  /** Told when a run without a duration is cut off by the limit on time. */
  onLimit?(): void;
  /** Told what a policy has to say of a run that has ended. */
  onCaveat?(text: string): void;
  /** Given each line that a policy prints. */
  onLog?(text: string): void;
}

export function createRunConfig(
  scenario: Scenario,
  policies: readonly PreparedPolicy[],
  progress: RunConfig['progress'] = () => {},
): RunConfig {
  const workload = toWorkload(scenario);
  const duration = scenario.duration ?? (isEndless(workload) ? DEFAULT_DURATION : undefined);
  return { scenario, workload, policies, duration, progress };
}

export function startRun({ workload, onLog }: RunConfig, policy: PreparedPolicy): Simulation {
  return new Simulation(workload, policy.create, onLog);
}

/** The study for a run that is only a rehearsal, and whose printing would come twice. */
export function quiet(study: RunConfig): RunConfig {
  return { ...study, onLog: undefined };
}

/** The study as one of `count` equal parts of a longer piece of work. */
export function partOf(study: RunConfig, index: number, count: number): RunConfig {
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

export interface Watcher {
  /** Sees an instant before its ms is run. What it returns is passed on. */
  watch(): string;
  /** The ms between two such instants. */
  readonly every: number;
  readonly tape?: Tape;
}

const NOBODY: Watcher = { watch: () => '', every: PIECE_TICKS };

/** Plays a run to its end, and throws its fault if it has one. */
export function* play(run: Simulation, study: RunConfig, { watch, every, tape } = NOBODY): Chunks {
  const isOpenEnded = study.duration === undefined;
  const end = study.duration ?? MAX_TIME;
  const expected = study.duration ?? leastDuration(study.workload);
  const goesOn = (until: number): boolean => run.now < until && !run.fault && !(isOpenEnded && run.done);

  function advance(until: number): void {
    while (goesOn(until)) {
      if (tape) tape.record(run);
      else run.step();
    }
  }

  function piece(until: number): string {
    let text = '';
    while (text.length < PIECE_LENGTH && goesOn(until)) {
      const seen = watch();
      // Showing a user's policy runs its code too.
      if (!run.fault) text += seen;
      advance(Math.min(end, run.now + every));
    }
    return text;
  }

  while (goesOn(end)) {
    yield piece(Math.min(end, run.now + PIECE_TICKS));
    study.progress(Math.min(1, run.now / expected));
  }
  if (run.fault) throw run.fault;
  const caveat = caveatOf(run);
  if (caveat) study.onCaveat?.(caveat);
  if (isOpenEnded && !run.done) study.onLimit?.();
}

/** Does a piece of work whose only output is its result. */
export function complete<Result>(work: Chunks<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
