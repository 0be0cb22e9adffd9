import type { NoteProgress } from './note-progress.ts';

interface ResumePoint {
  readonly stop: number;
  readonly at: number;
  /** While the session still has these very notes, the stop's scenario is still open and need not be loaded again. */
  readonly notes?: NoteProgress;
}

/** Where the user is on the tour. The tour is a series of bundled scenarios, each of which is called a stop. */
export class TourProgress {
  /** An index into `TOUR`, or undefined while the user is not on the tour. */
  stop: number | undefined;
  /** Where `t` takes the tour up. */
  resumePoint: ResumePoint = { stop: 0, at: 0 };

  get isActive(): boolean {
    return this.stop !== undefined;
  }

  leave(at: number, notes: NoteProgress): void {
    if (this.stop !== undefined) this.resumePoint = { stop: this.stop, at, notes };
    this.stop = undefined;
  }

  /** Ends the tour. The next tour starts at the beginning of `nextStop`. */
  finish(nextStop: number): void {
    this.stop = undefined;
    this.resumePoint = { stop: nextStop, at: 0 };
  }
}
