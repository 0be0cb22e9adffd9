import type { Path } from '../text/input-error.ts';
import { InputError, unknown } from '../text/input-error.ts';
import { grouped } from '../text/numbers.ts';
import { MAX_JOBS } from './limits.ts';
import type { EventEntry, JobEntry, Scenario } from './types.ts';
import { namesOf } from './workload.ts';

const BOTH_WEIGHTS = 'tickets and nice both set the weight. Remove one.';

export const NO_STRIDE =
  'a stride is constant / tickets, so give tickets, and set stride:constant. A running total is a pass';

export function tooManyJobs(): string {
  return `there are more than ${grouped(MAX_JOBS)} jobs. Remove some, or lower a count.`;
}

/** The rules that span the keys of one job. */
export function checkJob(job: JobEntry, path: Path = []): JobEntry {
  const fail = (key: string, message: string): never => {
    throw new InputError(message, [...path, key]);
  };
  if (job.tickets !== undefined && job.nice !== undefined) fail('nice', BOTH_WEIGHTS);
  if (job.run !== undefined && job.sleep === undefined)
    fail('run', 'run is given without sleep. Add sleep, or use work for a job that finishes.');
  if (job.sleep !== undefined && job.run === undefined)
    fail('sleep', 'sleep is given without run. Add run, the CPU time between sleeps.');
  return job;
}

/** The rules that span the entries of a scenario. */
export function checkScenario(scenario: Scenario): Scenario {
  if (scenario.jobs.length === 0) {
    throw new InputError('there are no jobs. Under "jobs:", add a line like "- { name: A, tickets: 100 }".', ['jobs']);
  }
  const arrivals = new Map<string, number>();
  scenario.jobs.forEach((job, index) => {
    checkJob(job, ['jobs', index]);
    if (arrivals.size + (job.count ?? 1) > MAX_JOBS) throw new InputError(tooManyJobs(), ['jobs', index, 'count']);
    for (const name of namesOf(job)) {
      if (arrivals.has(name))
        throw new InputError(`two jobs are named "${name}". Rename one.`, ['jobs', index, 'name']);
      arrivals.set(name, job.arrive ?? 0);
    }
  });
  scenario.events.forEach((event, index) => {
    checkEvent(event, arrivals, ['events', index]);
  });
  return scenario;
}

function checkEvent(event: EventEntry, arrivals: ReadonlyMap<string, number>, path: Path): void {
  const arrival = arrivals.get(event.job);
  if (arrival === undefined) throw new InputError(unknown('job', event.job, [...arrivals.keys()]), [...path, 'job']);
  if (event.at < arrival) {
    const message = `this event at ${event.at} ms comes before "${event.job}" arrives. Move it to ${arrival} ms or later.`;
    throw new InputError(message, [...path, 'at']);
  }
  if (event.tickets !== undefined && event.nice !== undefined) throw new InputError(BOTH_WEIGHTS, [...path, 'nice']);
  const reweighs = event.tickets !== undefined || event.nice !== undefined;
  if (reweighs && event.do) throw new InputError('this event does two things. Split it into two.', [...path, 'do']);
  if (!reweighs && !event.do) throw new InputError('this event does nothing. Add tickets, nice or do.', path);
}
