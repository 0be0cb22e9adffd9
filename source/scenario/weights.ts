// A scenario may give a weight as tickets, as a nice value or as a cgroup's `cpu.weight`. The engine knows only one
// scale, on which a ticket is 1 and nice 0 is 1024.
import { NICE_0_WEIGHT, weightOfNice } from '../engine/nice.ts';
import type { Scenario, WeightKeys } from './scenario.ts';

export const WEIGHT_KEYS = ['tickets', 'nice', 'cpu.weight'] as const;

const DEFAULT_TICKETS = 100;
/** The `cpu.weight` that is as heavy as nice 0. */
const NICE_0_CPU_WEIGHT = 100;

/** The entry's weight on the engine's scale, or undefined if the entry gives none. */
export function givenWeight({ tickets, nice, 'cpu.weight': cpuWeight }: WeightKeys): number | undefined {
  if (cpuWeight !== undefined) return Math.round((cpuWeight * NICE_0_WEIGHT) / NICE_0_CPU_WEIGHT);
  return nice === undefined ? tickets : weightOfNice(nice);
}

/** The `cpu.weight` that comes nearest to a weight on the engine's scale. */
export function cpuWeightOf(weight: number): number {
  return Math.round((weight * NICE_0_CPU_WEIGHT) / NICE_0_WEIGHT);
}

export function givesTickets({ tickets }: WeightKeys): boolean {
  return tickets !== undefined;
}

export function usesTickets({ jobs, groups }: Pick<Scenario, 'jobs' | 'groups'>): boolean {
  return jobs.some(givesTickets) || groups.some(givesTickets);
}

/** The weight of a job or a group that gives none. Beside the book's ticket counts, 1024 would be far too heavy. */
export function defaultWeight(scenario: Pick<Scenario, 'jobs' | 'groups'>): number {
  return usesTickets(scenario) ? DEFAULT_TICKETS : NICE_0_WEIGHT;
}
