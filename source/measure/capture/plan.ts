// From a scenario to what real threads can do of it. What they cannot do is refused, and what they do otherwise is said.

import { CATALOG } from '../../catalog.ts';
import { asJobId } from '../../engine/ids.ts';
import type { JobPlan, PlannedEvent, Workload } from '../../engine/workload.ts';
import { formatPolicy, type PolicySpec } from '../../policies/policy.ts';
import { MAX_MEASURED } from '../../scenario/limits.ts';
import { DEFAULT_POLICY, type EventEntry, type JobEntry, type Scenario } from '../../scenario/scenario.ts';
import { isEndless, namesOf, toWorkload } from '../../scenario/to-workload.ts';
import { givesTickets, usesTickets } from '../../scenario/weights.ts';
import { InputError } from '../../text/input-error.ts';
import { grouped } from '../../text/numbers.ts';
import { names, series } from '../../text/words.ts';
import { lengthOf } from '../length.ts';
import { isModel } from '../measurement.ts';
import type { Part } from './life.ts';
import { nicesFor } from './nices.ts';
import type { Renice } from './orders.ts';

/** How many ms an endless scenario runs, and how many at least after its last arrival or event. */
const ENDLESS = { ms: 2000, aftermath: 500 };

type Reweigh = Extract<PlannedEvent, { action: 'reweigh' }>;

export interface Host {
  readonly kernel: string;
  readonly model: PolicySpec;
  /** What is not known of its kernel, in sentences. */
  readonly caveats: readonly string[];
  readonly lowestNice: number;
  /** Whether a thread's nice value may go down again. */
  readonly canGain: boolean;
}

export interface Plan {
  /** The jobs as they will be played, under the model of the kernel. */
  readonly scenario: Scenario;
  readonly differences: readonly string[];
  readonly parts: readonly (Part & { readonly nice: number })[];
  readonly renices: readonly Renice[];
  /** The ms that it should take, and those after which it is stopped. */
  readonly expected: number;
  readonly end: number;
}

export function planOf(written: Scenario, host: Host): Plan {
  if (written.groups.length > 0)
    throw new InputError(
      `groups (${names(written.groups)}) need cgroups, which are the system's to set up. Measure jobs without groups.`,
    );
  const workload = toWorkload(written);
  checkJobs(workload.jobs);
  const duration = written.duration ?? (isEndless(workload) ? endlessDuration(workload) : undefined);
  const events = workload.events.filter(({ at }) => at < (duration ?? Infinity));

  const { starting, later } = weightsOf({ ...workload, events });
  const areTickets = usesTickets(written) || written.events.some(givesTickets);
  const { niceOf, differences } = nicesFor(
    [...starting, ...later.map(({ weight }) => weight)],
    areTickets,
    host.lowestNice,
  );
  const parts = workload.jobs.map(({ arrive, work, run, sleep }, id) => ({
    arrive,
    work,
    run,
    sleep,
    nice: niceOf(starting[id]),
    events: events.flatMap(({ at, id: job, action }) =>
      job === id && action !== 'reweigh' && action !== 'limit' ? { at, action } : [],
    ),
  }));
  const renices = later.map(({ at, id: job, weight }) => ({ at, job: asJobId(job), nice: niceOf(weight) }));
  if (!host.canGain) checkNoGain(workload.jobs, parts, renices);

  const scenario = { ...asPlayed(written, parts, renices), policies: [host.model], duration };
  const expected = lengthOf(scenario, CATALOG.prepare(host.model));
  if (expected > MAX_MEASURED.ms) throw new InputError(tooLong(written, duration));
  // Nobody asked for the default.
  const replaced = written.policies
    .filter((spec) => spec !== DEFAULT_POLICY && !isModel(spec, host.model))
    .map(formatPolicy);
  return {
    scenario,
    differences: [
      ...(replaced.length > 0 ? [`The kernel's own policy took the place of ${series(replaced)}.`] : []),
      ...differences,
      'An arrival is a wake-up, not a fork.',
      ...(parts.some((part) => part.events.some(({ action }) => action !== 'wake'))
        ? ['A waiting job learns of a sleep or a kill only once it gets the CPU, and so can miss a short sleep.']
        : []),
      ...host.caveats,
    ],
    parts,
    renices,
    expected,
    end: duration ?? MAX_MEASURED.ms,
  };
}

