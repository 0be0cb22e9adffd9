import { type EntityId, type GroupId, groupId, groupIndex } from '../engine/ids.ts';
import type { GroupPlan, JobPlan, Limit, PlannedEvent, Workload } from '../engine/workload.ts';
import { DEFAULT_PERIOD } from './limits.ts';
import type { EventEntry, JobEntry, LimitEntry, Scenario } from './scenario.ts';
import { defaultWeight, givenWeight } from './weights.ts';

const ONE_BURST = [[Infinity], [0]];

/** The jobs that an entry stands for: `{ name: w, count: 3 }` is w1, w2 and w3. */
export function namesOf({ name, count }: JobEntry): string[] {
  return count === undefined ? [name] : Array.from({ length: count }, (_, index) => `${name}${index + 1}`);
}

export function toWorkload(scenario: Scenario): Workload {
  const fallback = defaultWeight(scenario);
  const indices = new Map<string | undefined, number>(scenario.groups.map(({ name }, index) => [name, index]));
  const groups = scenario.groups.map(
    (entry): GroupPlan => ({
      name: entry.name,
      weight: givenWeight(entry) ?? fallback,
      group: indices.get(entry.group),
      ...limitOf(entry, { quota: Infinity, period: DEFAULT_PERIOD }),
    }),
  );
  const jobs: JobPlan[] = [];
  for (const entry of scenario.jobs) {
    const { arrive = 0, work = Infinity, slice, pass, vruntime } = entry;
    const [run, sleep] = entry.run === undefined ? ONE_BURST : [[entry.run].flat(), [entry.sleep ?? 0].flat()];
    const weight = givenWeight(entry) ?? fallback;
    const group = indices.get(entry.group);
    for (const name of namesOf(entry))
      jobs.push({ name, weight, group, arrive, work, run, sleep, slice, pass, vruntime });
  }
  return { seed: scenario.seed, groups, jobs, events: planEvents(scenario.events, jobs, groups) };
}

/** What an entry leaves out stays as it was. */
function limitOf({ quota, period }: LimitEntry, before: Limit): Limit {
  return { quota: quota === 'max' ? Infinity : (quota ?? before.quota), period: period ?? before.period };
}

function planEvents(
  entries: readonly EventEntry[],
  jobs: readonly JobPlan[],
  groups: readonly GroupPlan[],
): PlannedEvent[] {
  if (entries.length === 0) return [];
  const ids = new Map<string | undefined, EntityId>(jobs.map(({ name }, id) => [name, id]));
  for (const [index, { name }] of groups.entries()) ids.set(name, groupId(index));
  const limits: Limit[] = [...groups];
  const plan = (entry: EventEntry): PlannedEvent => {
    const { at } = entry;
    const job = ids.get(entry.job ?? entry.group);
    const weight = givenWeight(entry);
    if (job === undefined) throw new Error(`unchecked event at ${at} ms`);
    if (entry.do) return { at, id: job, action: entry.do };
    if (weight) return { at, id: job, action: 'reweigh', weight };
    const index = groupIndex(job as GroupId);
    limits[index] = limitOf(entry, limits[index]);
    return { at, id: job, action: 'limit', ...limits[index] };
  };
  // The sort is stable, so the events of one instant stay in file order.
  return entries.toSorted((a, b) => a.at - b.at).map(plan);
}

/** Whether some job has neither an amount of work nor a kill to end it. */
export function isEndless({ jobs, events }: Workload): boolean {
  const killed = new Set(events.filter((event) => event.action === 'kill').map((event) => event.id));
  return jobs.some((job, id) => job.work === Infinity && !killed.has(id));
}
