// Turns a scenario into what real threads will do. What a thread cannot do at all is refused with an InputError, and
// what it can do only approximately is listed among the plan's `differences`.

import { CATALOG } from '../../catalog.ts';
import { asJobId, type JobId } from '../../engine/ids.ts';
import { MAX_NICE } from '../../engine/nice.ts';
import type { JobPlan, PlannedEvent, Workload } from '../../engine/workload.ts';
import { labelWithKernel } from '../../policies/policy.ts';
import { titleOfOtherRun } from '../../scenario/commentary.ts';
import { DEFAULT_POLICY, type EventEntry, type JobEntry, type Scenario } from '../../scenario/scenario.ts';
import { isEndless, jobNamesOf, toWorkload } from '../../scenario/to-workload.ts';
import { givesTickets, usesTickets } from '../../scenario/weights.ts';
import { InputError } from '../../text/input-error.ts';
import { withCommas } from '../../text/numbers.ts';
import { listInWords, listNames } from '../../text/words.ts';
import { durationUnder, isKernelModel } from '../measurement.ts';
import { MEASUREMENT_LIMITS } from '../recording/recording.ts';
import type { HostInfo } from './host.ts';
import { chooseNiceValues } from './nice-values.ts';
import type { JobScript } from './worker/play-job.ts';
import type { Renice } from './worker/worker-protocol.ts';

/** An endless scenario runs for `minMs`, or until `tailMs` after its last arrival or event if that is later. */
const ENDLESS = { minMs: 2000, tailMs: 500 };

export interface CapturePlan {
  /** The jobs as they will be played, with the model of the kernel as the policy. */
  readonly scenario: Scenario;
  /** Sentences on how that differs from the scenario that was asked for. */
  readonly differences: readonly string[];
  /** What each job's thread will do, by job id. */
  readonly jobs: readonly ThreadPlan[];
  readonly renices: readonly Renice[];
  /** How long the run takes under the model. */
  readonly expectedMs: number;
  /** The time at which the threads stop, even if they have work left. */
  readonly end: number;
}

interface ThreadPlan extends JobScript {
  /** The nice value with which the thread starts. */
  readonly nice: number;
}

type ReweighEvent = Extract<PlannedEvent, { action: 'reweigh' }>;

export function planCapture(requested: Scenario, host: HostInfo): CapturePlan {
  const { cpus = 1 } = requested;
  if (cpus > 1)
    throw new InputError(
      `it has ${cpus} CPUs, and a measurement keeps all its threads on one. Use one CPU, or only simulate it.`,
    );
  if (requested.groups.length > 0)
    throw new InputError(
      `groups (${listNames(requested.groups)}) need cgroups, which are the system's to set up. ` +
        'Measure jobs without groups.',
    );
  const workload = toWorkload(requested);
  checkJobsArePlayable(workload.jobs);
  const duration = requested.duration ?? (isEndless(workload) ? durationOfEndless(workload) : undefined);
  const events = workload.events.filter(({ at }) => at < (duration ?? Infinity));

  const { startingWeights, reweighs } = collectWeights(workload.jobs, events);
  const allWeights = [...startingWeights, ...reweighs.map(({ weight }) => weight)];
  const areTickets = usesTickets(requested) || requested.events.some(givesTickets);
  const { niceOf, differences } = chooseNiceValues(allWeights, areTickets, host.lowestNice);
  const jobs = workload.jobs.map(({ arrive, work, run, sleep }, id): ThreadPlan => {
    return { arrive, work, run, sleep, nice: niceOf(startingWeights[id]), events: stateEventsOf(id, events) };
  });
  const renices = reweighs.map(({ at, id, weight }): Renice => ({ at, job: asJobId(id), nice: niceOf(weight) }));
  checkGainsAreAllowed(workload.jobs, jobs, renices, host.lowestRegainedNice);

  const scenario = { ...scenarioAsPlayed(requested, jobs, renices), policies: [host.model], duration };
  const expectedMs = durationUnder(scenario, CATALOG.prepare(host.model));
  if (expectedMs > MEASUREMENT_LIMITS.ms) throw new InputError(explainTooLong(requested, duration));

  // The default policy goes unmentioned, because nobody asked for it.
  const replaced = requested.policies.filter((spec) => spec !== DEFAULT_POLICY && !isKernelModel(spec, host.model));
  const labels = replaced.map((spec) => labelWithKernel(CATALOG.titleOf(spec)));
  if (labels.length > 0) differences.unshift(`The kernel's own policy took the place of ${listInWords(labels)}.`);
  differences.push('An arrival is a wake-up, not a fork.');
  if (jobs.some((job) => job.events.some(({ action }) => action !== 'wake')))
    differences.push(
      'A waiting job learns of a sleep or a kill only once it gets the CPU, and so can miss a short sleep.',
    );
  differences.push(...host.caveats);
  return { scenario, differences, jobs, renices, expectedMs, end: duration ?? MEASUREMENT_LIMITS.ms };
}

