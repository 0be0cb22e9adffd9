import { CATALOG, type Catalog } from '../../catalog.ts';
import type { Entity } from '../../engine/entity.ts';
import { enclosingGroups, hasLimit } from '../../engine/groups/hierarchy.ts';
import type { EntityId } from '../../engine/ids.ts';
import type { Simulation } from '../../engine/simulation.ts';
import type { Measurement } from '../../measure/measurement.ts';
import type { Measurer } from '../../measure/measuring.ts';
import type { Recording } from '../../measure/recording/recording.ts';
import type { PolicySpec } from '../../policies/policy.ts';
import { monopolyOf } from '../../policies/why.ts';
import { type Edit, timeOf } from '../../replay/edits.ts';
import { Experiment } from '../../replay/experiment.ts';
import type { History } from '../../replay/history.ts';
import { MAX_SPEED, MAX_TIME } from '../../scenario/limits.ts';
import type { Note, Scenario } from '../../scenario/scenario.ts';
import type { Key } from '../../terminal/keys.ts';
import { FINE_DIGITS, roundUp } from '../../text/numbers.ts';
import type { Hint } from '../keys/dialogs/dialog.ts';
import { Folds } from './folds.ts';
import { Measured, type Measuring } from './measured.ts';
import { Script } from './script.ts';

export const MAX_COMPARED = 4;

/** The ms that a column of the timeline can stand for. */
export const ZOOMS = [0.5, 1, 2, 5, 10, 20, 50, 100, 200];

export const MIN_SIZE = { columns: 80, rows: 24 };

/** From this width on, the timeline is drawn larger, and not longer. */
const LARGE_FROM = 140;

/** On the tour, the run from one note to the next takes no longer than this many seconds. */
const TOUR_STRETCH = 2.5;

export interface Opening {
  readonly scenario: Scenario;
  /** The scenario before flags changed it. */
  readonly written?: Scenario;
  /** What the viewer should be told of how it was read. */
  readonly remarks?: readonly string[];
  /** The instant that it starts at, and is reset to. */
  readonly start?: number;
  /** Edits to make to it, and the instant that they had been taken to. */
  readonly edits?: readonly Edit[];
  readonly at?: number;
  /** What a real kernel did with its jobs. */
  readonly recording?: Recording;
}

export interface Display {
  readonly columns: number;
  readonly rows: number;
  readonly isAscii?: boolean;
}

export interface Settings {
  readonly paused?: boolean;
  readonly speed?: number;
  readonly isRecording?: boolean;
  /** Whether runs that are left unsaved are kept in the user's state folder. */
  readonly keepsUnsaved?: boolean;
  /** The policies on offer, if there are more than the usual. */
  readonly catalog?: Catalog;
  /** What runs jobs on this machine. */
  readonly measurer?: Measurer;
}

/** Something that takes the keys for a while. */
export interface Dialog {
  readonly kind: 'chooser' | 'confirm' | 'form' | 'guess' | 'help' | 'picker' | 'tuner';
  /** What the footer shows meanwhile. */
  readonly hints: readonly Hint[];
  /** Returns false to pass the key on to the keymap. */
  press(key: Key, session: Session): boolean;
}

export interface Message {
  readonly text: string;
  readonly isRefusal: boolean;
}

/** What `u` can take back. */
export type UndoStep =
  | { readonly kind: 'edit' }
  | { readonly kind: 'reset'; readonly edits: readonly Edit[]; readonly script: Script; readonly now: number }
  | Tuning;

/** A policy before and after it was tuned, and the seed before. */
export interface Tuning {
  readonly kind: 'tuning';
  readonly before: PolicySpec;
  readonly after: PolicySpec;
  readonly seed: number;
}

export type PlotKind = 'counters' | 'owed';

