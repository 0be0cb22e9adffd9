import { NICE_0_WEIGHT, weightOfNice } from '../engine/nice.ts';
import { InputError, type Path } from '../text/input-error.ts';
import type { Scenario, Weight } from './scenario.ts';

export const WEIGHT_KEYS = ['tickets', 'nice', 'cpu.weight'] as const;

const DEFAULT_TICKETS = 100;
/** The `cpu.weight` that is as heavy as nice 0. */
const USUAL_CPU_WEIGHT = 100;

export function givenWeight({ tickets, nice, 'cpu.weight': cpuWeight }: Weight): number | undefined {
  if (cpuWeight !== undefined) return Math.round((cpuWeight * NICE_0_WEIGHT) / USUAL_CPU_WEIGHT);
  return nice === undefined ? tickets : weightOfNice(nice);
}

export function checkOneWeight(entry: Weight, path: Path): void {
  const [first, second] = WEIGHT_KEYS.filter((key) => entry[key] !== undefined);
  if (second) throw new InputError(`${first} and ${second} both set the weight. Remove one.`, [...path, second]);
}

/** The `cpu.weight` that comes nearest to a weight. */
export function cpuWeightOf(weight: number): number {
  return Math.round((weight * USUAL_CPU_WEIGHT) / NICE_0_WEIGHT);
}

export function givesTickets({ tickets }: Weight): boolean {
  return tickets !== undefined;
}

export function usesTickets({ jobs, groups }: Pick<Scenario, 'jobs' | 'groups'>): boolean {
  return jobs.some(givesTickets) || groups.some(givesTickets);
}

export function defaultWeight(scenario: Pick<Scenario, 'jobs' | 'groups'>): number {
  return usesTickets(scenario) ? DEFAULT_TICKETS : NICE_0_WEIGHT;
}
