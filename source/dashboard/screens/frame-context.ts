import type { Entity } from '../../engine/entity.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { monopolyOf } from '../../policies/explain-run.ts';
import type { Monopoly } from '../../policies/explanation.ts';
import type { Note } from '../../scenario/scenario.ts';
import { jobsAndGroups } from '../../timeline/outline.ts';
import { type ChosenRows, chooseRows } from '../state/entity-lists.ts';
import { currentNotes, isClockRunning } from '../state/playback.ts';
import { isDecisionHidden, type Session } from '../state/session.ts';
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
    const { run, experiment, dialog } = session;
    this.run = run;
    this.width = session.display.columns - 4;
    this.monopoly = monopolyOf(run);
    this.running = isDecisionHidden(session) ? undefined : run.cpu.running;
    this.notes = dialog || isClockRunning(session) ? [] : currentNotes(session);
    // The numbers of a note no longer hold once its run has been changed.
    this.citations = new Citations(
      this.notes.length > 0 && session.notes.describes(experiment.scenario) ? this.notes : [],
    );
    const cited = this.citations.jobs.flatMap((name) => jobsAndGroups(run).find((job) => job.name === name) ?? []);
    // While the clock runs, rows would jump about with it.
    const first =
      this.running && (session.preferences.isSorted || (this.running.parent && !isClockRunning(session)))
        ? [this.running]
        : [];
    this.pinned = [...cited, ...first, ...(this.monopoly?.starved ?? [])];
  }

  /** Whether it is on the running path, and that is no secret. */
  runs(member: Entity): boolean {
    return this.running !== undefined && this.run.cpu.isRunning(member);
  }

  /** The jobs that get one of `rows`. If some do not, the last row is theirs. */
  rowsFor(list: readonly Entity[], rows: number): ChosenRows {
    return this.chooseRows(list, list.length > rows ? rows - 1 : rows);
  }

  chooseRows(list: readonly Entity[], count: number): ChosenRows {
    return chooseRows(this.session, list, count, this.pinned);
  }

  /** The most columns that a job's name gets. */
  get nameRoom(): number {
    return Math.max(8, Math.floor(this.width / 9));
  }
}
