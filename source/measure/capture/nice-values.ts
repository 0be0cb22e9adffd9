// A real thread's weight can be set only through its nice value, so each of a scenario's weights must become one.

import { MAX_NICE, MIN_NICE, NICE_0_WEIGHT, nearestNice, weightOfNice } from '../../engine/nice.ts';
import { InputError } from '../../text/input-error.ts';

/** Each step of nice changes the weight by about this factor. */
const WEIGHT_RATIO_PER_STEP = 1.25;

interface NiceValues {
  niceOf(weight: number): number;
  /** Sentences on how the nice values differ from the weights. */
  readonly differences: string[];
}

/** Keeps the ratios of the weights as nearly as it can, with no nice value below `lowestNice`. */
export function chooseNiceValues(weights: readonly number[], areTickets: boolean, lowestNice: number): NiceValues {
  // Only the ratios of tickets matter, so the job with the most is put at nice 0.
  const scale = areTickets ? NICE_0_WEIGHT / weights.reduce((most, weight) => Math.max(most, weight)) : 1;
  const values = [...new Set(weights)].map((weight) => unboundedNice(scale * weight));
  const min = Math.min(...values);
  const max = Math.max(...values);
  if (max - min > MAX_NICE - lowestNice) {
    const range = `${lowestNice > MIN_NICE ? 'without privilege ' : ''}it goes only from ${lowestNice} to ${MAX_NICE}`;
    throw new InputError(`the weights are ${max - min} steps of nice apart, and ${range}. Bring them closer.`);
  }
  // All the values move together, by as little as brings them into range. That keeps their ratios almost exactly.
  const shift = Math.max(lowestNice - min, Math.min(0, MAX_NICE - max));

  const differences: string[] = [];
  if (areTickets) differences.push('Tickets became the nearest nice values.');
  if (new Set(values).size < values.length) differences.push('Some weights that were close became equal.');
  if (shift > 0) {
    const rule =
      lowestNice < 0 ? `You may go no lower than nice ${lowestNice}` : 'Without privilege nice can only rise';
    differences.push(`${rule}, so all values were shifted up by ${shift}.`);
  }
  return { niceOf: (weight) => unboundedNice(scale * weight) + shift, differences };
}

/** As `nearestNice`, but for a weight below that of nice 19 it counts on past 19. */
function unboundedNice(weight: number): number {
  const timesLighter = weightOfNice(MAX_NICE) / weight;
  if (timesLighter <= 1) return nearestNice(weight);
  return MAX_NICE + Math.round(Math.log(timesLighter) / Math.log(WEIGHT_RATIO_PER_STEP));
}
