import { formatPolicy } from '../../policies/policy.ts';
import type { Note, Scenario } from '../../scenario/scenario.ts';

/** A scenario's notes, and how far the viewer has followed them. */
export class Script {
  private readonly obeyed = new Set<Note>();
  hasSkipped = false;
  private expected: string;

  constructor(private readonly written: Scenario) {
    this.expected = outline(written);
  }

  /** The notes still to be shown. One that asks for a key is gone once the key is pressed. */
  get notes(): Note[] {
    return this.written.notes.filter((note) => !this.obeyed.has(note));
  }

  at(time: number): Note[] {
    const notes = this.notes.filter((note) => note.at === time);
    // Those after a request speak of what the key has done.
    return notes.slice(0, notes.findIndex((note) => note.press) + 1 || undefined);
  }

  /** The time of the first note after `time`, or Infinity. */
  after(time: number): number {
    return this.notes.reduce((first, { at }) => (at > time ? Math.min(first, at) : first), Infinity);
  }

  /** The time of the last note before `time`, or 0. */
  before(time: number): number {
    return this.notes.reduce((last, { at }) => (at < time ? Math.max(last, at) : last), 0);
  }

  /** The time of the first note that has yet to get its key, or Infinity. */
  get nextRequest(): number {
    return Math.min(...this.notes.map(({ at, press }) => (press ? at : Infinity)));
  }

  /** The notes foresee what their key does, but not what the viewer had changed before it. */
  obey(note: Note, before: Scenario, after: Scenario): void {
    this.obeyed.add(note);
    if (this.describes(before)) this.expected = outline(after);
  }

  /** Does without the notes that are left at an instant, and without any key that they ask for. */
  skip(time: number): void {
    const skipped = this.notes.filter(({ at }) => at === time);
    for (const note of skipped) this.obeyed.add(note);
    if (!skipped.some(({ press }) => press)) return;
    this.hasSkipped = true;
    this.expected = '';
  }

  /** The notes to save with the run. A key that has been pressed is in the run already, and must not be asked for again. */
  get toSave(): Note[] {
    return this.written.notes.map((note) => (this.obeyed.has(note) ? { ...note, press: undefined } : note));
  }

  /** Whether this is still the run that the notes describe. */
  describes(scenario: Scenario): boolean {
    return outline(scenario) === this.expected;
  }

  /** The same notes, with none followed yet. */
  afresh(): Script {
    return new Script(this.written);
  }
}

function outline({ policies, seed, groups, jobs, events }: Scenario): string {
  return [...policies.map(formatPolicy), seed, JSON.stringify(groups), jobs.length, events.length].join(' ');
}