function checkJobsArePlayable(jobs: readonly JobPlan[]): void {
  if (jobs.length > MEASUREMENT_LIMITS.jobs)
    throw new InputError(
      `there are ${withCommas(jobs.length)} jobs, and at most ${MEASUREMENT_LIMITS.jobs} may run. Remove some.`,
    );
  const withSlice = jobs.filter(({ slice }) => slice !== undefined);
  if (withSlice.length > 0)
    throw new InputError(
      `a custom slice (${listNames(withSlice)}) needs sched_setattr, which Node cannot call. Remove slice.`,
    );
  const withRequests = jobs.filter(({ requests }) => requests);
  if (withRequests.length > 0)
    throw new InputError(
      `requests that come on a schedule (${listNames(withRequests)}) are only simulated. Give sleep in place of every.`,
    );
  const yielding = jobs.filter(({ run, sleep, work }) => run[0] < work && sleep.includes(0));
  if (yielding.length > 0)
    throw new InputError(
      `a yield (${listNames(yielding)}) needs sched_yield, which Node cannot call. Make each sleep 1 ms or more.`,
    );
  const withCounter = jobs.filter(({ pass, vruntime }) => pass !== undefined || vruntime !== undefined);
  if (withCounter.length > 0)
    throw new InputError(
      `a starting counter (${listNames(withCounter)}) cannot be given to a real thread, as the kernel places it. ` +
        'Remove pass and vruntime.',
    );
}

function durationOfEndless({ jobs, events }: Workload): number {
  const lastChange = Math.max(events.at(-1)?.at ?? 0, ...jobs.map(({ arrive }) => arrive));
  return Math.max(ENDLESS.minMs, lastChange + ENDLESS.tailMs);
}

/**
 * The weight with which each job arrives, and the events that change a weight after that. Where several events reweigh
 * one job at one instant, only the last has any effect, and only it is kept.
 */
function collectWeights(
  jobs: readonly JobPlan[],
  events: readonly PlannedEvent[],
): { startingWeights: number[]; reweighs: ReweighEvent[] } {
  const startingWeights = jobs.map(({ weight }) => weight);
  const reweighs = new Map<string, ReweighEvent>();
  for (const event of events) {
    if (event.action !== 'reweigh') continue;
    const id = asJobId(event.id);
    if (event.at === jobs[id].arrive) startingWeights[id] = event.weight;
    else reweighs.set(`${id} at ${event.at}`, event);
  }
  return { startingWeights, reweighs: [...reweighs.values()] };
}

/** The events that put one job to sleep, wake it or kill it. */
function stateEventsOf(jobId: JobId, events: readonly PlannedEvent[]): JobScript['events'] {
  return events.flatMap(({ at, id, action }) =>
    id === jobId && action !== 'reweigh' && action !== 'limit' ? [{ at, action }] : [],
  );
}

function checkGainsAreAllowed(
  jobs: readonly JobPlan[],
  threads: readonly ThreadPlan[],
  renices: readonly Renice[],
  lowestRegainedNice: number,
): void {
  const rule =
    lowestRegainedNice >= MAX_NICE
      ? 'without privilege nice can only rise'
      : `your RLIMIT_NICE lets nice fall only to ${lowestRegainedNice}`;
  const currentNice = threads.map(({ nice }) => nice);
  for (const { at, job, nice } of renices) {
    if (nice < currentNice[job] && nice < lowestRegainedNice)
      throw new InputError(
        `${jobs[job].name} gains weight at ${at} ms, and ${rule}. ` +
          'Measure as root or with a higher RLIMIT_NICE, or take weight from the others instead.',
      );
    currentNice[job] = nice;
  }
}

/** What a kernel does with the jobs is another run than the one that the title, description and notes are about. */
function scenarioAsPlayed(requested: Scenario, threads: readonly ThreadPlan[], renices: readonly Renice[]): Scenario {
  // An entry with a `count` stands for several jobs, and becomes an entry for each.
  const jobs = requested.jobs
    .flatMap((entry) => jobNamesOf(entry).map((name) => ({ ...entry, name })))
    .map(({ name, arrive, work, run, sleep }, id): JobEntry => {
      return { name, nice: threads[id].nice, arrive, work, run, sleep };
    });
  const events: EventEntry[] = [
    ...renices.map(({ at, job, nice }) => ({ at, job: jobs[job].name, nice })),
    ...threads.flatMap((thread, id) => thread.events.map(({ at, action }) => ({ at, job: jobs[id].name, do: action }))),
  ];
  events.sort((a, b) => a.at - b.at);
  return { title: titleOfOtherRun(requested, requested), policies: [], seed: 0, groups: [], jobs, events, notes: [] };
}

function explainTooLong(requested: Scenario, plannedDuration: number | undefined): string {
  const limit = `${MEASUREMENT_LIMITS.ms / 1000} s`;
  if (plannedDuration === undefined)
    return `the jobs take more than the ${limit} that a measurement may. Give a shorter duration.`;
  if (requested.duration !== undefined)
    return `the run lasts ${withCommas(plannedDuration)} ms, and a measurement at most ${limit}. Give a shorter duration.`;
  return (
    `the last arrival or event is at ${withCommas(plannedDuration - ENDLESS.tailMs)} ms, ` +
    `too late for a measurement of at most ${limit}. Make it earlier.`
  );
}
