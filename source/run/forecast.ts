import { hasExited } from '../engine/job.ts';
import type { History } from './history.ts';

/** How many ms ahead to look. */
const HORIZON = 100_000;

export interface Prospect {
  /** What comes first: the job runs or is killed, the run ends or its policy fails, or the search is given up. */
  readonly outcome: 'runs' | 'killed' | 'ends' | 'fails' | 'unknown';
  readonly at: number;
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
    return (
      history === this.history &&
      id === this.id &&
      this.from <= now &&
      now < (this.prospect?.at ?? 0) + Number(now === this.from)
    );
  }

  /** Looks up to `budget` ms further, and says whether the answer is in. */
  proceed(budget: number): boolean {
    const { history, id, from } = this;
    const isOver = history.scout(
      ({ now, running, jobs, done }) => running?.id !== id && !hasExited(jobs[id]) && !done && now < from + HORIZON,
      budget,
    );
    if (isOver) this.conclude();
    return isOver;
  }

  /** Settles for what is known by now. */
  conclude(): void {
    const { now: at, running, jobs, done, fault } = this.history.simulation;
    if (running?.id === this.id) this.prospect = { outcome: 'runs', at };
    else if (hasExited(jobs[this.id])) this.prospect = { outcome: 'killed', at };
    else this.prospect = { outcome: fault ? 'fails' : done ? 'ends' : 'unknown', at };
  }
}
