// A scenario may give a weight as tickets, as a nice value, as a cgroup's `cpu.weight` or `cpu.shares`, or as a
// Kubernetes request. The engine knows only one scale, on which a ticket or a share is 1, and nice 0 is 1024.
import { NICE_0_WEIGHT, weightOfNice } from '../engine/nice.ts';
import { CPU_SHARES_RANGE } from './limits.ts';
import type { Scenario, WeightKeys } from './scenario.ts';

/** The ways to give a weight that only a group has. */
export const GROUP_WEIGHT_KEYS = ['cpu.weight', 'cpu.shares', 'request'] as const;
export const WEIGHT_KEYS = ['tickets', 'nice', ...GROUP_WEIGHT_KEYS] as const;

const DEFAULT_TICKETS = 100;
/** The `cpu.weight` that is as heavy as nice 0. */
const NICE_0_CPU_WEIGHT = 100;

/** The entry's weight on the engine's scale, or undefined if the entry gives none. */
export function givenWeight(entry: WeightKeys): number | undefined {
  const { tickets, nice, 'cpu.weight': cpuWeight, 'cpu.shares': shares, request } = entry;
  if (request !== undefined) return sharesOfRequest(request);
  if (cpuWeight !== undefined) return Math.round((cpuWeight * NICE_0_WEIGHT) / NICE_0_CPU_WEIGHT);
  return nice === undefined ? (tickets ?? shares) : weightOfNice(nice);
}

/** The kubelet's `MilliCPUToShares`: a whole CPU is 1024 shares, and any fraction of a share is dropped. */
function sharesOfRequest(cpus: number): number {
  const millicores = Math.round(cpus * 1000);
  return Math.max(CPU_SHARES_RANGE.min, Math.floor((millicores * NICE_0_WEIGHT) / 1000));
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
