// A scenario's notes are texts at which the run pauses. A note may ask for a key, and then the run waits for that key.
import { formatPolicy } from '../../policies/policy.ts';
import type { Note, Scenario } from '../../scenario/scenario.ts';

/** A scenario's notes, and how far the user has followed them. */
export class NoteProgress {
  /** Whether the user has skipped a note that asked for a key. */
  hasSkippedKey = false;
  /** The notes whose key has been pressed, and those that were skipped. They are not shown again. */
  private readonly dismissed = new Set<Note>();
  /** The fingerprint of the run that the remaining notes describe. Undefined once they can describe no run. */
  private expectedRun: string | undefined;

  /** `written` is the scenario as its author wrote it, before any flag or key changed it. */
  constructor(private readonly written: Scenario) {
    this.expectedRun = fingerprint(written);
  }

  private get remaining(): Note[] {
    return this.written.notes.filter((note) => !this.dismissed.has(note));
  }

  /** The notes to show at an instant. Those after a note that asks for a key tell what the key did, so they wait. */
  at(time: number): Note[] {
    const notes = this.remaining.filter((note) => note.at === time);
    const asking = notes.findIndex((note) => note.press);
    return asking < 0 ? notes : notes.slice(0, asking + 1);
  }

  /** The time of the first note after `time`, or Infinity. */
  timeAfter(time: number): number {
    return this.remaining.reduce((first, { at }) => (at > time ? Math.min(first, at) : first), Infinity);
  }

  /** The time of the last note before `time`, or 0. */
  timeBefore(time: number): number {
    return this.remaining.reduce((last, { at }) => (at < time ? Math.max(last, at) : last), 0);
  }

  /** The time of the first note that has yet to get its key, or Infinity. */
  get timeOfNextKey(): number {
    return Math.min(...this.remaining.map(({ at, press }) => (press ? at : Infinity)));
  }

  /**
   * Dismisses a note whose key has turned the scenario `before` into `after`. Later notes allow for what that key
   * does, but not for anything that the user had changed earlier.
   */
  markKeyPressed(note: Note, before: Scenario, after: Scenario): void {
    this.dismissed.add(note);
    if (this.describes(before)) this.expectedRun = fingerprint(after);
  }

  /** Dismisses the notes that are left at an instant, without any key that they ask for. */
  skip(time: number): void {
    const skipped = this.remaining.filter(({ at }) => at === time);
    for (const note of skipped) this.dismissed.add(note);
    if (!skipped.some(({ press }) => press)) return;
    this.hasSkippedKey = true;
    this.expectedRun = undefined;
  }

  /** The notes to save with the run. A key that was pressed is part of the run, and must not be asked for again. */
  get toSave(): Note[] {
    return this.written.notes.map((note) => (this.dismissed.has(note) ? { ...note, press: undefined } : note));
  }

  /** Whether the scenario is still the run that the notes describe. */
  describes(scenario: Scenario): boolean {
    return fingerprint(scenario) === this.expectedRun;
  }

  /** The same notes, with none followed yet. */
  restarted(): NoteProgress {
    return new NoteProgress(this.written);
  }
}

/**
 * A text that changes whenever a key changes the run. Edits only append, so it is enough to count the jobs and events.
 */
function fingerprint({ policies, seed, groups, jobs, events }: Scenario): string {
  return [...policies.map(formatPolicy), seed, JSON.stringify(groups), jobs.length, events.length].join(' ');
}
