import { CATALOG, type Catalog } from '../../catalog.ts';
import { enclosingGroups } from '../../engine/groups/hierarchy.ts';
import type { Simulation } from '../../engine/simulation.ts';
import type { Measurement, Measurer } from '../../measure/measurement.ts';
import type { Recording } from '../../measure/recording/recording.ts';
import type { PolicySpec } from '../../policies/policy.ts';
import type { Edit } from '../../replay/edits.ts';
import { Experiment } from '../../replay/experiment.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import type { Key } from '../../terminal/key-names.ts';
import { MeasurementResult, MeasurementState } from '../measure/measurement-state.ts';
import { NoteProgress } from './note-progress.ts';
import { PolicyChoice } from './policy-choice.ts';
import { Selection } from './selection.ts';
import { TourProgress } from './tour-progress.ts';
import { UndoHistory } from './undo-history.ts';
import { type Display, MIN_SIZE, View } from './view.ts';

/** A scenario, and the state in which to open it. */
export interface ScenarioToOpen {
  readonly scenario: Scenario;
  /** The run that the title, the description and the notes were written about. Default: `scenario`. */
  readonly written?: Scenario;
  /** What the user should be told about how the scenario was read. Default: nothing. */
  readonly remarks?: readonly string[];
  /** The instant that the run starts at, and that a reset goes back to. Default: 0. See also `recording`. */
  readonly startTime?: number;
  /** For a run that is resumed: the edits that had been made to it. Default: none. */
  readonly edits?: readonly Edit[];
  /** For a run that is resumed: the instant at which it was left. Default: `startTime`. */
  readonly at?: number;
  /** What a real kernel did with the scenario's jobs, if they were measured. It starts at its first event. */
  readonly recording?: Recording;
}

interface SessionOptions {
  /** Whether the first scenario opens paused in any case. Default: false. */
  readonly paused?: boolean;
  /** In simulated ms a second. Default: each scenario's own speed. */
  readonly speed?: number;
  /** Whether `--record` will save the run when the dashboard ends. Default: false. */
  readonly hasRecordFlag?: boolean;
  /** Whether unsaved runs and the last measurement are kept in the user's state folder. Default: false. */
  readonly keepsUnsaved?: boolean;
  /** The policies on offer. Default: the bundled policies. */
  readonly catalog?: Catalog;
  /** Runs the jobs on this machine's kernel. Without a measurer, `m` offers the bundled recordings. */
  readonly measurer?: Measurer;
}

/** An entry of the footer: some keys, and what they do. */
export type Hint = readonly [keys: readonly Key[], does: string];

/** While a dialog is open, it gets each key before the keymap does. */
export interface Dialog {
  readonly kind: 'chapter end' | 'chooser' | 'confirm' | 'form' | 'guess' | 'help' | 'picker' | 'tuner';
  /** What the footer shows while the dialog is open. */
  readonly hints: readonly Hint[];
  /** Whether the screen must keep the scheduler's decision secret. Default: false. */
  readonly hidesDecision?: boolean;
  /** Returns false to pass the key on to the keymap. */
  press(key: Key, session: Session): boolean;
}

export interface Message {
  readonly text: string;
  /** Whether the text says why a key could not act. */
  readonly isRefusal: boolean;
}

/**
 * What the dashboard's panels are about. The help and the lists to choose from cover the panels for a while, but do
 * not change which screen is active.
 */
type ActiveScreen =
  /** The jobs under one policy. */
  | { readonly kind: 'run' }
  /** The same jobs under several policies, side by side. */
  | { readonly kind: 'comparison' }
  /** What a real kernel did with the jobs, beside the model of that kernel. */
  | { readonly kind: 'measurement'; readonly result: MeasurementResult }
  /** The run under the policy in focus, even during a comparison, while the user guesses who runs next. */
  | { readonly kind: 'guess'; readonly hidesDecision: boolean };

interface Playback {
  /** The instant that a reset goes back to. */
  readonly startTime: number;
  /** Set by the user, or on reaching a note. The clock also stands for other reasons: see playback.ts. */
  isPaused: boolean;
}

/** The user's choices that hold for every scenario. */
interface Preferences {
  /** In simulated ms a second. Undefined until the user chooses a speed. */
  speed: number | undefined;
  /** Whether rows are in the order in which the policy would pick them. */
  isSorted: boolean;
}

/** All the state of the dashboard. Keys change the session, and each frame is drawn from it. */
export class Session {
  // `open` replaces each of these parts whole.
  experiment!: Experiment;
  notes!: NoteProgress;
  undoHistory!: UndoHistory;
  policyChoice!: PolicyChoice;
  view!: View;
  selection!: Selection;
  playback!: Playback;
  measurements = new MeasurementState();

