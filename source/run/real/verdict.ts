// What a measurement comes to, in words.
import { fixed, percent, short } from '../../text/numbers.ts';
import { timeIn } from './figures.ts';
import type { Measurement } from './measurement.ts';
import { ageAgainst } from './releases.ts';

/** How near a kernel and its model must be to agree: in any job's share, and in the number of turns. */
const AGREEMENT = { share: 0.02, turns: 0.2 };
/** A run means little if others took more than this part of the time in which our jobs wanted the CPU. */
const MOST_STOLEN = 0.2;

export interface Verdict {
  readonly isDisturbed: boolean;
  /** Whether they agree, or why that cannot be said. */
  readonly finding: string;
  /** What others took, how the run differed from its scenario, and how the model may differ from the kernel. */
  readonly caveats: readonly string[];
}

/** The largest difference in a job's share, and the difference in the number of turns as a part of the model's. */
export function distanceOf({ real, model }: Measurement): { share: number; turns: number } {
  return {
    share: Math.max(...real.figures.map(({ share }, id) => Math.abs(share - model.figures[id].share))),
    turns: Math.abs(real.turns.length - model.turns.length) / Math.max(1, model.turns.length),
  };
}

export function verdictOf(measurement: Measurement): Verdict {
  const { recording, real } = measurement;
  const stolen = timeIn(real.track.stolen ?? []);
  const got = timeIn(real.track.segments);
  const isDisturbed = stolen > MOST_STOLEN * (stolen + got);
  const taken = `Other processes and interrupts took ${short(stolen, 1)} ms`;
  return {
    isDisturbed,
    finding: isDisturbed
      ? `This run is too disturbed to mean much: others took ${percent(stolen, stolen + got)} of the time in which our jobs wanted the CPU. Measure again when the machine is quieter.`
      : agreement(measurement, got),
    caveats: [
      ...(stolen > 0 ? [`${taken}; shares are of the ${short(got, 1)} ms that our jobs got.`] : []),
      ...recording.differences,
      ...ageAgainst(recording.kernel, recording.scenario.policies[0].name),
    ],
  };
}

function agreement(measurement: Measurement, got: number): string {
  const { share, turns } = distanceOf(measurement);
  // Rounded up, so that "within" is true.
  const [points, part] = [fixed(Math.ceil(1000 * share - 1e-9) / 10), `${Math.ceil(100 * turns - 1e-9)}%`];
  if (share <= AGREEMENT.share && turns <= AGREEMENT.turns)
    return `Kernel and model agree: shares within ${points} points, total turns within ${part}.`;
  const longest = measurement.real.turns.reduce((most, { cpu }) => Math.max(most, cpu), 0);
  const isShort = share > AGREEMENT.share && share <= (2 * longest) / got;
  const excuse = isShort ? ` In so short a run, one turn is worth up to ${fixed((100 * longest) / got)} points.` : '';
  return `Kernel and model differ: shares by up to ${points} points, total turns by ${part}.${excuse}`;
}
