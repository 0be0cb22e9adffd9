// Which CPU a job goes to, and which job a CPU takes from another. These functions only choose, and `Machine` makes the
// move. Linux's balancer also weighs recent use, caches and NUMA. These rules give its totals, but cannot say which of
// several equal jobs it would favour.
import { compare } from './compare.ts';
import type { Cpu } from './cpu.ts';
import type { Job } from './entity.ts';
import type { Placement, PlacementReason } from './placement.ts';

export interface Choice {
  readonly job: Job;
  readonly to: Cpu;
  readonly reason: PlacementReason;
}

/** `select_task_rq_fair`, for a job that arrives. */
export function placeArrival(job: Job, cpus: readonly Cpu[]): Choice {
  const allowed = allowedCpus(job, cpus);
  const idle = allowed.find(isIdle);
  if (idle) return { job, to: idle, reason: 'first idle' };
  return { job, to: allowed.reduce((a, b) => (lightestFirst(b, a) < 0 ? b : a)), reason: 'least load' };
}

/** `select_idle_sibling`: a job that wakes goes back to its last CPU, unless that is busy while another is idle. */
export function placeWakeUp(job: Job, cpus: readonly Cpu[]): Choice {
  const last = cpus[job.cpuId];
  if (job.isDelayed) return { job, to: last, reason: 'delayed there' };
  if (isIdle(last)) return { job, to: last, reason: 'last is idle' };
  const idle = allowedCpus(job, cpus).find(isIdle);
  return idle ? { job, to: idle, reason: 'first idle' } : { job, to: last, reason: 'none idle' };
}

/** `sched_balance_newidle`: an idle CPU takes a job that is waiting on another. */
export function takeWhenIdle(taker: Cpu, cpus: readonly Cpu[]): Choice | undefined {
  for (const from of crowdedCpus(cpus)) {
    const job = longestThereFirst(from).find((job) => job !== from.running && mayMove(job, taker));
    if (job) return { job, to: taker, reason: 'taken by idle' };
  }
  return undefined;
}

/**
 * `sched_balance_rq`: the least loaded CPU that can take a job does so. The job's part of the load must be no more than
 * the gap between the two CPUs, so a move never widens that gap. Three equal jobs on two CPUs thus take turns to move.
 */
export function takeToBalance(cpus: readonly Cpu[]): Choice | undefined {
  const candidates = crowdedCpus(cpus).flatMap((from) =>
    longestThereFirst(from).map((job) => ({ job, from, part: partOfLoad(job, from) })),
  );
  if (candidates.length === 0) return undefined;
  for (const taker of cpus.toSorted(lightestFirst)) {
    const found = candidates.find(
      ({ job, from, part }) =>
        from.load > taker.load && compare(taker.load + part, from.load) <= 0 && mayMove(job, taker),
    );
    if (found) return { job: found.job, to: taker, reason: 'balancing' };
  }
  return undefined;
}

/** The numbers behind a choice. They must be read before the job is moved. */
export function placementOf({ job, to, reason }: Choice, from: Cpu, at: number): Placement {
  const part = job.state === 'runnable' ? partOfLoad(job, from) : 0;
  const fromId = job.state === 'pending' ? undefined : from.id;
  return { at, reason, from: fromId, to: to.id, fromLoad: from.load, toLoad: to.load, part };
}

/** A CPU whose jobs are all throttled is idle too. */
export function isIdle(cpu: Cpu): boolean {
  return cpu.root.unthrottledJobCount === 0;
}

/** Only a CPU with two or more jobs that can run has one to spare. */
export function isCrowded(cpu: Cpu): boolean {
  return cpu.root.unthrottledJobCount > 1;
}

/** The most loaded comes first. */
function crowdedCpus(cpus: readonly Cpu[]): Cpu[] {
  return cpus.filter(isCrowded).sort((a, b) => compare(b.load, a.load) || quietestFirst(a, b));
}

/** A CPU's jobs that can run, by when they last entered their queues, and then in scenario order. */
function longestThereFirst({ root }: Cpu): Job[] {
  return root.unthrottledJobs.sort((a, b) => a.joinedAt - b.joinedAt || a.id - b.id);
}

function allowedCpus({ affinity }: Job, cpus: readonly Cpu[]): readonly Cpu[] {
  return affinity?.map((id) => cpus[id]) ?? cpus;
}

/** `can_migrate_task`: a job is no better off on a CPU where its group is throttled. */
function mayMove(job: Job, to: Cpu): boolean {
  return (job.affinity?.includes(to.id) ?? true) && !to.queueOf(job).isThrottled;
}

/** `task_h_load`: the job's weight, as it counts in the root queue after passing through the groups above the job. */
function partOfLoad(job: Job, cpu: Cpu): number {
  let part = job.weight;
  for (let group = job.parent; group; group = group.parent) part *= group.weight / cpu.queueOwnedBy(group).load;
  return part;
}

function lightestFirst(a: Cpu, b: Cpu): number {
  return compare(a.load, b.load) || quietestFirst(a, b);
}

/** Between equal loads, this keeps the same two CPUs from passing a job back and forth while the others wait. */
function quietestFirst(a: Cpu, b: Cpu): number {
  return a.jobsChangedAt - b.jobsChangedAt || a.id - b.id;
}

// These two change no choice. They only spare the idle CPUs of a large machine from searching in vain.

/** The CPUs that some job on the sources may use. */
export function possibleTakers(cpus: readonly Cpu[], sources: readonly Cpu[]): Cpu[] {
  if (cpus.length === 0) return [];
  // The jobs of one `count` share their affinity, so there are usually few different ones.
  const affinities = new Set<Job['affinity']>();
  for (const { root } of sources) for (const { affinity } of root.unthrottledJobs) affinities.add(affinity);
  if (affinities.has(undefined)) return [...cpus];
  const usable = new Set([...affinities].flat());
  return cpus.filter(({ id }) => usable.has(id));
}

/** Whether an idle CPU could take the job that runs on another, once that job has to wait. */
export function couldTakeLater(taker: Cpu, cpus: readonly Cpu[]): boolean {
  return cpus.some((cpu) => isCrowded(cpu) && cpu.running !== undefined && mayMove(cpu.running, taker));
}
