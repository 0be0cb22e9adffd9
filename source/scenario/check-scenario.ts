// The rules that relate one value of a scenario to another, which a schema of single values cannot express: names must
// be unique, an event must name a job that exists, and so on. Each check throws the first mistake that it finds.
import { InputError, type ScenarioPath, unknownWordMessage } from '../text/input-error.ts';
import { withCommas } from '../text/numbers.ts';
import { quoted } from '../text/printable.ts';
import { MAX_GROUP_DEPTH, MAX_GROUPS, MAX_JOBS, maxEntities } from './limits.ts';
import { QUOTA_KEYS } from './quotas.ts';
import type { EventEntry, GroupEntry, JobEntry, QuotaKeys, Scenario, WeightKeys } from './scenario.ts';
import { jobNamesOf } from './to-workload.ts';
import { GROUP_WEIGHT_KEYS, givenWeight, WEIGHT_KEYS } from './weights.ts';

type GroupsByName = ReadonlyMap<string, GroupEntry>;
type ArrivalsByName = ReadonlyMap<string, number>;

const GROUP_ONLY_KEYS = [...GROUP_WEIGHT_KEYS, ...QUOTA_KEYS];

/** What to tell a user who tries to give a job a stride. */
export const STRIDE_IS_NOT_A_KEY =
  'a stride is constant / tickets, so give tickets, and set stride:constant. A running total is a pass';

export function tooManyJobsMessage(): string {
  return `there are more than ${withCommas(MAX_JOBS)} jobs. Remove some, or lower a count.`;
}

export function tooManyGroupsMessage(): string {
  return `there are more than ${withCommas(MAX_GROUPS)} groups. Remove some.`;
}

/** Returns the scenario unchanged, if it breaks no rule. */
export function checkScenario(scenario: Scenario): Scenario {
  if (scenario.jobs.length === 0)
    throw new InputError('there are no jobs. Under "jobs:", add a line like "- { name: A, tickets: 100 }".', ['jobs']);
  const groups = checkGroups(scenario.groups);
  const arrivals = checkJobs(scenario.jobs, groups);
  checkFitsCpus(scenario);
  for (const [index, event] of scenario.events.entries()) {
    checkEventTarget(event, arrivals, groups, ['events', index]);
    checkEventAction(event, ['events', index]);
  }
  return scenario;
}

export function checkGroups(entries: readonly GroupEntry[]): GroupsByName {
  if (entries.length > MAX_GROUPS) throw new InputError(tooManyGroupsMessage(), ['groups', MAX_GROUPS]);
  const groups = new Map<string, GroupEntry>();
  for (const [index, entry] of entries.entries()) {
    checkGroupSettings(entry, ['groups', index]);
    if (groups.has(entry.name))
      throw new InputError(`two groups are named "${entry.name}". Rename one.`, ['groups', index, 'name']);
    groups.set(entry.name, entry);
  }
  for (const [index, { group }] of entries.entries()) checkGroupExists(group, groups, ['groups', index, 'group']);
  for (const [index, entry] of entries.entries()) checkNesting(entry, groups, ['groups', index, 'group']);
  return groups;
}

function checkGroupExists(name: string | undefined, groups: GroupsByName, path: ScenarioPath): void {
  if (name === undefined || groups.has(name)) return;
  if (groups.size > 0) throw new InputError(unknownWordMessage('group', name, [...groups.keys()]), path);
  throw new InputError(`unknown group ${quoted(name)}. List it under "groups:", or add it with --group.`, path);
}

/** Walks up from a group to the top. The walk must not come back to any group, and must not be too long. */
function checkNesting(entry: GroupEntry, groups: GroupsByName, path: ScenarioPath): void {
  const visited = new Set<string>();
  for (let name: string | undefined = entry.name; name !== undefined; name = groups.get(name)?.group) {
    if (visited.has(name)) {
      const cycle = [...visited].slice([...visited].indexOf(name));
      const shown = cycle.length > 5 ? [...cycle.slice(0, 4), '...'] : cycle;
      const chain = [...shown, name].join(' in ');
      throw new InputError(`the groups form a cycle: ${chain}. Take one out of its group.`, path);
    }
    visited.add(name);
  }
  if (visited.size > MAX_GROUP_DEPTH)
    throw new InputError(
      `the group "${entry.name}" is ${visited.size} levels deep. Nest at most ${MAX_GROUP_DEPTH}.`,
      path,
    );
}

function checkJobs(entries: readonly JobEntry[], groups: GroupsByName): ArrivalsByName {
  const arrivals = new Map<string, number>();
  for (const [index, job] of entries.entries()) {
    const path = ['jobs', index];
    checkJob(job, path);
    checkGroupExists(job.group, groups, [...path, 'group']);
    if (arrivals.size + (job.count ?? 1) > MAX_JOBS) failAt(path, 'count', tooManyJobsMessage());
    for (const name of jobNamesOf(job)) {
      if (arrivals.has(name)) failAt(path, 'name', `two jobs are named "${name}". Rename one.`);
      if (groups.has(name)) failAt(path, 'name', `a job and a group are both named "${name}". Rename one.`);
      arrivals.set(name, job.arrive ?? 0);
    }
  }
  return arrivals;
}

