import type { Entity } from '../../engine/entity.ts';
import type { Simulation } from '../../engine/simulation.ts';
import type { Monopoly } from '../../policies/explanation.ts';
import { monopolyOf } from '../../policies/why.ts';
import type { Note } from '../../scenario/scenario.ts';
import { jobsAndGroups } from '../../timeline/outline.ts';
import { isHidden } from '../keys/dialogs/guess.ts';
import { type Excerpt, excerpt } from '../state/job-lists.ts';
import type { Session } from '../state/session.ts';
import { Citations } from './citations.ts';

/** One look at a session: what several panels need, worked out once. */
export class FrameContext {
  readonly run: Simulation;
  /** The columns inside a panel. */
  readonly width: number;
  readonly monopoly: Monopoly | undefined;
  /** The running job, unless that would give a guess away. */
  readonly running: Entity | undefined;
  /** The notes on screen. They go as soon as the viewer goes on. */
  readonly notes: readonly Note[];
  readonly citations: Citations;
  private readonly pinned: readonly Entity[];

  constructor(readonly session: Session) {
    const { run, script, experiment, dialog } = session;
    this.run = run;
    this.width = session.display.columns - 4;
    this.monopoly = monopolyOf(run);
    this.running = isHidden(session) ? undefined : run.cpu.running;
    this.notes = dialog || session.isRunning ? [] : session.notes;
    // The numbers of a note no longer hold once its run has been changed.
    this.citations = new Citations(this.notes.length > 0 && script.describes(experiment.scenario) ? this.notes : []);
    const cited = this.citations.jobs.flatMap((name) => jobsAndGroups(run).find((job) => job.name === name) ?? []);
    // While the clock runs, rows would jump about with it.
    const first =
      this.running && (session.isSorted || (this.running.parent && !session.isRunning)) ? [this.running] : [];
    this.pinned = [...cited, ...first, ...(this.monopoly?.starved ?? [])];
  }

  /** Whether it is on the running path, and that is no secret. */
  runs(member: Entity): boolean {
    return this.running !== undefined && this.run.cpu.isRunning(member);
  }

  /** The jobs that get one of `rows`. If some do not, the last row is theirs. */
  rowsFor(list: readonly Entity[], rows: number): Excerpt {
    return this.excerpt(list, list.length > rows ? rows - 1 : rows);
  }

  excerpt(list: readonly Entity[], count: number): Excerpt {
    return excerpt(this.session, list, count, this.pinned);
  }

  /** The most columns that a job's name gets. */
  get nameRoom(): number {
    return Math.max(8, Math.floor(this.width / 9));
  }
}