/** All that the dashboard knows. The simulation is in `experiment`; the rest is how it is being looked at. */
export class Session {
  experiment!: Experiment;
  script!: Script;
  changes: UndoStep[] = [];
  /** The last change that was saved. */
  savedChange: UndoStep | undefined;
  savedPath: string | undefined;
  /** Where a reset goes back to. */
  start = 0;
  /** The policies to come back to when the comparison is next opened. */
  comparison: readonly PolicySpec[] | undefined;
  /** The options that each policy had when it was last on screen, by name. */
  readonly tunings = new Map<string, PolicySpec>();
  /** Which of the compared policies the keys act on. */
  focus = 0;
  /** The id of a job or of a group. */
  selected: EntityId = 0;
  folds!: Folds;
  /** Whether a list that is too long shows the selected job's neighbours, instead of its own head. */
  followsSelection = false;
  isSorted = false;
  isInspecting = false;
  playing = false;
  chosenSpeed: number | undefined;
  chosenZoom: number | undefined;
  /** The plot that has been enlarged. */
  plot: PlotKind | undefined;
  display: Display = MIN_SIZE;
  dialog: Dialog | undefined;
  message: Message | undefined;
  /** The leg of the tour, while on it. */
  tour: number | undefined;
  /** Where the tour was left. */
  bookmark: { readonly leg: number; readonly at: number; readonly script: Script } | undefined;
  readonly score = { right: 0, asked: 0 };
  measuring: Measuring | undefined;
  measured: Measured | undefined;
  /** The measurement that is in the state folder, until the user saves it elsewhere. */
  keptMeasurement: Measurement | undefined;
  /** Has a task done between two keys. It is for news that no key brought. */
  post: (task: () => void) => void = (task) => task();
  hasQuit = false;

  constructor(
    opening: Opening,
    readonly settings: Settings = {},
  ) {
    this.chosenSpeed = settings.speed;
    this.open(opening);
    if (settings.paused) this.playing = false;
  }

  open({ scenario, written = scenario, edits = [], start = 0, at = start, remarks = [], recording }: Opening): void {
    if (remarks.length > 0) this.say(`Note: ${remarks.join(' Also, ')}`);
    const policies = this.catalog.distinct(scenario.policies);
    if (policies.length < scenario.policies.length) this.say('A policy that was named twice is shown once.');
    this.leaveTour();
    this.experiment = new Experiment({ ...scenario, policies }, this.catalog);
    if (edits.length > 0) this.experiment.setEdits(edits, 0);
    if (at > 0) this.experiment.seekTo(at, true);
    this.start = start;
    this.script = new Script(written);
    this.changes = edits.map(() => ({ kind: 'edit' }));
    this.savedChange = undefined;
    this.savedPath = undefined;
    this.comparison = undefined;
    this.tunings.clear();
    this.focus = 0;
    this.folds = new Folds(this.run);
    // The job that a recording is about, such as a latecomer, is listed last.
    const first = this.run.jobs[recording ? this.run.jobs.length - 1 : 0];
    this.selected = (enclosingGroups(first).findLast((group) => this.folds.has(group, MIN_SIZE.rows)) ?? first).id;
    this.followsSelection = false;
    this.isInspecting = false;
    this.chosenZoom = undefined;
    this.plot = undefined;
    if (this.measuring) this.say('The measurement that was under way has been stopped.');
    this.stopMeasuring();
    this.measured = recording && new Measured(recording, scenario);
    // A run that is taken up again waits where it was left.
    this.playing = at === start && edits.length === 0 && this.notes.length === 0 && !recording;
  }

  stopMeasuring(): void {
    this.measuring?.stopper.abort();
    this.measuring = undefined;
  }

  leaveTour(): void {
    if (this.tour !== undefined) this.bookmark = { leg: this.tour, at: this.now, script: this.script };
    this.tour = undefined;
  }

  get catalog(): Catalog {
    return this.settings.catalog ?? CATALOG;
  }

