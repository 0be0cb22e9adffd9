// A scenario's notes are texts at which the run pauses. They are about the run that their author saw, so while the user
// has another run on screen there are no notes, and undoing the change brings them back.
//
// A note may ask for a key, and the run then waits for that key. The notes after it are about what the key does.
import type { Experiment } from '../../replay/experiment.ts';
import { isSameRun, setAside, titleOfOtherRun } from '../../scenario/commentary.ts';
import type { Note, Scenario } from '../../scenario/scenario.ts';

/** These keys edit the run from their own instant on, and leave its past as it was. The others replay all of it. */
const EDITING_KEYS = ['a', 'x', 'z'];

/** How a run on screen stands to the runs that the notes are about. */
interface Match {
  readonly scenario: Scenario;
  /** How many of the keys that were asked for lead to this run, or -1 if the notes are not about it. */
  readonly keysPressed: number;
  readonly title: string | undefined;
}

/** A scenario's commentary, and how far the user has followed it. */
export class NoteProgress {
  /** In order of time. */
  private readonly notes: readonly Note[];
  /** The notes that ask for a key. */
  private readonly requests: readonly Note[];
  /** The runs that the notes are about: the run as it was written, and then as each key that was asked for left it. */
  private readonly expectedRuns: Scenario[];
  private readonly skipped = new Set<Note>();
  /** Comparing scenarios takes O(n), so the answer for the latest is kept. */
  private lastMatch: Match | undefined;

  /** `written` is the scenario as its author wrote it, before any flag or key changed it. */
  constructor(
    private readonly written: Scenario,
    private readonly experiment: Experiment,
  ) {
    this.notes = written.notes.toSorted((a, b) => a.at - b.at);
    this.requests = this.notes.filter(({ press }) => press);
    this.expectedRuns = [written];
  }

  private get match(): Match {
    const { scenario, catalog } = this.experiment;
    if (this.lastMatch?.scenario !== scenario) {
      const keysPressed = this.expectedRuns.findLastIndex((expected) => isSameRun(expected, scenario, catalog));
      const title = keysPressed < 0 ? titleOfOtherRun(scenario, this.written) : this.written.title;
      this.lastMatch = { scenario, keysPressed, title };
    }
    return this.lastMatch;
  }

  /** Whether the run on screen is the one that was written, or one that the notes asked for. */
  get isAsWritten(): boolean {
    return this.match.keysPressed >= 0;
  }

  get title(): string | undefined {
    return this.match.title;
  }

  /** The notes that are true of the run on screen, or will be once the keys that they ask for have been pressed. */
  private get valid(): Note[] {
    if (!this.isAsWritten) return [];
    const pressed = this.requests.slice(0, this.match.keysPressed);
    const survives = (note: Note, index: number, request: Note): boolean =>
      index > this.notes.indexOf(request) || (note.at < request.at && EDITING_KEYS.includes(request.press ?? ''));
    return this.notes.filter((note, index) => pressed.every((request) => survives(note, index, request)));
  }

  /** The notes to show. They end with the next that asks for a key, since those after it tell what the key did. */
  private get shown(): Note[] {
    const { valid } = this;
    const request = valid.findIndex(({ press }) => press);
    return (request < 0 ? valid : valid.slice(0, request + 1)).filter((note) => !this.skipped.has(note));
  }

  at(time: number): Note[] {
    return this.shown.filter((note) => note.at === time);
  }

  /** The time of the first note after `time`, or Infinity. */
  timeAfter(time: number): number {
    return this.shown.find(({ at }) => at > time)?.at ?? Infinity;
  }

  /** The time of the last note before `time`, or 0. */
  timeBefore(time: number): number {
    return this.shown.findLast(({ at }) => at < time)?.at ?? 0;
  }

  /** Records that the key which this note asks for has just been pressed, and has made the run on screen. */
  markKeyPressed(request: Note): void {
    this.expectedRuns.length = this.requests.indexOf(request) + 1;
    this.expectedRuns.push(this.experiment.scenario);
    this.lastMatch = undefined;
  }

  /** Dismisses the notes of an instant, without any key that they ask for. */
  skip(time: number): void {
    for (const note of this.at(time)) this.skipped.add(note);
  }

  /** The run on screen as it is to be saved: the commentary that no longer holds is kept, but set aside. */
  withCommentary(scenario: Scenario): Scenario {
    const { description, duration, notes, outdated } = this.written;
    const whole = { ...scenario, title: this.title, description, notes, outdated };
    if (this.match.keysPressed === 0 && this.experiment.scenario.duration === duration) return whole;
    const { valid } = this;
    return setAside(
      whole,
      notes.filter((note) => !valid.includes(note)),
    );
  }

  /** The same notes, with none followed yet. */
  restarted(): NoteProgress {
    return new NoteProgress(this.written, this.experiment);
  }
}
