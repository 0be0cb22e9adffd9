import { CATALOG } from '../catalog.ts';
import { wholeTrack } from '../headless/play-track.ts';
import { createRunConfig } from '../headless/run-config.ts';
import { formatPolicy, type PolicySpec, type PreparedPolicy } from '../policies/policy.ts';
import type { Track } from '../timeline/track.ts';
import { type Figures, figuresOf, type Life, livesOf, type Turn, turnsOf } from './figures.ts';
import { lengthOf } from './length.ts';
import { recordedTrack } from './recording/recorded-track.ts';
import type { Recording } from './recording/recording.ts';

/** One whole run of the measured jobs. */
export interface Side {
  /** "real", "model", or a policy's SPEC. */
  readonly name: string;
  readonly track: Track;
  readonly lives: readonly Life[];
  readonly turns: readonly Turn[];
  readonly figures: readonly Figures[];
}

/** A recording, beside the model of its kernel on the same jobs. */
export interface Measurement {
  readonly recording: Recording;
  readonly real: Side;
  readonly model: Side;
  /** Those two, and then any other policies that were asked for. */
  readonly sides: readonly Side[];
  /** The whole ms by which all have ended. */
  readonly end: number;
}

/** Whether a policy is a kernel's model, or just its name. A model with the machine's own settings then stands for it. */
export function isModel(spec: PolicySpec, model: PolicySpec): boolean {
  return formatPolicy(spec) === model.name || (spec.name === model.name && CATALOG.isSame(spec, model));
}

export function measurementOf(recording: Recording, others: readonly PreparedPolicy[] = []): Measurement {
  const { scenario } = recording;
  const side = (name: string, track: Track): Side => {
    const lives = livesOf(track);
    const turns = turnsOf(track.segments, lives);
    return { name, track, lives, turns, figures: figuresOf(lives, turns) };
  };
  const simulate = (policy: PreparedPolicy): Track =>
    wholeTrack(createRunConfig({ ...scenario, duration: lengthOf(scenario, policy) }, []), policy);
  const real = side('real', recordedTrack(recording));
  const model = side('model', simulate(CATALOG.prepare(scenario.policies[0])));
  const sides = [real, model, ...others.map((policy) => side(policy.label, simulate(policy)))];
  return { recording, real, model, sides, end: Math.ceil(Math.max(...sides.map(({ track }) => track.to))) };
}