function checkJobs(jobs: readonly JobPlan[]): void {
  if (jobs.length > MAX_MEASURED.jobs)
    throw new InputError(
      `there are ${grouped(jobs.length)} jobs, and at most ${MAX_MEASURED.jobs} may run. Remove some.`,
    );
  const refuse = (has: (job: JobPlan) => boolean, what: string, why: string): void => {
    const found = jobs.filter(has);
    if (found.length > 0) throw new InputError(`${what} (${names(found)}) ${why}`);
  };
  refuse(
    ({ slice }) => slice !== undefined,
    'a custom slice',
    'needs sched_setattr, which Node cannot call. Remove slice.',
  );
  refuse(
    ({ run, sleep, work }) => run[0] < work && sleep.includes(0),
    'a yield',
    'needs sched_yield, which Node cannot call. Make each sleep 1 ms or more.',
  );
  refuse(
    ({ pass, vruntime }) => (pass ?? vruntime) !== undefined,
    'a starting counter',
    'cannot be given to a real thread, as the kernel places it. Remove pass and vruntime.',
  );
}

function endlessDuration({ jobs, events }: Workload): number {
  const last = Math.max(events.at(-1)?.at ?? 0, ...jobs.map(({ arrive }) => arrive));
  return Math.max(ENDLESS.ms, last + ENDLESS.aftermath);
}

/** Each job's first weight, and its later ones. Of several at one instant, only the last would have any effect. */
function weightsOf({ jobs, events }: Workload): { starting: number[]; later: Reweigh[] } {
  const starting = jobs.map(({ weight }) => weight);
  const later = new Map<string, Reweigh>();
  for (const event of events) {
    if (event.action !== 'reweigh') continue;
    if (event.at === jobs[asJobId(event.id)].arrive) starting[asJobId(event.id)] = event.weight;
    else later.set(`${event.id} at ${event.at}`, event);
  }
  return { starting, later: [...later.values()] };
}

function checkNoGain(jobs: readonly JobPlan[], parts: Plan['parts'], renices: readonly Renice[]): void {
  const nices = parts.map(({ nice }) => nice);
  for (const { at, job, nice } of renices) {
    if (nice < nices[job])
      throw new InputError(
        `${jobs[job].name} gains weight at ${at} ms, and without privilege nice can only rise. Take weight from the others instead.`,
      );
    nices[job] = nice;
  }
}

/** Its description and its notes are about another run, and so are left out. */
function asPlayed({ title, jobs: entries }: Scenario, parts: Plan['parts'], renices: readonly Renice[]): Scenario {
  const jobs = entries
    .flatMap((entry) => namesOf(entry).map((name) => ({ ...entry, name })))
    .map(
      ({ name, arrive, work, run, sleep }, id): JobEntry => ({ name, nice: parts[id].nice, arrive, work, run, sleep }),
    );
  const events: EventEntry[] = [
    ...renices.map(({ at, job, nice }) => ({ at, job: jobs[job].name, nice })),
    ...parts.flatMap((part, id) => part.events.map(({ at, action }) => ({ at, job: jobs[id].name, do: action }))),
  ];
  return { title, policies: [], seed: 0, groups: [], jobs, events: events.sort((a, b) => a.at - b.at), notes: [] };
}

function tooLong({ duration: given }: Scenario, duration: number | undefined): string {
  const limit = `${MAX_MEASURED.ms / 1000} s`;
  if (duration === undefined)
    return `the jobs take more than the ${limit} that a measurement may. Give a shorter duration.`;
  return given === undefined
    ? `the last arrival or event is at ${grouped(duration - ENDLESS.aftermath)} ms, too late for a measurement of at most ${limit}. Make it earlier.`
    : `the run lasts ${grouped(duration)} ms, and a measurement at most ${limit}. Give a shorter duration.`;
}
