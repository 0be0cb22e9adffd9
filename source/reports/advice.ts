// The end of the text report: what held up the slowest request, and which setting to change. Each piece of advice is
// tried on the same jobs before it is given. That takes whole runs, so only the worst group gets any.
import type { GroupEntity, Job } from '../engine/entity.ts';
import type { Group } from '../engine/groups/group.ts';
import { enclosingGroups, hasLimit, wasEverThrottled } from '../engine/groups/hierarchy.ts';
import { latencyOf } from '../engine/metrics/metrics.ts';
import type { Simulation } from '../engine/simulation.ts';
import type { Chunks } from '../headless/play.ts';
import { type RunConfig, silenced } from '../headless/run-config.ts';
import { whyPilingUp, whySlowest } from '../policies/explain-requests.ts';
import type { PreparedPolicy } from '../policies/policy.ts';
import { InputError } from '../text/input-error.ts';
import { withCommas } from '../text/numbers.ts';
import { listInWords, listNames } from '../text/words.ts';
import { membersOf } from '../timeline/outline.ts';
import { tryLimits, tryWeight } from './trials.ts';

const MILLICORES = 1000;
const WEIGHT_FACTOR = 10;
const MAX_OTHER_CAUSES = 3;

/** A finished run, and the group whose requests fared worst in it. */
interface Case {
  readonly config: RunConfig;
  readonly policy: PreparedPolicy;
  readonly run: Simulation;
  readonly subject: GroupEntity;
}

/** Returns some sentences, or none if neither a limit nor a wait has held up any group's requests. */
export function* adviceOn(run: Simulation, config: RunConfig, policy: PreparedPolicy): Chunks<string[]> {
  const job = worstHeldUp(run);
  if (!job?.parent) return whyThrottlingWasFree(run);
  const found = { config: silenced(config), policy, run, subject: job.parent };
  const cause = whySlowest(job.parent, run);
  const causes = cause ? [cause] : [];
  try {
    return [...causes, ...(yield* (mostlyWaited(job) ? adviceOnWeight : adviceOnLimits)(found))];
  } catch (error) {
    // A user's policy can go wrong in a trial, although it did not in the run itself.
    if (error instanceof InputError) return causes;
    throw error;
  }
}

/** What the slowest request's time went to, for the worst few of the servers that get no advice. */
export function otherCauses(run: Simulation): string[] {
  const advised = worstHeldUp(run)?.parent?.id;
  const latency = ({ requests }: Job): number => requests?.slowest?.latency ?? 0;
  const servers = run.jobs.filter(({ requests }) => requests?.plan).sort((a, b) => latency(b) - latency(a));
  const ids = [...new Set(servers.map((job) => (job.parent ?? job).id))].filter((id) => id !== advised);
  return ids.slice(0, MAX_OTHER_CAUSES).flatMap((id) => whySlowest(run.entity(id), run) ?? []);
}

/** Of the jobs in groups that were throttled or mostly waited, the job with the slowest request, done or still open. */
function worstHeldUp({ jobs, accounting, now }: Simulation): Job | undefined {
  const worstMs = ({ requests }: Job): number =>
    Math.max(requests?.slowest?.latency ?? 0, now - (requests?.cameAt ?? now));
  const heldUp = jobs.filter(
    (job) => job.parent && job.requests && (accounting.throttled(job, now) > 0 || mostlyWaited(job)),
  );
  return heldUp.sort((a, b) => worstMs(b) - worstMs(a)).at(0);
}

/** Only requests that come by the clock count, since a sleeper's waits are what the other tables are about. */
function mostlyWaited({ requests }: Job): boolean {
  const slowest = requests?.plan && requests.slowest;
  return slowest !== undefined && slowest.waiting > Math.max(slowest.running, slowest.throttled);
}

