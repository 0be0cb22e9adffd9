import type { PolicySpec } from '../../policies/policy.ts';
import type { Edit } from '../../replay/edits.ts';
import type { RunSettings } from '../../replay/experiment.ts';
import type { NoteProgress } from './note-progress.ts';

/** Something that `u` can take back. */
type UndoStep = EditStep | ResetStep | TuningStep;

/** The edit itself is in `Experiment.edits`. */
interface EditStep {
  readonly kind: 'edit';
}

/** What a reset dropped, and the instant at which the run stood. */
export interface ResetStep {
  readonly kind: 'reset';
  readonly edits: readonly Edit[];
  readonly notes: NoteProgress;
  readonly now: number;
}

/** A policy before and after its options were tuned, and the settings that could be tuned with it. */
export interface TuningStep {
  readonly kind: 'tuning';
  readonly before: PolicySpec;
  readonly after: PolicySpec;
  readonly settingsBefore: RunSettings;
}

/** What the user has done to the open scenario, and how much of that has been saved. */
export class UndoHistory {
  /** The oldest first. */
  readonly steps: UndoStep[];
  /** The file that the run was last saved to. */
  savedPath: string | undefined;
  private lastSavedStep: UndoStep | undefined;

  /** A run that is resumed comes with edits, which can be undone like any others. */
  constructor(edits: readonly Edit[]) {
    this.steps = edits.map(() => ({ kind: 'edit' }));
  }

  get hasTuning(): boolean {
    return this.steps.some(({ kind }) => kind === 'tuning');
  }

  get isSaved(): boolean {
    return this.steps.at(-1) === this.lastSavedStep;
  }

  markSaved(path: string): void {
    this.lastSavedStep = this.steps.at(-1);
    this.savedPath = path;
  }
}
