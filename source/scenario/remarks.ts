// What a scenario leaves to a default, or says in vain, where its author may well expect otherwise.
import { compare } from '../engine/compare.ts';
import { NICE_0_WEIGHT } from '../engine/weights.ts';
import type { Catalog } from '../policies/catalog.ts';
import { names } from '../text/words.ts';
import type { Scenario } from './types.ts';
import { defaultWeight, givenWeight, usesTickets } from './weights.ts';

const COUNTERS = ['pass', 'vruntime'] as const;

export function remarksOn(scenario: Scenario, catalog: Catalog): string[] {
  return [...onWeights(scenario), ...onCounters(scenario, catalog), ...onPrecision(scenario, catalog)];
}

function onWeights({ jobs, events }: Scenario): string[] {
  const bare = jobs.filter((job) => givenWeight(job) === undefined);
  const [weight, usual] = [defaultWeight(jobs), defaultWeight([])];
  const whose = `jobs with no weight of their own (${names(bare)})`;
  if (bare.length === 0) return [];
  if (usesTickets(jobs)) return [`a job gives tickets, so ${whose} now get ${weight}, not ${usual}.`];
  return usesTickets(events) ? [`only an event gives tickets, so ${whose} start with ${usual}.`] : [];
}

export function onCounters({ jobs, policies }: Scenario, catalog: Catalog): string[] {
  const given = COUNTERS.filter((key) => jobs.some((job) => job[key] !== undefined));
  const heedless = policies.filter((spec) => !given.some((key) => key === catalog.find(spec.name)?.startsFrom));
  if (heedless.length === 0) return [];
  const who = names([...new Set(heedless.map(({ name }) => name))].map((name) => ({ name })));
  return given.map((key) => {
    const reader = catalog.policies.find(({ startsFrom }) => startsFrom === key)?.name;
    return `a job's ${key} is ignored under ${who}. Only ${reader} starts from it.`;
  });
}

function onPrecision({ jobs, policies }: Scenario, catalog: Catalog): string[] {
  const heaviest = jobs.reduce((most, job) => Math.max(most, givenWeight(job) ?? NICE_0_WEIGHT), 1);
  const remarks = policies.flatMap((spec) => {
    const key = catalog.find(spec.name)?.startsFrom;
    if (!key) return [];
    const step = Number(catalog.optionsOf(spec).constant ?? NICE_0_WEIGHT) / heaviest;
    const highest = jobs.reduce((most, job) => Math.max(most, job[key] ?? 0), 0);
    const isLost = highest > 0 && compare(highest + step / 10, highest) === 0;
    return isLost
      ? `a turn adds too little to a ${key} of ${highest} for the order to be right. Take the same amount from every job's.`
      : [];
  });
  return [...new Set(remarks)];
}
