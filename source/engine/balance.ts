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
  const allowed = cpus.filter((cpu) => mayUse(job, cpu));
  const idle = allowed.find(isIdle);
  if (idle) return { job, to: idle, reason: 'first idle' };
  return { job, to: allowed.reduce((a, b) => (lightestFirst(b, a) < 0 ? b : a)), reason: 'least load' };
}

/** `select_idle_sibling`: a job that wakes goes back to its last CPU, unless that is busy while another is idle. */
export function placeWakeUp(job: Job, cpus: readonly Cpu[]): Choice {
  const last = cpus[job.cpuId];
  if (job.isDelayed) return { job, to: last, reason: 'delayed there' };
  if (isIdle(last)) return { job, to: last, reason: 'last is idle' };
  const idle = cpus.find((cpu) => isIdle(cpu) && mayUse(job, cpu));
  return idle ? { job, to: idle, reason: 'first idle' } : { job, to: last, reason: 'none idle' };
}

/** `sched_balance_newidle`: an idle CPU takes a job that is waiting on another. */
export function takeWhenIdle(taker: Cpu, cpus: readonly Cpu[]): Choice | undefined {
  const job = findJob(taker, crowdedCpus(cpus), (job, cpu) => job !== cpu.running);
  return job && { job, to: taker, reason: 'taken by idle' };
}

/**
 * `sched_balance_rq`: the least loaded CPU that can take a job does so. The job's part of the load must be no more than
 * the gap between the two CPUs, so a move never widens that gap. Three equal jobs on two CPUs thus take turns to move.
 */
export function takeToBalance(cpus: readonly Cpu[]): Choice | undefined {
  const crowded = crowdedCpus(cpus);
  for (const taker of crowded.length > 0 ? cpus.toSorted(lightestFirst) : []) {
    const heavier = crowded.filter((cpu) => cpu.load > taker.load);
    const job = findJob(taker, heavier, (job, cpu) => compare(taker.load + partOfLoad(job, cpu), cpu.load) <= 0);
    if (job) return { job, to: taker, reason: 'balancing' };
  }
  return undefined;
}

/** Whether an idle CPU could take the job that runs on another, once that job has to wait. */
export function couldTakeLater(taker: Cpu, cpus: readonly Cpu[]): boolean {
  return cpus.some((cpu) => isCrowded(cpu) && cpu.running !== undefined && mayMove(cpu.running, taker));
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

/** From the first source that has a job for the taker, the job that has been in its queue for longest. */
function findJob(taker: Cpu, sources: readonly Cpu[], isWanted: (job: Job, cpu: Cpu) => boolean): Job | undefined {
  for (const source of sources) {
    const jobs = source.root.unthrottledJobs.filter((job) => mayMove(job, taker) && isWanted(job, source));
    if (jobs.length > 0) return jobs.reduce((a, b) => ((b.joinedAt - a.joinedAt || b.id - a.id) < 0 ? b : a));
  }
  return undefined;
}

function mayUse({ affinity }: Job, cpu: Cpu): boolean {
  return affinity?.includes(cpu.id) ?? true;
}

/** `can_migrate_task`: a job is no better off on a CPU where its group is throttled. */
function mayMove(job: Job, to: Cpu): boolean {
  return mayUse(job, to) && !to.queueOf(job).isThrottled;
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
