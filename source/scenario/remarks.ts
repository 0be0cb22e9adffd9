// What a scenario leaves to a default, or says in vain, where its author may well expect otherwise.

import type { Catalog } from '../catalog.ts';
import { compare } from '../engine/compare.ts';
import { NICE_0_WEIGHT } from '../engine/nice.ts';
import { names } from '../text/words.ts';
import { DEFAULT_PERIOD } from './limits.ts';
import type { GroupEntry, Scenario } from './scenario.ts';
import { defaultWeight, givenWeight, givesTickets, usesTickets } from './weights.ts';

const LONGEST_PERIOD = 1000;
const COUNTERS = ['pass', 'vruntime'] as const;

export function remarksOn(scenario: Scenario, catalog: Catalog): string[] {
  return [
    ...onWeights(scenario),
    ...onGroups(scenario),
    ...onCounters(scenario, catalog),
    ...onPrecision(scenario, catalog),
  ];
}

function onWeights(scenario: Scenario): string[] {
  const { groups, jobs, events } = scenario;
  const bare = [...jobs, ...groups].filter((entry) => givenWeight(entry) === undefined);
  const whose = `${groups.length > 0 ? 'those' : 'jobs'} with no weight of their own (${names(bare)})`;
  const giver = jobs.some(givesTickets) ? 'job' : 'group';
  if (bare.length === 0) return [];
  if (usesTickets(scenario))
    return [`a ${giver} gives tickets, so ${whose} now get ${defaultWeight(scenario)}, not ${NICE_0_WEIGHT}.`];
  return events.some(givesTickets) ? [`only an event gives tickets, so ${whose} start with ${NICE_0_WEIGHT}.`] : [];
}

function onGroups({ groups, events }: Scenario): string[] {
  const changed = new Set(events.map((event) => event.quota && event.group));
  const spelling = (name: string): string =>
    name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/\p{P}+$/u, '');
  const spelt = new Map(groups.map(({ name }) => [spelling(name), name]));
  const remark = (holds: (group: GroupEntry) => unknown, text: string): string[] => {
    const found = groups.filter(holds);
    return found.length > 0 ? [`${found.length > 1 ? 'each of ' : ''}${names(found)} ${text}.`] : [];
  };
  return [
    ...remark(
      ({ period = 0 }) => period > LONGEST_PERIOD,
      `has a period of over ${LONGEST_PERIOD} ms, which no kernel allows. If it came from cpu.max, write its times as 100000us`,
    ),
    ...remark(
      ({ quota, period = DEFAULT_PERIOD }) => Number(quota) >= period,
      'has a quota of a whole period or more, which one CPU cannot use up',
    ),
    ...remark(
      ({ name, quota, period }) => period && !quota && !changed.has(name),
      'has a period but no quota, and so no limit',
    ),
    ...remark(
      ({ name, group }) => !group && /.\/./.test(name),
      'is in no group, as a slash does not nest it. Give it the key group',
    ),
    ...remark(
      ({ name }) => spelt.get(spelling(name)) !== name,
      'is spelt almost like another group, but is one of its own',
    ),
  ];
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
