import { InputError, type Path, unknown } from '../text/input-error.ts';
import { grouped } from '../text/numbers.ts';
import { checkGroups, checkIsGroup, type Groups } from './check-groups.ts';
import { MAX_JOBS } from './limits.ts';
import type { EventEntry, JobEntry, Scenario } from './scenario.ts';
import { namesOf } from './to-workload.ts';
import { checkOneWeight, givenWeight } from './weights.ts';

const GROUP_KEYS = ['cpu.weight', 'quota', 'period'] as const;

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
  checkOneWeight(job, path);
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
  const groups = checkGroups(scenario.groups);
  const arrivals = new Map<string, number>();
  scenario.jobs.forEach((job, index) => {
    checkJob(job, ['jobs', index]);
    checkIsGroup(job.group, groups, ['jobs', index, 'group']);
    if (arrivals.size + (job.count ?? 1) > MAX_JOBS) throw new InputError(tooManyJobs(), ['jobs', index, 'count']);
    for (const name of namesOf(job)) {
      if (arrivals.has(name))
        throw new InputError(`two jobs are named "${name}". Rename one.`, ['jobs', index, 'name']);
      if (groups.has(name))
        throw new InputError(`a job and a group are both named "${name}". Rename one.`, ['jobs', index, 'name']);
      arrivals.set(name, job.arrive ?? 0);
    }
  });
  scenario.events.forEach((event, index) => {
    checkSubject(event, arrivals, groups, ['events', index]);
    checkAction(event, ['events', index]);
  });
  return scenario;
}

function checkSubject(event: EventEntry, arrivals: ReadonlyMap<string, number>, groups: Groups, path: Path): void {
  const { at, job, group } = event;
  const fail = (key: string, message: string): never => {
    throw new InputError(message, [...path, key]);
  };
  if (job === undefined && group === undefined) fail('job', 'this event has no job. Add job, or group.');
  if (job !== undefined && group !== undefined)
    fail('group', 'this event has both a job and a group. Remove one: a job cannot move to another group.');
  if (group !== undefined && arrivals.has(group)) fail('group', `"${group}" is a job. Write job in place of group.`);
  checkIsGroup(group, groups, [...path, 'group']);
  if (job === undefined) return;
  if (groups.has(job)) fail('job', `"${job}" is a group. Write group in place of job.`);
  const arrival = arrivals.get(job) ?? fail('job', unknown('job', job, [...arrivals.keys()]));
  if (at < arrival)
    fail('at', `this event at ${at} ms comes before "${job}" arrives. Move it to ${arrival} ms or later.`);
}

function checkAction(event: EventEntry, path: Path): void {
  const isForGroup = event.group !== undefined;
  const misplaced = isForGroup ? event.do && 'do' : GROUP_KEYS.find((key) => event[key] !== undefined);
  if (misplaced) {
    const [owner, name] = isForGroup ? ['job', event.group] : ['group', event.job];
    throw new InputError(`${misplaced} is for a ${owner}, which "${name}" is not. Name a ${owner}.`, [
      ...path,
      misplaced,
    ]);
  }
  checkOneWeight(event, path);
  const actions = [givenWeight(event), event.quota ?? event.period, event.do].filter((given) => given !== undefined);
  if (actions.length > 1)
    throw new InputError('this event does two things. Split it into two.', [...path, isForGroup ? 'quota' : 'do']);
  const keys = isForGroup ? 'cpu.weight, tickets, nice or quota' : 'tickets, nice or do';
  if (actions.length === 0) throw new InputError(`this event does nothing. Add ${keys}.`, path);
}
