import { isGroup } from '../engine/group.ts';
import { hasExited, type Job } from '../engine/job.ts';
import type { Simulation } from '../engine/simulation.ts';
import type { History } from './history.ts';
import { jobsIn } from './outline.ts';

/** How many ms ahead to look. */
const HORIZON = 100_000;

export interface Prospect {
  /** What comes first: the job runs, is killed or is left asleep, the policy fails, or the search is given up. */
  readonly outcome: 'runs' | 'killed' | 'asleep' | 'fails' | 'unknown';
  readonly at: number;
}

/** Whether only an edit could make it run again. */
function isStranded(run: Simulation, member: Job): boolean {
  return isGroup(member)
    ? jobsIn(run, member).every((job) => hasExited(job) || run.isHeldAsleep(job))
    : run.isHeldAsleep(member);
}

/** A look ahead for a job's next turn. It moves the run, which has to be brought back afterwards. */
export class Forecast {
  prospect: Prospect | undefined;
  private readonly from: number;

  constructor(
    private readonly history: History,
    private readonly id: number,
  ) {
    this.from = history.simulation.now;
  }

  /** Whether it still answers the question for this job, at the instant that the run has reached. */
  answers(history: History, id: number): boolean {
    const { now } = history.simulation;
    const isPending = now === this.from || (now > this.from && now < (this.prospect?.at ?? 0));
    return history === this.history && id === this.id && isPending;
  }

  /** Looks up to `budget` ms further, and says whether the answer is in. */
  proceed(budget: number): boolean {
    const { history, id, from } = this;
    // Only a mark can put a job to sleep.
    const isLeftAsleep = (run: Simulation): boolean =>
      (run.now === from || run.marks.some(({ job }) => job === id)) && isStranded(run, run.member(id));
    const goesOn = (run: Simulation): boolean =>
      !run.isRunning(run.member(id)) && !hasExited(run.member(id)) && !isLeftAsleep(run) && run.now < from + HORIZON;
    const isOver = history.scout(goesOn, budget);
    if (isOver) this.conclude();
    return isOver;
  }

  /** Settles for what is known by now. */
  conclude(): void {
    const run = this.history.simulation;
    const { now: at, fault } = run;
    const member = run.member(this.id);
    if (run.isRunning(member)) this.prospect = { outcome: 'runs', at };
    else if (hasExited(member)) this.prospect = { outcome: 'killed', at };
    else this.prospect = { outcome: fault ? 'fails' : isStranded(run, member) ? 'asleep' : 'unknown', at };
  }
}
