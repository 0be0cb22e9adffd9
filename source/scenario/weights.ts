import { NICE_0_WEIGHT, weightOfNice } from '../engine/weights.ts';
import type { JobEntry } from './types.ts';

const DEFAULT_TICKETS = 100;

export function givenWeight({ tickets, nice }: Pick<JobEntry, 'tickets' | 'nice'>): number | undefined {
  return nice === undefined ? tickets : weightOfNice(nice);
}

export function usesTickets(jobs: readonly Pick<JobEntry, 'tickets'>[]): boolean {
  return jobs.some((job) => job.tickets !== undefined);
}

export function defaultWeight(jobs: readonly JobEntry[]): number {
  return usesTickets(jobs) ? DEFAULT_TICKETS : NICE_0_WEIGHT;
}