/** Several CPUs allow fewer jobs and groups than one does, and an affinity may name only CPUs that exist. */
function checkFitsCpus({ cpus = 1, groups, jobs }: Scenario): void {
  const max = maxEntities(cpus);
  const tooMany = (kind: keyof typeof max): string =>
    `there are more than ${withCommas(max[kind])} ${kind}, the most for several CPUs. Remove some, or use one CPU.`;
  if (groups.length > max.groups) throw new InputError(tooMany('groups'), ['groups', max.groups]);
  let jobCount = 0;
  for (const [index, { name, count = 1, affinity = [] }] of jobs.entries()) {
    jobCount += count;
    if (jobCount > max.jobs) failAt(['jobs', index], 'count', tooMany('jobs'));
    const highest = Math.max(...affinity);
    if (highest < cpus) continue;
    const existing = cpus === 1 ? 'there is only CPU 0' : `the ${cpus} CPUs are numbered 0 to ${cpus - 1}`;
    const remedy = `Change the affinity, or give --cpus ${highest + 1}.`;
    failAt(['jobs', index], 'affinity', `the affinity of "${name}" names CPU ${highest}, but ${existing}. ${remedy}`);
  }
}

/** Checks the rules that need no more than the job's own keys. */
export function checkJob(job: JobEntry, path: ScenarioPath = []): void {
  checkOneWeight(job, path);
  const { run, sleep, every, jitter } = job;
  if (every !== undefined && sleep !== undefined)
    failAt(path, 'sleep', 'every and sleep both say when the job wakes. Remove one.');
  if (every !== undefined && run === undefined)
    failAt(path, 'every', 'every is given without run. Add run, the CPU time that each request takes.');
  if (jitter !== undefined && every === undefined)
    failAt(path, 'jitter', 'jitter is given without every. Add every, the time between requests, or remove jitter.');
  if (jitter !== undefined && every !== undefined && jitter >= every)
    failAt(path, 'jitter', `a jitter of ${jitter} ms would let requests change places. Keep it below every, ${every}.`);
  if (run !== undefined && sleep === undefined && every === undefined)
    failAt(path, 'run', 'run is given without sleep. Add sleep or every, or use work for a job that finishes.');
  if (sleep !== undefined && run === undefined)
    failAt(path, 'sleep', 'sleep is given without run. Add run, the CPU time between sleeps.');
}

export function checkOneWeight(entry: WeightKeys, path: ScenarioPath = []): void {
  const [first, second] = WEIGHT_KEYS.filter((key) => entry[key] !== undefined);
  if (second) failAt(path, second, `${first} and ${second} both set the weight. Remove one.`);
}

/** Checks the rules that need no more than the keys of one group, or of one event. */
export function checkGroupSettings(entry: WeightKeys & QuotaKeys, path: ScenarioPath = []): void {
  checkOneWeight(entry, path);
  if (entry.quota !== undefined && entry.limit !== undefined)
    failAt(path, 'limit', 'quota and limit both set the quota. Remove one.');
}

/** An event must name either a group, or a job that has arrived by then. */
function checkEventTarget(event: EventEntry, arrivals: ArrivalsByName, groups: GroupsByName, path: ScenarioPath): void {
  const { at, job, group } = event;
  if (group !== undefined) {
    if (job !== undefined)
      failAt(path, 'group', 'this event has both a job and a group. Remove one: a job cannot move to another group.');
    if (arrivals.has(group)) failAt(path, 'group', `"${group}" is a job. Write job in place of group.`);
    checkGroupExists(group, groups, [...path, 'group']);
    return;
  }
  if (job === undefined) failAt(path, 'job', 'this event has no job. Add job, or group.');
  if (groups.has(job)) failAt(path, 'job', `"${job}" is a group. Write group in place of job.`);
  const arrival = arrivals.get(job);
  if (arrival === undefined) failAt(path, 'job', unknownWordMessage('job', job, [...arrivals.keys()]));
  if (at < arrival)
    failAt(path, 'at', `this event at ${at} ms comes before "${job}" arrives. Move it to ${arrival} ms or later.`);
}

/** An event must do exactly one thing, and that thing must suit its target. */
function checkEventAction(event: EventEntry, path: ScenarioPath): void {
  const isForGroup = event.group !== undefined;
  const groupKey = GROUP_ONLY_KEYS.find((key) => event[key] !== undefined);
  if (isForGroup && event.do) failAt(path, 'do', `do is for a job, which "${event.group}" is not. Name a job.`);
  if (!isForGroup && groupKey)
    failAt(path, groupKey, `${groupKey} is for a group, which "${event.job}" is not. Name a group.`);
  checkGroupSettings(event, path);
  const quotaKey = QUOTA_KEYS.find((key) => event[key] !== undefined);
  const actions = [givenWeight(event), quotaKey, event.do].filter((given) => given !== undefined);
  if (actions.length > 1) failAt(path, quotaKey ?? 'do', 'this event does two things. Split it into two.');
  const keys = isForGroup ? 'a weight such as cpu.weight, or quota or limit' : 'tickets, nice or do';
  if (actions.length === 0) throw new InputError(`this event does nothing. Add ${keys}.`, path);
}

/** Throws a mistake in one key of the entry at `path`. */
function failAt(path: ScenarioPath, key: string, message: string): never {
  throw new InputError(message, [...path, key]);
}