  // The rest outlives the scenario that is open.
  readonly catalog: Catalog;
  readonly preferences: Preferences;
  readonly tour = new TourProgress();
  /** How the user's guesses have gone. */
  readonly score = { right: 0, asked: 0 };
  display: Display = MIN_SIZE;
  dialog: Dialog | undefined;
  message: Message | undefined;
  /** The measurement that is in the state folder, until the user saves it elsewhere. */
  keptMeasurement: Measurement | undefined;
  hasQuit = false;
  /** Queues a callback from asynchronous work, to run between two keys. The controller supplies the queue. */
  enqueue: (callback: () => void) => void = (callback) => callback();

  constructor(
    first: ScenarioToOpen,
    readonly options: SessionOptions = {},
  ) {
    this.catalog = options.catalog ?? CATALOG;
    this.preferences = { speed: options.speed, isSorted: false };
    this.open(first);
    if (options.paused) this.playback.isPaused = true;
  }

  open(toOpen: ScenarioToOpen): void {
    const { scenario, written = scenario, edits = [], remarks = [], recording } = toOpen;
    const result = recording && new MeasurementResult(recording, scenario);
    const startTime = result?.eventTimes[0] ?? toOpen.startTime ?? 0;
    const { at = startTime } = toOpen;
    if (remarks.length > 0) this.say(`Note: ${remarks.join(' Also, ')}`);
    const policies = this.catalog.distinct(scenario.policies);
    if (policies.length < scenario.policies.length) this.say('A policy that was named twice is shown once.');
    if (this.tour.isActive) this.tour.leave(this.now, this.notes);

    this.dialog = undefined;
    this.experiment = new Experiment({ ...scenario, policies }, this.catalog);
    if (edits.length > 0) this.experiment.setEdits(edits, 0);
    // Real jobs may outlast the simulated jobs, so the way to a recording's event does not end where those have exited.
    if (at > 0) this.experiment.seekTo(at, !recording);
    this.notes = new NoteProgress(written, this.experiment);
    if (written.notes.length > 0 && !this.notes.isAsWritten && !this.message)
      this.say("The scenario's notes are hidden, as they are about another run.");
    this.undoHistory = new UndoHistory(edits);
    this.policyChoice = new PolicyChoice(this.experiment);
    this.view = new View(this.run);

    // The job that a recording is about, such as a latecomer, is listed last.
    const job = this.run.jobs[recording ? this.run.jobs.length - 1 : 0];
    const foldedGroup = enclosingGroups(job).findLast((group) => this.view.isFolded(group, MIN_SIZE));
    this.selection = new Selection(this.policyChoice, (foldedGroup ?? job).id);

    if (this.measurements.pending) this.say('The measurement that was under way has been stopped.');
    this.measurements.abort();
    this.measurements = new MeasurementState(result);
    if (result && at > 0 && !this.message) this.say(`Opened at ${at} ms. Press 0 to go to the start.`);

    const isResumed = at !== startTime || edits.length > 0;
    const opensWithNote = this.notes.at(this.now).length > 0;
    this.playback = { startTime, isPaused: isResumed || opensWithNote || recording !== undefined };
  }

  get screen(): ActiveScreen {
    const { dialog, measurements, view, experiment, policyChoice } = this;
    if (dialog?.kind === 'guess') return { kind: 'guess', hidesDecision: dialog.hidesDecision ?? false };
    const { result } = measurements;
    // An inspection and an enlarged plot need the simulation's own panels, so a measurement gives way to them.
    if (result && !result.isClosed && !view.isInspecting && !view.enlargedPlot) {
      const isWithinMeasurement = experiment.now <= result.measurement.end;
      if (isWithinMeasurement && !result.isStale(experiment.scenario)) return { kind: 'measurement', result };
    }
    return { kind: policyChoice.isComparing ? 'comparison' : 'run' };
  }

  get now(): number {
    return this.experiment.now;
  }

  /** One policy, or several while they are compared. */
  get policies(): readonly PolicySpec[] {
    return this.experiment.scenario.policies;
  }

  /** The policy in focus. */
  get policy(): PolicySpec {
    return this.policies[this.policyChoice.focus];
  }

  /** The simulation under the policy in focus. */
  get run(): Simulation {
    return this.policyChoice.history.simulation;
  }

  get hasUnsavedEdits(): boolean {
    const { experiment, undoHistory } = this;
    // An edit that the tour itself asked for is not the user's work.
    if (this.tour.isActive && this.notes.isAsWritten) return false;
    const isChanged = experiment.edits.length > 0 || undoHistory.hasTuning;
    return isChanged && !undoHistory.isSaved;
  }

  /** Shows a message until the next key. */
  say(text: string): void {
    this.message = { text, isRefusal: false };
  }

  /** Says why a key cannot act. */
  refuse(text: string): void {
    this.message = { text, isRefusal: true };
  }
}

/** Whether the user has yet to guess who runs, so that nothing on screen may give the answer away. */
export function isDecisionHidden({ screen }: Session): boolean {
  return screen.kind === 'guess' && screen.hidesDecision;
}
