import { type Entity, hasExited, isGroup } from '../engine/entity.ts';
import type { EntityId } from '../engine/ids.ts';
import type { Simulation } from '../engine/simulation.ts';
import { jobsIn } from '../timeline/outline.ts';
import type { History } from './history.ts';

/** How many ms ahead to look. */
const HORIZON = 100_000;

export interface Forecast {
  /** What comes first: the job runs, is killed or is left asleep, the policy fails, or the search is given up. */
  readonly outcome: 'runs' | 'killed' | 'asleep' | 'fails' | 'unknown';
  readonly at: number;
}

/** Whether only an edit could make it run again. */
function isStranded(run: Simulation, member: Entity): boolean {
  return isGroup(member)
    ? jobsIn(member).every((job) => hasExited(job) || run.sleepsForGood(job))
    : run.sleepsForGood(member);
}

/** A look ahead for a job's next turn. It moves the run, which has to be brought back afterwards. */
export class LookAhead {
  forecast: Forecast | undefined;
  private readonly from: number;

  constructor(
    private readonly history: History,
    private readonly id: EntityId,
  ) {
    this.from = history.simulation.now;
  }

  /** Whether it still answers the question for this job, at the instant that the run has reached. */
  answers(history: History, id: EntityId): boolean {
    const { now } = history.simulation;
    const isPending = now === this.from || (now > this.from && now < (this.forecast?.at ?? 0));
    return history === this.history && id === this.id && isPending;
  }

  /** Looks up to `budget` ms further, and says whether the answer is in. */
  proceed(budget: number): boolean {
    const { history, id, from } = this;
    // Only a mark can put a job to sleep.
    const isLeftAsleep = (run: Simulation): boolean =>
      (run.now === from || run.changes.some(({ id: job }) => job === id)) && isStranded(run, run.entity(id));
    const goesOn = (run: Simulation): boolean =>
      !run.cpu.isRunning(run.entity(id)) &&
      !hasExited(run.entity(id)) &&
      !isLeftAsleep(run) &&
      run.now < from + HORIZON;
    const isOver = history.runWhile(goesOn, budget);
    if (isOver) this.conclude();
    return isOver;
  }

  /** Settles for what is known by now. */
  conclude(): void {
    const run = this.history.simulation;
    const { now: at, fault } = run;
    const member = run.entity(this.id);
    if (run.cpu.isRunning(member)) this.forecast = { outcome: 'runs', at };
    else if (hasExited(member)) this.forecast = { outcome: 'killed', at };
    else this.forecast = { outcome: fault ? 'fails' : isStranded(run, member) ? 'asleep' : 'unknown', at };
  }
}