  get fitsDisplay(): boolean {
    return this.display.columns >= MIN_SIZE.columns && this.display.rows >= MIN_SIZE.rows;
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

  /** The measurement, while it has the screen. It gives way to whatever needs the simulation's own panels. */
  get measurement(): Measurement | undefined {
    const { measured } = this;
    if (!measured || measured.isClosed || this.isInspecting || this.plot || this.dialog?.kind === 'guess')
      return undefined;
    const isApt = this.now <= measured.measurement.end && !measured.isStale(this.experiment.scenario);
    return isApt ? measured.measurement : undefined;
  }

  /** A guess is about one policy, which then has the screen to itself. */
  get isComparisonShown(): boolean {
    return this.isComparing && this.dialog?.kind !== 'guess' && !this.measurement;
  }

  get policy(): PolicySpec {
    return this.policies[this.focus];
  }

  get history(): History {
    return this.experiment.histories[this.focus];
  }

  get run(): Simulation {
    return this.history.simulation;
  }

  /** The selected job or group. An undo may have taken it away. */
  get job(): Entity {
    return this.run.entity(this.selected) ?? this.run.cpu.root.entities[0];
  }

  get notes(): Note[] {
    return this.measurement ? [] : this.script.at(this.now);
  }

  /** The note on screen that waits for a key, if there is one. */
  get request(): Note | undefined {
    return this.notes.find((note) => note.press);
  }

  get hasUnsavedEdits(): boolean {
    const { experiment, changes, savedChange } = this;
    // An edit that the tour itself asked for is nobody's work.
    if (this.tour !== undefined && this.script.describes(experiment.scenario)) return false;
    const isChanged = experiment.edits.length > 0 || changes.some(({ kind }) => kind === 'tuning');
    return isChanged && changes.at(-1) !== savedChange;
  }

  /** Whether the run can go no further. */
  get isOver(): boolean {
    const { measurement, now } = this;
    return measurement ? now === measurement.end : this.experiment.allExited || now === MAX_TIME;
  }

  /** Whether a note leads on, to more of the run or of the tour. */
  get canGoOn(): boolean {
    return !this.isOver || this.tour !== undefined;
  }

  /** Whether the summary is due. A scenario's duration is an end that the user may run past. */
  get isAtEnd(): boolean {
    const { scenario, edits } = this.experiment;
    const isAtDuration = this.now === scenario.duration && !edits.some((edit) => timeOf(edit) >= this.now);
    return this.isOver || (isAtDuration && !this.measurement);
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
    if (this.tour === undefined) return speed;
    const stretch = this.script.after(this.now) - this.script.before(this.now + 1);
    // A takeover is what the tour is there to show.
    if (stretch === Infinity || this.experiment.runs.some(monopolyOf)) return speed;
    return Math.max(speed, roundUp(stretch / TOUR_STRETCH, FINE_DIGITS));
  }

  get zoom(): number {
    // A column longer than a job's burst could hide it.
    const longest = this.experiment.scenario.jobs.reduce(
      (most, { run = most }) => (typeof run === 'number' ? Math.min(most, run) : Math.min(most, ...run)),
      Math.max(this.pace / 8, this.limitZoom),
    );
    const usual = Math.max(
      1,
      ZOOMS.findLastIndex((zoom) => zoom <= longest),
    );
    return this.chosenZoom ?? ZOOMS[this.display.columns >= LARGE_FROM ? usual - 1 : usual];
  }

  /** A quota needs several of its periods on screen. */
  private get limitZoom(): number {
    const zooms = this.run.cpu.groupEntities
      .filter(hasLimit)
      .map(({ quota }) => Math.min(quota.pool.limit, quota.pool.period / 10));
    return zooms.length > 0 ? Math.min(...zooms) : 0;
  }

  say(text: string): void {
    this.message = { text, isRefusal: false };
  }

  /** A key that cannot act says why. */
  refuse(text: string): void {
    this.message = { text, isRefusal: true };
  }
}
