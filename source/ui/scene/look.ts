import type { Job } from '../../engine/job.ts';
import type { Monopoly } from '../../engine/scheduler.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { monopolyOf } from '../../policies/why.ts';
import { jobsAndGroups } from '../../run/outline.ts';
import type { Note } from '../../scenario/types.ts';
import { isHidden } from '../dialogs/guess.ts';
import { type Excerpt, excerpt } from '../job-lists.ts';
import type { Session } from '../session.ts';
import { Citations } from './citations.ts';

/** One look at a session: what several panels need, worked out once. */
export class Look {
  readonly run: Simulation;
  /** The columns inside a panel. */
  readonly width: number;
  readonly monopoly: Monopoly | undefined;
  /** The running job, unless that would give a guess away. */
  readonly running: Job | undefined;
  /** The notes on screen. They go as soon as the viewer goes on. */
  readonly notes: readonly Note[];
  readonly citations: Citations;
  private readonly pinned: readonly Job[];

  constructor(readonly session: Session) {
    const { run, script, experiment, dialog } = session;
    this.run = run;
    this.width = session.display.columns - 4;
    this.monopoly = monopolyOf(run);
    this.running = isHidden(session) ? undefined : run.running;
    this.notes = dialog || session.isRunning ? [] : session.notes;
    // The numbers of a note no longer hold once its run has been changed.
    this.citations = new Citations(this.notes.length > 0 && script.describes(experiment.scenario) ? this.notes : []);
    const cited = this.citations.jobs.flatMap((name) => jobsAndGroups(run).find((job) => job.name === name) ?? []);
    // While the clock runs, rows would jump about with it.
    const first =
      this.running && (session.isSorted || (this.running.group && !session.isRunning)) ? [this.running] : [];
    this.pinned = [...cited, ...first, ...(this.monopoly?.starved ?? [])];
  }

  /** Whether it is on the running path, and that is no secret. */
  runs(member: Job): boolean {
    return this.running !== undefined && this.run.isRunning(member);
  }

  /** The jobs that get one of `rows`. If some do not, the last row is theirs. */
  rowsFor(list: readonly Job[], rows: number): Excerpt {
    return this.excerpt(list, list.length > rows ? rows - 1 : rows);
  }

  excerpt(list: readonly Job[], count: number): Excerpt {
    return excerpt(this.session, list, count, this.pinned);
  }

  /** The most columns that a job's name gets. */
  get nameRoom(): number {
    return Math.max(8, Math.floor(this.width / 9));
  }
}
