export const MIN_NICE = -20;
export const MAX_NICE = 19;
export const NICE_0_WEIGHT = 1024;

/** The weights for nice -20 to 19: Linux's `sched_prio_to_weight`. Each is about 1.25 times the next. */
// biome-ignore format: ten nice levels a row
const NICE_WEIGHTS = [
  88761, 71755, 56483, 46273, 36291, 29154, 23254, 18705, 14949, 11916,
  9548, 7620, 6100, 4904, 3906, 3121, 2501, 1991, 1586, 1277,
  1024, 820, 655, 526, 423, 335, 272, 215, 172, 137,
  110, 87, 70, 56, 45, 36, 29, 23, 18, 15,
];

export function weightOfNice(nice: number): number {
  return NICE_WEIGHTS[nice - MIN_NICE];
}

export function niceOfWeight(weight: number): number | undefined {
  const index = NICE_WEIGHTS.indexOf(weight);
  return index < 0 ? undefined : index + MIN_NICE;
}

/** The nice value whose weight is nearest by ratio, since the weights grow by a ratio. */
export function nearestNice(weight: number): number {
  const distances = NICE_WEIGHTS.map((each) => Math.abs(Math.log(each / weight)));
  return distances.indexOf(Math.min(...distances)) + MIN_NICE;
}
