// What a measurement comes to, in words.

import { fixed, percent, short } from '../text/numbers.ts';
import { timeIn } from '../timeline/segment.ts';
import { hasVruntime } from './instant.ts';
import type { Measurement } from './measurement.ts';
import { ageAgainst } from './releases.ts';

/** How near a kernel and its model must be to agree: in a job's share, the number of turns, and a finishing time. */
const AGREEMENT = { share: 0.02, turns: 0.2, finish: 0.05 };
/** A run means little if others took more than this part of the time in which our jobs wanted the CPU. */
const MOST_STOLEN = 0.2;

export interface Verdict {
  /** The ms that others took. */
  readonly stolen: number;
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
    stolen,
    isDisturbed,
    finding: isDisturbed
      ? `This run is too disturbed to mean much: others took ${percent(stolen, stolen + got)} of the time in which our jobs wanted the CPU. Measure again when the machine is quieter.`
      : agreement(measurement, got, stolen),
    caveats: [
      ...(stolen > 0 ? [`${taken}; shares are of the ${short(got, 1)} ms that our jobs got.`] : []),
      ...recording.differences,
      ...(got > 0 && !hasVruntime(recording) ? ["The kernel's vruntime was not read."] : []),
      ...ageAgainst(recording.kernel, recording.scenario.policies[0].name),
    ],
  };
}

function agreement(measurement: Measurement, got: number, stolen: number): string {
  const { real, model } = measurement;
  if (got === 0) return 'No job ran, so there is nothing to compare.';
  const { share, turns } = distanceOf(measurement);
  const turnWorth = real.turns.reduce((most, { cpu }) => Math.max(most, cpu), 0) / got;
  // In a crowd, a job's whole share is less than two points.
  const isEachNear = model.figures.every(
    ({ share: due }, id) =>
      Math.abs(real.figures[id].share - due) <= Math.min(AGREEMENT.share, Math.max(due / 2, 2 * turnWorth)),
  );
  const finishing = finishingOf(measurement, stolen);
  const [points, part] = [fixed(upTo(100 * share, 0.1)), `${upTo(100 * turns, 1)}%`];
  const isChance = !isEachNear && share <= 2 * turnWorth;
  return [
    isEachNear && turns <= AGREEMENT.turns && finishing?.isNear !== false
      ? `Kernel and model agree: shares within ${points} points, total turns within ${part}.`
      : `Kernel and model differ: shares by up to ${points} points, total turns by ${part}.`,
    isChance && `In so short a run, one turn is worth up to ${fixed(100 * turnWorth)} points.`,
    finishing?.sentence,
  ]
    .filter(Boolean)
    .join(' ');
}

/** Rounds up, so that "within" is true. */
function upTo(value: number, step: number): number {
  return step * Math.ceil(value / step - 1e-9) + 0;
}

/** A job that finishes gets its work's worth under any scheduler. What tells them apart is when. */
function finishingOf({ real, model }: Measurement, stolen: number): { isNear: boolean; sentence: string } | undefined {
  const pairs = real.track.jobs.map(({ id }) => [real.track.jobMetrics(id), model.track.jobMetrics(id)]);
  const finished = pairs.filter((pair) => pair.every(({ finish, killed }) => finish !== null && !killed));
  if (finished.length === 0) return undefined;
  const gap = Math.max(...finished.map(([a, b]) => Math.abs(Number(a.finish) - Number(b.finish))));
  // Missing a last turn costs one more wait.
  const wait = Math.max(...pairs.flat().map(({ longestWait }) => longestWait));
  const times = `Finishes are up to ${upTo(gap, 1)} ms apart.`;
  return {
    isNear: gap <= stolen + wait + AGREEMENT.finish * model.track.to,
    sentence: finished.length === pairs.length ? `All jobs finish, so their work sets the shares. ${times}` : times,
  };
}