/** Linux also throttles a group whose last job has just left, which shows in `cpu.stat` and slows nothing. */
function whyThrottlingWasFree(run: Simulation): string[] {
  const isFree = (group: GroupEntity): boolean =>
    run.jobsBelow(group).every((job) => job.requests && run.accounting.throttled(job, run.now) === 0);
  const groups = run.groupEntities.filter((group) => wasEverThrottled(group) && isFree(group));
  return groups.length > 0
    ? [`No request was held up by the throttling of ${listNames(groups)}, which began only as work ended.`]
    : [];
}

function* adviceOnLimits(found: Case): Chunks<string[]> {
  const { config, policy, subject } = found;
  const limited = enclosingGroups(subject).filter(hasLimit);
  // A limit that changes during the run has no one value to raise.
  const changes = ({ id }: GroupEntity): boolean =>
    config.workload.events.some((event) => event.id === id && event.action === 'limit');
  if (enclosingGroups(subject).some(changes)) return [];
  const groups = limited.map(({ group }) => group);
  const { unlimited, peaks, found: enough } = yield* tryLimits(config, policy, groups);

  const limits = groups.length > 1 ? `the limits of ${listNames(groups)}` : limitOfGroup(groups[0], subject);
  const [{ name, pool }] = groups;
  const use = `${name} would use up to ${peaks[0]} ms of CPU in a period, where its quota is ${pool.quotaMs}.`;
  const without = `Without ${limits}, ${p99In(unlimited, subject)}.`;
  if (whyPilingUp(unlimited, unlimited.entity(subject.id))) return [without, 'But requests pile up even then.'];
  if (!isBetter(enough?.run ?? unlimited, found)) return [without, 'So a higher limit would not lower the p99.'];
  if (!enough) return [without, use, `Remove ${limits}.`];

  const raises = groups.flatMap((group, place) => {
    const { quotaMs, period } = group.pool;
    const asLimit = (ms: number): string => `${Math.round((MILLICORES * ms) / period)}m`;
    const quota = enough.quotas[place];
    return quota > quotaMs
      ? `${limitOfGroup(group, subject)} from ${asLimit(quotaMs)} to ${asLimit(quota)} (quota=${quota})`
      : [];
  });
  return [without, use, `Raise ${listInWords(raises)}: it is then never throttled, and ${p99In(enough.run, subject)}.`];
}

/** The weight that counts is that of the highest group on the path which has a rival. */
function* adviceOnWeight(found: Case): Chunks<string[]> {
  const { config, policy, run, subject } = found;
  const competing = enclosingGroups(subject).findLast(({ parent }) => membersOf(run, parent).length > 1);
  if (!competing) return ['Its jobs wait only for each other, so it needs more CPUs.'];
  const { group, id } = competing;
  if (config.workload.events.some((event) => event.id === id && event.action === 'reweigh')) return [];
  const weight = WEIGHT_FACTOR * group.weight;
  const trial = yield* tryWeight(config, policy, group, weight);
  const result = `at ${WEIGHT_FACTOR} times its weight of ${group.weight}, ${p99In(trial, subject)}`;
  if (!isBetter(trial, found)) return [`A higher request for ${group.name} is no cure: ${result}.`];
  return [`Raise the request of ${group.name}, which is its weight against its neighbours: ${result}.`];
}

function limitOfGroup(group: Group, subject: GroupEntity): string {
  return group === subject.group ? 'its limit' : `the limit of ${group.name}`;
}

function p99Of(run: Simulation, { id }: GroupEntity): number {
  return latencyOf(run.jobsBelow(run.entity(id)), run.now)?.p99 ?? Infinity;
}

function p99In(run: Simulation, subject: GroupEntity): string {
  const p99 = p99Of(run, subject);
  return p99 < Infinity ? `the p99 is ${withCommas(p99)} ms` : 'no request is done';
}

function isBetter(trial: Simulation, { run, subject }: Case): boolean {
  return p99Of(trial, subject) < p99Of(run, subject);
}
