import { MAX_NICE, MIN_NICE, NICE_0_WEIGHT, weightOfNice } from '../../engine/nice.ts';
import { InputError } from '../../text/input-error.ts';

/** Each step of nice changes the weight by about this factor. */
const STEP = 1.25;

export interface Nices {
  niceOf(weight: number): number;
  /** What was changed, in sentences. */
  readonly differences: string[];
}

/** The nice value whose weight is nearest by ratio. Below the table's last weight, it counts on past 19. */
function nearestNice(weight: number): number {
  const distance = (nice: number): number => Math.abs(Math.log(weightOfNice(nice) / weight));
  let best = MIN_NICE;
  for (let nice = MIN_NICE; nice <= MAX_NICE; nice++) if (distance(nice) < distance(best)) best = nice;
  return best === MAX_NICE && weight < weightOfNice(best) ? best + Math.round(distance(best) / Math.log(STEP)) : best;
}

/** Nice values for some weights, none of them below `lowest`. Only the ratios of tickets count, so the most is nice 0. */
export function nicesFor(weights: readonly number[], areTickets: boolean, lowest: number): Nices {
  const scale = areTickets ? NICE_0_WEIGHT / weights.reduce((most, weight) => Math.max(most, weight)) : 1;
  const nices = [...new Set(weights)].map((weight) => nearestNice(scale * weight));
  const [least, most] = [Math.min(...nices), Math.max(...nices)];
  if (most - least > MAX_NICE - lowest) {
    const range = `${lowest > MIN_NICE ? 'without privilege ' : ''}it goes only from ${lowest} to ${MAX_NICE}`;
    throw new InputError(`the weights are ${most - least} steps of nice apart, and ${range}. Bring them closer.`);
  }
  const shift = Math.max(lowest - least, Math.min(0, MAX_NICE - most));
  const differences = [
    ...(areTickets ? ['Tickets became the nearest nice values.'] : []),
    ...(new Set(nices).size < nices.length ? ['Some weights that were close became equal.'] : []),
    ...(shift > 0 ? [`Without privilege nice can only rise, so all values were shifted up by ${shift}.`] : []),
  ];
  return { niceOf: (weight) => nearestNice(scale * weight) + shift, differences };
}
