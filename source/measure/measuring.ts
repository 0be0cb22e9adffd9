// What those who ask for a measurement need to know of it. The rest is loaded only then.

import type { Scenario } from '../scenario/scenario.ts';
import { InputError } from '../text/input-error.ts';
import type { Recording } from './recording/recording.ts';

export interface Progress {
  /** What is going on, in a few words. */
  readonly doing: string;
  /** How far that has come, from 0 to 1. */
  readonly fraction: number;
}

/** Rejects with an InputError for what cannot be played, and with anything once the signal has stopped it. */
export type Measurer = (
  scenario: Scenario,
  signal: AbortSignal,
  onProgress: (progress: Progress) => void,
) => Promise<Recording>;

/** This machine can measure no scenario at all. */
export class Unavailable extends InputError {}
