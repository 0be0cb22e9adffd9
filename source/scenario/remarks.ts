// A remark is a warning about a valid scenario: something in it has no effect, or not the effect that its author
// probably expects. The run goes ahead all the same.
import type { Catalog } from '../catalog.ts';
import { compare } from '../engine/compare.ts';
import { NICE_0_WEIGHT } from '../engine/nice.ts';
import type { PolicySpec } from '../policies/policy.ts';
import { listNames } from '../text/words.ts';
import { remarksOnQuotas } from './quota-remarks.ts';
import type { GroupEntry, Scenario } from './scenario.ts';
import { defaultWeight, givenWeight, givesTickets, usesTickets } from './weights.ts';

/** The keys by which a job says where its counter starts. */
const COUNTER_KEYS = ['pass', 'vruntime'] as const;

export function remarksOnScenario(scenario: Scenario, catalog: Catalog): string[] {
  return [
    ...remarksOnDefaultWeights(scenario),
    ...remarksOnQuotas(scenario),
    ...remarksOnGroups(scenario),
    ...remarksOnOneCpu(scenario),
    ...remarksOnIgnoredCounters(scenario, catalog),
    ...remarksOnIgnoredPriorities(scenario, catalog),
    ...remarksOnPrecision(scenario, catalog),
  ];
}

/** Giving tickets to one job changes the default weight of all the others, which is easy to miss. */
function remarksOnDefaultWeights(scenario: Scenario): string[] {
  const { groups, jobs, events } = scenario;
  const unweighted = [...jobs, ...groups].filter((entry) => givenWeight(entry) === undefined);
  if (unweighted.length === 0) return [];
  const who = `${groups.length > 0 ? 'those' : 'jobs'} with no weight of their own (${listNames(unweighted)})`;
  if (usesTickets(scenario)) {
    const giver = jobs.some(givesTickets) ? 'job' : 'group';
    return [`a ${giver} gives tickets, so ${who} now get ${defaultWeight(scenario)}, not ${NICE_0_WEIGHT}.`];
  }
  return events.some(givesTickets) ? [`only an event gives tickets, so ${who} start with ${NICE_0_WEIGHT}.`] : [];
}

function remarksOnGroups({ groups, events }: Scenario): string[] {
  const givenQuotaByEvent = new Set(events.filter(({ quota, limit }) => quota ?? limit).map(({ group }) => group));
  const lastNameBySpelling = new Map(groups.map(({ name }) => [looseSpelling(name), name]));
  const remarks: string[] = [];
  const remarkIf = (applies: (group: GroupEntry) => boolean, text: string): void => {
    const found = groups.filter(applies);
    if (found.length > 0) remarks.push(`${found.length > 1 ? 'each of ' : ''}${listNames(found)} ${text}.`);
  };
  remarkIf(
    ({ name, quota, limit, period }) => period !== undefined && !(quota ?? limit) && !givenQuotaByEvent.has(name),
    'has a period but no quota, and so no limit',
  );
  remarkIf(
    ({ name, group }) => !group && /.\/./.test(name),
    'is in no group, as a slash does not nest it. Give it the key group',
  );
  remarkIf(
    ({ name }) => lastNameBySpelling.get(looseSpelling(name)) !== name,
    'is spelt almost like another group, but is one of its own',
  );
  return remarks;
}

/** A user who gave one CPU on purpose, perhaps to compare it with several, need not be told. */
function remarksOnOneCpu({ cpus, balance, jobs }: Scenario): string[] {
  const key = balance === undefined ? jobs.some(({ affinity }) => affinity) && 'affinity' : 'balance';
  return cpus === undefined && key ? [`${key} has no effect on one CPU. Give more with --cpus.`] : [];
}

/** The name without its case or any punctuation at its end. */
function looseSpelling(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\p{P}+$/u, '');
}

/** A job's starting pass or vruntime has no effect under a policy that does not start from that counter. */
export function remarksOnIgnoredCounters({ jobs, policies }: Scenario, catalog: Catalog): string[] {
  const givenKeys = COUNTER_KEYS.filter((key) => jobs.some((job) => job[key] !== undefined));
  const ignoring = policies.filter(
    (spec) => !givenKeys.some((key) => key === catalog.find(spec.name)?.startingCounterKey),
  );
  if (ignoring.length === 0) return [];
  const who = listPolicyNames(ignoring);
  return givenKeys.map((key) => {
    const policyThatReadsIt = catalog.policies.find(({ startingCounterKey }) => startingCounterKey === key)?.name;
    return `a job's ${key} is ignored under ${who}. Only ${policyThatReadsIt} starts from it.`;
  });
}

/** In a comparison, it is enough that one policy reads the priorities. */
function remarksOnIgnoredPriorities({ jobs, policies }: Scenario, catalog: Catalog): string[] {
  const isGiven = jobs.some(({ priority }) => priority !== undefined);
  if (!isGiven || policies.some((spec) => catalog.mayGoBy(spec, 'priority'))) return [];
  const remedy = 'It is for the policy priority. A weight is given as tickets or nice.';
  return [`a job's priority is ignored under ${listPolicyNames(policies)}. ${remedy}`];
}

function listPolicyNames(specs: readonly PolicySpec[]): string {
  const distinctNames = new Set(specs.map(({ name }) => name));
  return listNames([...distinctNames].map((name) => ({ name })));
}

/** Counters that agree to 13 digits tie. So a very high counter may compare equal before and after a turn. */
function remarksOnPrecision({ jobs, policies }: Scenario, catalog: Catalog): string[] {
  const maxWeight = jobs.reduce((max, job) => Math.max(max, givenWeight(job) ?? NICE_0_WEIGHT), 1);
  const remarks = new Set<string>();
  for (const spec of policies) {
    const key = catalog.find(spec.name)?.startingCounterKey;
    if (!key) continue;
    // The heaviest job takes the smallest step: stride's constant, or under CFS the weight of nice 0, over its weight.
    const minStep = Number(catalog.optionsOf(spec).constant ?? NICE_0_WEIGHT) / maxWeight;
    const highest = jobs.reduce((max, job) => Math.max(max, job[key] ?? 0), 0);
    // Even a tenth of a step must count, since two jobs' counters often differ by less than a whole step.
    if (highest > 0 && compare(highest + minStep / 10, highest) === 0) {
      const remedy = "Take the same amount from every job's.";
      remarks.add(`a turn adds too little to a ${key} of ${highest} for the order to be right. ${remedy}`);
    }
  }
  return [...remarks];
}
