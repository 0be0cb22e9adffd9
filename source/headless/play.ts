// Plays a run with no screen, for the reports and the library. A run can be very long, so the work is done by
// generators: each yields its text a chunk at a time, and between chunks the caller can write, show progress or stop.
import type { Simulation } from '../engine/simulation.ts';
import type { Workload } from '../engine/workload.ts';
import { whyPilingUp } from '../policies/explain-requests.ts';
import { caveatOf, whyFairDrifts } from '../policies/explain-run.ts';
import type { PreparedPolicy } from '../policies/policy.ts';
import { MAX_TIME } from '../scenario/limits.ts';
import type { Tape } from '../timeline/tape.ts';
import type { RunConfig } from './run-config.ts';

/** Work that yields text as it goes, and may return a result. An empty chunk only gives the caller a chance to stop. */
export type Chunks<Result = void> = Generator<string, Result>;

/** A chunk ends after this many ticks of all the CPUs together, or once it has this many characters. */
const CHUNK_TICKS = 16_384;
const CHUNK_LENGTH = 32_768;

/** Looks at a run from time to time as it is played. */
export interface Observer {
  /** Called at an instant, before the ms that follows it is run. The text that it returns is yielded. */
  watch(): string;
  /** The ms until the next call. It is read again after each call. */
  readonly every: number;
  /** A tape on which to record every tick. The default is to record nothing. */
  readonly tape?: Tape;
}

const NO_OBSERVER: Observer = { watch: () => '', every: CHUNK_TICKS };

/** Plays a run to its end. If its policy goes wrong, this throws the fault. */
export function* play(run: Simulation, config: RunConfig, observer = NO_OBSERVER): Chunks {
  const { tape } = observer;
  const isOpenEnded = config.duration === undefined;
  const end = config.duration ?? MAX_TIME;
  const expectedEnd = config.duration ?? earliestEnd(config.workload);
  const canStep = (until: number): boolean => run.now < until && !run.fault && !(isOpenEnded && run.done);
  let nextWatch = run.now;

  function stepUntil(until: number): void {
    while (canStep(until)) {
      if (tape) tape.stepAndRecord(run);
      else run.step();
    }
  }

  function playChunk(until: number): string {
    let text = '';
    while (text.length < CHUNK_LENGTH && canStep(until)) {
      if (run.now === nextWatch) {
        const seen = observer.watch();
        // Looking at a user's policy runs its code, which can fail too. The text is then not to be trusted.
        if (!run.fault) text += seen;
        nextWatch += observer.every;
      }
      stepUntil(Math.min(until, nextWatch));
    }
    return text;
  }

  while (canStep(end)) {
    yield playChunk(Math.min(end, run.now + Math.ceil(CHUNK_TICKS / run.cpus.length)));
    config.progress(Math.min(1, run.now / expectedEnd));
  }
  if (run.fault) throw run.fault;
  const caveats = [caveatOf(run), ...(config.omitsFairShares ? [] : [whyFairDrifts(run), whyFairIsOutOfReach(run)])];
  for (const caveat of caveats) if (caveat) config.onCaveat?.(caveat);
  if (isOpenEnded && !run.done) config.onLimit?.();
}

function whyFairIsOutOfReach({ jobs, cpus }: Simulation): string | undefined {
  const isPinned = jobs.some(({ affinity }) => affinity && affinity.length < cpus.length);
  return isPinned ? 'Fair shares ignore affinity, so a job may be due more than its CPUs can give.' : undefined;
}

/** Gives a caveat if requests were piling up as the run ended, for a report that has no other place to say so. */
export function notePileUp(run: Simulation, config: RunConfig, { label }: Pick<PreparedPolicy, 'label'>): void {
  const text = whyPilingUp(run);
  if (text) config.onCaveat?.(config.policies.length > 1 ? `${label}: ${text}` : text);
}

/** A run without a duration lasts at least as long as all its work takes, and until its last job could finish. */
function earliestEnd({ jobs, cpus }: Workload): number {
  const finite = jobs.filter((job) => job.work < Infinity);
  const allWork = finite.reduce((sum, job) => sum + job.work, 1);
  const lastFinish = finite.reduce((latest, job) => Math.max(latest, job.arrive + job.work), 0);
  return Math.min(MAX_TIME, Math.max(allWork / cpus, lastFinish));
}

/** Does all of the work at once, drops its text, and returns its result. */
export function complete<Result>(work: Chunks<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
