import type { Job } from '../engine/job.ts';
import type { Simulation } from '../engine/simulation.ts';
import type { Catalog } from '../policies/catalog.ts';
import { CATALOG } from '../policies/index.ts';
import type { PolicySpec } from '../policies/policy.ts';
import type { Edit } from '../run/edits.ts';
import { Experiment } from '../run/experiment.ts';
import { MAX_SPEED, MAX_TIME } from '../scenario/limits.ts';
import type { Note, Scenario } from '../scenario/types.ts';
import type { Key } from '../terminal/keys.ts';
import { FINE_DIGITS, roundUp } from '../text/numbers.ts';
import type { Hint } from './dialogs/dialog.ts';
import { Script } from './script.ts';

export const MAX_COMPARED = 4;

/** The ms that a column of the timeline can stand for. */
export const ZOOMS = [1, 2, 5, 10, 20, 50, 100, 200];

/** On the tour, the run from one note to the next takes no longer than this many seconds. */
const TOUR_STRETCH = 2.5;

export interface Opening {
  readonly scenario: Scenario;
  /** The scenario before flags changed it. */
  readonly written?: Scenario;
}

export interface Display {
  readonly columns: number;
  readonly rows: number;
  readonly isAscii?: boolean;
}

export interface Settings {
  readonly paused?: boolean;
  readonly speed?: number;
  readonly ascii?: boolean;
  readonly isRecording?: boolean;
  /** The policies on offer, if there are more than the usual. */
  readonly catalog?: Catalog;
}

/** Something that takes the keys for a while. */
export interface Dialog {
  readonly kind: 'confirm' | 'form' | 'guess' | 'help' | 'picker' | 'tuner';
  /** What the footer shows meanwhile. */
  readonly hints: readonly Hint[];
  /** Returns false to pass the key on to the keymap. */
  press(key: Key, session: Session): boolean;
}

export interface Message {
  readonly text: string;
  readonly isRefusal: boolean;
}

/** All that the dashboard knows. The simulation is in `experiment`; the rest is how it is being looked at. */
export class Session {
  experiment!: Experiment;
  script!: Script;
  /** The edits as last saved. */
  savedEdits: readonly Edit[] = [];
  savedPath: string | undefined;
  /** The policies to come back to when the comparison is next opened. */
  comparison: readonly PolicySpec[] | undefined;
  /** The options that each policy had when it was last on screen, by name. */
  readonly tunings = new Map<string, PolicySpec>();
  /** What the last reset dropped, so that it can be undone. */
  beforeReset: { readonly edits: readonly Edit[]; readonly script: Script; readonly now: number } | undefined;
  /** Which of the compared policies the keys act on. */
  focus = 0;
  selected = 0;
  /** Whether the run queue scrolls to the selected job, instead of showing its head. */
  followsSelection = false;
  playing = false;
  chosenSpeed: number | undefined;
  chosenZoom: number | undefined;
  showsPlot = false;
  dialog: Dialog | undefined;
  message: Message | undefined;
  /** The leg of the tour, while on it. */
  tour: number | undefined;
  readonly score = { right: 0, asked: 0 };
  hasQuit = false;

  constructor(
    opening: Opening,
    readonly settings: Settings = {},
  ) {
    this.chosenSpeed = settings.speed;
    this.open(opening);
    if (settings.paused) this.playing = false;
  }

  open({ scenario, written = scenario }: Opening): void {
    this.experiment = new Experiment(scenario, this.catalog);
    this.script = new Script(written);
    this.savedEdits = [];
    this.savedPath = undefined;
    this.comparison = undefined;
    this.tunings.clear();
    this.beforeReset = undefined;
    this.focus = 0;
    this.selected = 0;
    this.followsSelection = false;
    this.chosenZoom = undefined;
    this.tour = undefined;
    this.playing = this.notes.length === 0;
  }

  get catalog(): Catalog {
    return this.settings.catalog ?? CATALOG;
  }

  get now(): number {
    return this.experiment.now;
  }

  get policies(): readonly PolicySpec[] {
    return this.experiment.scenario.policies;
  }

  get isComparing(): boolean {
    return this.policies.length > 1;
  }

  get policy(): PolicySpec {
    return this.policies[this.focus];
  }

  get run(): Simulation {
    return this.experiment.histories[this.focus].simulation;
  }

  /** An undo may have taken away the job that was selected. */
  get job(): Job {
    return this.run.jobs[this.selected] ?? this.run.jobs[0];
  }

  get notes(): Note[] {
    return this.script.at(this.now);
  }

  /** The note on screen that waits for a key, if there is one. */
  get request(): Note | undefined {
    return this.notes.find((note) => note.press);
  }

  get hasUnsavedEdits(): boolean {
    const { edits } = this.experiment;
    return edits.length > 0 && (edits.length !== this.savedEdits.length || edits.at(-1) !== this.savedEdits.at(-1));
  }

  /** Whether the run can go no further. */
  get isOver(): boolean {
    return this.experiment.allExited || this.now === MAX_TIME;
  }

  /** Whether the summary is due. A scenario's duration is an end that the user may run past. */
  get isAtEnd(): boolean {
    const { scenario, edits } = this.experiment;
    return this.isOver || (this.now === scenario.duration && !edits.some((edit) => edit.at >= this.now));
  }

  /** Whether the clock is ticking. */
  get isRunning(): boolean {
    return this.playing && !this.isAtEnd && !this.experiment.fault && (!this.dialog || this.dialog.kind === 'tuner');
  }

  /** The speed at which single decisions can be followed, in ms a second. */
  get pace(): number {
    return Math.min(MAX_SPEED, Math.round(this.experiment.pace));
  }

  get speed(): number {
    if (this.chosenSpeed !== undefined) return this.chosenSpeed;
    const { speed = this.pace } = this.experiment.scenario;
    const stretch = this.script.after(this.now) - this.script.before(this.now + 1);
    return this.tour === undefined || stretch === Infinity
      ? speed
      : Math.max(speed, roundUp(stretch / TOUR_STRETCH, FINE_DIGITS));
  }

  get zoom(): number {
    return this.chosenZoom ?? ZOOMS.findLast((zoom) => zoom <= this.pace / 8) ?? 1;
  }

  say(text: string): void {
    this.message = { text, isRefusal: false };
  }

  /** A key that cannot act says why. */
  refuse(text: string): void {
    this.message = { text, isRefusal: true };
  }
}
