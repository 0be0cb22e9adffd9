// Decides whether a kernel and its model agree, and says so in sentences. Time is "stolen" when one of our jobs was
// runnable, but none of them ran.

import { CATALOG } from '../catalog.ts';
import { FLOAT_NOISE, fixedPoint } from '../text/numbers.ts';
import { totalLength } from '../timeline/segment.ts';
import { releaseCaveat } from './kernel-release.ts';
import type { Measurement } from './measurement.ts';
import { hasVruntime, type Recording } from './recording/recording.ts';
import { describeDisturbance, describeStolenTime } from './stolen-time.ts';

/** How far apart a kernel and its model may be, and still agree. */
const TOLERANCE = {
  /** In any one job's share: 2 percentage points. */
  share: 0.02,
  /** In the total number of turns, as a fraction of the model's. */
  turns: 0.2,
  /** The same under the precise timer, where each near tie decides whether a turn runs on to the next timer tick. */
  preciseTurns: 0.25,
  /** In the time at which a job finishes, as a fraction of the model's whole run. */
  finish: 0.05,
};
/** A run means little if more than this fraction of the time in which our jobs wanted the CPU was stolen. */
const MAX_STOLEN_FRACTION = 0.2;

export interface Verdict {
  /** The ms that were stolen. */
  readonly stolen: number;
  /** Whether so much was stolen that the run is not judged. */
  readonly isDisturbed: boolean;
  /** Says whether the kernel and the model agree, or why that cannot be said. */
  readonly finding: string;
  /** Say what was stolen, how the run differed from its scenario, and how the model may differ from the kernel. */
  readonly caveats: readonly string[];
}

export function verdictOf(measurement: Measurement): Verdict {
  const { recording, real, model } = measurement;
  const stolen = totalLength(real.track.stolen ?? []);
  const cpuTime = totalLength(real.track.segments);
  const isDisturbed = stolen > MAX_STOLEN_FRACTION * (stolen + cpuTime);
  const finding = isDisturbed
    ? describeDisturbance(recording, stolen, cpuTime)
    : describeAgreement(measurement, cpuTime, stolen);

  const caveats = [...describeStolenTime(recording, stolen, cpuTime), ...recording.differences];
  if (cpuTime > 0 && !hasVruntime(recording)) caveats.push("The kernel's vruntime was not read.");
  const aboutRelease = model.track.kernel && releaseCaveat(recording.kernel, model.track.kernel);
  if (aboutRelease) caveats.push(aboutRelease);
  return { stolen, isDisturbed, finding, caveats };
}

/** The largest difference in a job's share, and the difference in the number of turns as a fraction of the model's. */
export function modelErrorOf({ real, model }: Measurement): { share: number; turns: number } {
  return {
    share: Math.max(...real.metrics.map(({ share }, id) => Math.abs(share - model.metrics[id].share))),
    turns: Math.abs(real.turns.length - model.turns.length) / Math.max(1, model.turns.length),
  };
}

