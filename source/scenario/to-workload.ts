// Turns a scenario into the engine's input: counts are expanded, defaults are filled in, and names become ids.
import { type EntityId, type GroupId, groupId, groupIndex, isGroupId } from '../engine/ids.ts';
import { requestTime } from '../engine/requests.ts';
import type { GroupPlan, JobPlan, PlannedEvent, Workload } from '../engine/workload.ts';
import { DEFAULT_BALANCE } from './limits.ts';
import { engineLimitOf, updatedQuotaKeys } from './quotas.ts';
import type { EventEntry, JobEntry, QuotaKeys, Scenario } from './scenario.ts';
import { defaultWeight, givenWeight } from './weights.ts';

const NEVER_SLEEPS = { run: [Infinity], sleep: [0], requests: undefined };

/** The names of the jobs that an entry stands for: `{ name: w, count: 3 }` is w1, w2 and w3. */
export function jobNamesOf({ name, count }: JobEntry): string[] {
  return count === undefined ? [name] : Array.from({ length: count }, (_, index) => `${name}${index + 1}`);
}

/** The scenario must have passed `checkScenario`. */
export function toWorkload(scenario: Scenario): Workload {
  const fallbackWeight = defaultWeight(scenario);
  const groupIndices = new Map<string | undefined, number>(scenario.groups.map(({ name }, index) => [name, index]));
  const groups = scenario.groups.map(
    (entry): GroupPlan => ({
      name: entry.name,
      weight: givenWeight(entry) ?? fallbackWeight,
      group: groupIndices.get(entry.group),
      ...engineLimitOf(entry),
    }),
  );
  const jobs: JobPlan[] = [];
  for (const [index, entry] of scenario.jobs.entries()) {
    const { priority = 0, work = Infinity, slice, pass, vruntime } = entry;
    const { run, sleep, requests } = burstsOf(entry, scenario.seed, index);
    // A job with requests arrives with its first, which jitter may delay.
    const arrive = requests ? requestTime(requests, 0) : (entry.arrive ?? 0);
    const affinity = entry.affinity?.toSorted((a, b) => a - b);
    const weight = givenWeight(entry) ?? fallbackWeight;
    const group = groupIndices.get(entry.group);
    for (const name of jobNamesOf(entry))
      jobs.push({ name, weight, group, priority, arrive, work, run, sleep, requests, affinity, slice, pass, vruntime });
  }
  const { seed, cpus = 1, balance = DEFAULT_BALANCE } = scenario;
  const events = planEvents(scenario, jobs);
  return { seed, cpus, balance: balance === 'off' ? Infinity : balance, groups, jobs, events };
}

/** A single time becomes a list of one. The jobs of one entry share a `stream`, and so get their requests together. */
function burstsOf(entry: JobEntry, seed: number, stream: number): Pick<JobPlan, 'run' | 'sleep' | 'requests'> {
  const { run, sleep = 0, every, jitter = 0, arrive: start = 0 } = entry;
  if (run === undefined) return NEVER_SLEEPS;
  if (every === undefined) return { run: [run].flat(), sleep: [sleep].flat(), requests: undefined };
  return { run: [run].flat(), sleep: [Infinity], requests: { start, every, jitter, seed, stream } };
}

function byTime(a: { readonly at: number }, b: { readonly at: number }): number {
  return a.at - b.at;
}

function planEvents({ events: entries, groups }: Scenario, jobs: readonly JobPlan[]): PlannedEvent[] {
  if (entries.length === 0) return [];
  const idsByName = new Map<string | undefined, EntityId>(jobs.map(({ name }, id) => [name, id]));
  for (const [index, { name }] of groups.entries()) idsByName.set(name, groupId(index));
  // Each group's keys, as the events so far have left it. An event may change only the quota, or only the period.
  const quotaKeys: QuotaKeys[] = [...groups];
  const plan = (entry: EventEntry): PlannedEvent => {
    const id = idsByName.get(entry.job ?? entry.group);
    const weight = givenWeight(entry);
    if (id === undefined) throw new Error(`unchecked event at ${entry.at} ms`);
    // If jitter delays a job's arrival past an event of the job's, the event waits for the job.
    const at = isGroupId(id) ? entry.at : Math.max(entry.at, jobs[id].arrive);
    if (entry.do) return { at, id, action: entry.do };
    if (weight) return { at, id, action: 'reweigh', weight };
    const index = groupIndex(id as GroupId);
    quotaKeys[index] = updatedQuotaKeys(quotaKeys[index], entry);
    return { at, id, action: 'limit', ...engineLimitOf(quotaKeys[index]) };
  };
  // The sort is stable, so the events of one instant stay in the order of the file.
  return entries.toSorted(byTime).map(plan).sort(byTime);
}

/** Whether some job never exits, because it has no amount of work and no event kills it. */
export function isEndless({ jobs, events }: Workload): boolean {
  const killedIds = new Set(events.filter((event) => event.action === 'kill').map((event) => event.id));
  return jobs.some((job, id) => job.work === Infinity && !killedIds.has(id));
}
