import type { JobPlan, PlannedEvent, Workload } from '../engine/workload.ts';
import type { EventEntry, JobEntry, Scenario } from './types.ts';
import { defaultWeight, givenWeight } from './weights.ts';

const ONE_BURST = [[Infinity], [0]];

/** The jobs that an entry stands for: `{ name: w, count: 3 }` is w1, w2 and w3. */
export function namesOf({ name, count }: JobEntry): string[] {
  return count === undefined ? [name] : Array.from({ length: count }, (_, index) => `${name}${index + 1}`);
}

export function toWorkload(scenario: Scenario): Workload {
  const fallback = defaultWeight(scenario.jobs);
  const jobs: JobPlan[] = [];
  for (const entry of scenario.jobs) {
    const { arrive = 0, work = Infinity, slice, pass, vruntime } = entry;
    const [run, sleep] = entry.run === undefined ? ONE_BURST : [[entry.run].flat(), [entry.sleep ?? 0].flat()];
    const weight = givenWeight(entry) ?? fallback;
    for (const name of namesOf(entry)) jobs.push({ name, weight, arrive, work, run, sleep, slice, pass, vruntime });
  }
  return { seed: scenario.seed, jobs, events: planEvents(scenario.events, jobs) };
}

function planEvents(entries: readonly EventEntry[], jobs: readonly JobPlan[]): PlannedEvent[] {
  if (entries.length === 0) return [];
  const ids = new Map(jobs.map((job, id) => [job.name, id]));
  const plan = (entry: EventEntry): PlannedEvent => {
    const job = ids.get(entry.job);
    const weight = givenWeight(entry);
    if (job !== undefined && entry.do) return { at: entry.at, job, action: entry.do };
    if (job !== undefined && weight) return { at: entry.at, job, action: 'reweigh', weight };
    throw new Error(`unchecked event for ${entry.job} at ${entry.at} ms`);
  };
  // The sort is stable, so the events of one instant stay in file order.
  return entries.map(plan).sort((a, b) => a.at - b.at);
}

/** Whether some job has neither an amount of work nor a kill to end it. */
export function isEndless({ jobs, events }: Workload): boolean {
  const killed = new Set(events.filter((event) => event.action === 'kill').map((event) => event.job));
  return jobs.some((job, id) => job.work === Infinity && !killed.has(id));
}