/** `cpuTime` is the ms that all our jobs got in the real run. */
function describeAgreement(measurement: Measurement, cpuTime: number, stolen: number): string {
  if (cpuTime === 0) return 'No job ran, so there is nothing to compare.';
  const { real, model } = measurement;
  const error = modelErrorOf(measurement);
  const shareOfOneTurn = real.turns.reduce((longest, turn) => Math.max(longest, turn.cpuTime), 0) / cpuTime;
  const sharesAgree = model.metrics.every(({ share }, id) => {
    // Among many jobs a whole share is below the tolerance, and a starved job would pass. So the tolerance is capped
    // at half the job's share, or at two turns if that is more.
    const allowed = Math.min(TOLERANCE.share, Math.max(share / 2, 2 * shareOfOneTurn));
    return Math.abs(real.metrics[id].share - share) <= allowed;
  });
  const finishes = compareFinishes(measurement, stolen);

  const points = fixedPoint(roundUp(100 * error.share, 0.1));
  const turnsPercent = roundUp(100 * error.turns, 1);
  const isPrecise = hasPreciseTimer(measurement.recording);
  const turnsAgree = error.turns <= (isPrecise ? TOLERANCE.preciseTurns : TOLERANCE.turns);
  const whyNoTurns = whyTurnsAreNotJudged(measurement.recording);
  // The work of a job that finishes sets its CPU time, so its finish is the only sign of the share that it was given.
  const sharesAndFinishesAgree = sharesAgree && (finishes?.isNear ?? true);
  const agree = `Kernel and model agree: shares within ${points} points`;
  const differ = `Kernel and model differ: shares by up to ${points} points`;

  const sentences: string[] = [];
  if (whyNoTurns) {
    const judged = finishes ? 'shares and finishes' : 'shares';
    sentences.push(`${sharesAndFinishesAgree ? agree : differ}. Only ${judged} are judged, since ${whyNoTurns}.`);
  } else if (sharesAndFinishesAgree && turnsAgree) sentences.push(`${agree}, total turns within ${turnsPercent}%.`);
  else sentences.push(`${differ}, total turns by ${turnsPercent}%.`);
  if (!sharesAgree && error.share <= 2 * shareOfOneTurn)
    sentences.push(`In so short a run, one turn is worth up to ${fixedPoint(100 * shareOfOneTurn)} points.`);
  if (isPrecise && !turnsAgree && !whyNoTurns)
    sentences.push('Under the precise timer, near ties can lock two jobs into longer or shorter turns.');
  if (finishes) sentences.push(finishes.sentence);
  return sentences.join(' ');
}

/** Why the model's turns cannot be expected to match the kernel's, or undefined if they can. */
function whyTurnsAreNotJudged(recording: Recording): string | undefined {
  const { slice } = CATALOG.optionsOf(recording.scenario.policies[0]);
  if (hasPreciseTimer(recording) && Number(slice) < 1)
    return `the precise timer ends turns after a slice of ${slice} ms, and the model counts whole ms`;
  return recording.assumedHz ? "turns depend on the kernel's timer rate, which the model may not have" : undefined;
}

function hasPreciseTimer({ scenario }: Recording): boolean {
  return CATALOG.kernelOf(scenario.policies[0]) === '7.2';
}

/**
 * A job that finishes gets the same CPU time under any scheduler, so its share says nothing. What differs is when it
 * finishes. Returns undefined if no job finished in both runs.
 */
function compareFinishes(
  { real, model }: Measurement,
  stolen: number,
): { isNear: boolean; sentence: string } | undefined {
  const gaps: number[] = [];
  let longestWait = 0;
  for (const { id } of real.track.jobs) {
    const inKernel = real.track.jobMetrics(id);
    const inModel = model.track.jobMetrics(id);
    longestWait = Math.max(longestWait, inKernel.longestWait, inModel.longestWait);
    if (inKernel.finish !== null && inModel.finish !== null && !inKernel.killed && !inModel.killed)
      gaps.push(Math.abs(inKernel.finish - inModel.finish));
  }
  if (gaps.length === 0) return undefined;
  const largestGap = Math.max(...gaps);
  const preface = gaps.length === real.track.jobs.length ? 'All jobs finish, so their work sets the shares. ' : '';
  return {
    // Stolen time delays a real job but not the model's, and a job that needs one more turn must wait once more.
    isNear: largestGap <= stolen + longestWait + TOLERANCE.finish * model.track.to,
    sentence: `${preface}Finishes are up to ${roundUp(largestGap, 1)} ms apart.`,
  };
}

/** Rounds up to a multiple of `step`, so that "within" is true. A floating-point error alone does not add a step. */
function roundUp(value: number, step: number): number {
  return step * Math.max(0, Math.ceil(value / step - FLOAT_NOISE));
}
