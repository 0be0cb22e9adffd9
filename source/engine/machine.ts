import {
  type Choice,
  couldTakeLater,
  isCrowded,
  isIdle,
  placeArrival,
  placementOf,
  placeWakeUp,
  possibleTakers,
  takeToBalance,
  takeWhenIdle,
} from './balance.ts';
import type { Departure, Entrance } from './contract.ts';
import { Cpu } from './cpu.ts';
import { isRunnable, type Job } from './entity.ts';
import { Bandwidth } from './groups/bandwidth.ts';
import type { Group } from './groups/group.ts';
import { GroupWeights } from './groups/group-weights.ts';
import type { Accounting } from './metrics/accounting.ts';
import type { RunContext } from './run-context.ts';
import type { CreateScheduler } from './run-queue.ts';

/**
 * The CPUs of a run. Each has run queues and schedulers of its own, and knows nothing of the others. Three things reach
 * across them: a group's quota, a group's weight, and the jobs that this class moves from one CPU to another.
 */
export class Machine {
  readonly cpus: Cpu[] = [];
  /** Of several CPUs, those that have a running job. A tick visits only these, so an idle CPU costs it nothing. */
  busy: Cpu[] = [];
  readonly bandwidth = new Bandwidth(this.cpus);
  private readonly groupWeights: GroupWeights;
  /** Whether the idle CPUs must look for a job at the next instant, even if no job comes or goes then. */
  private shouldLookAgain = false;

  constructor(
    cpuCount: number,
    private readonly run: RunContext,
    private readonly accounting: Accounting,
    createScheduler: CreateScheduler,
  ) {
    this.groupWeights = new GroupWeights(this.cpus, run);
    const shared = { run, accounting, bandwidth: this.bandwidth, groupWeights: this.groupWeights };
    for (let id = 0; id < cpuCount; id++) this.cpus.push(new Cpu(id, shared, createScheduler));
  }

  /** The job arrives or wakes. */
  enter(job: Job): void {
    const { cpus } = this;
    if (cpus.length === 1) cpus[0].enter(job);
    else this.place(job.state === 'pending' ? placeArrival(job, cpus) : placeWakeUp(job, cpus));
  }

  /** The job falls asleep, finishes or is killed. */
  leave(job: Job, how: Departure): void {
    this.cpus[job.cpuId].leave(job, how);
    if (how === 'sleep' || !job.earlierCpus) return;
    // The schedulers of the CPUs that the job has moved away from still take the job for a sleeper.
    for (const id of job.earlierCpus.keys()) {
      const queue = this.cpus[id].queueOf(job);
      queue.scheduler.forget?.(job, queue);
    }
  }

  /** On one CPU a group's entity has the whole weight, and changes it just as a job does. */
  reweighGroup(group: Group, weight: number): void {
    const [first] = this.cpus;
    if (this.cpus.length > 1) this.groupWeights.set(group, weight);
    else {
      group.weight = weight;
      first.reweigh(first.tree.entityOf(group), weight);
    }
  }

  /** Each idle CPU takes a waiting job. Then, at each multiple of `interval`, one job may move to even the loads. */
  balance(interval: number): void {
    const { cpus, run } = this;
    if (interval === Infinity) return;
    // Only a change, or a pick that leaves a movable job waiting, can give an idle CPU something new to take.
    if (this.shouldLookAgain || run.changes.length > 0) this.fillIdleCpus();
    const choice = run.now > 0 && run.now % interval === 0 ? takeToBalance(cpus) : undefined;
    if (choice) this.place(choice);
  }

  /** Each CPU that is due to pick does so. Returns whether any was. */
  schedule(): boolean {
    const { cpus, run } = this;
    let hasPicked = false;
    // Only a change can give an idle CPU something to pick.
    for (const cpu of run.changes.length > 0 ? cpus : this.busy) {
      if (cpu.needResched) {
        cpu.schedule();
        hasPicked = true;
      }
      if (cpu.running?.parent) this.bandwidth.reserve(cpu.running, run.now);
    }
    if (run.changes.length > 0) {
      this.busy = cpus.filter(({ running }) => running);
      this.shouldLookAgain = true;
    }
    return hasPicked;
  }

  private fillIdleCpus(): void {
    this.shouldLookAgain = false;
    const crowded = this.cpus.filter(isCrowded);
    if (crowded.length === 0) return;
    for (const cpu of possibleTakers(this.cpus.filter(isIdle), crowded)) {
      const choice = takeWhenIdle(cpu, crowded);
      if (choice) this.place(choice);
      else this.shouldLookAgain ||= couldTakeLater(cpu, crowded);
    }
  }

  /** Puts a job on the CPU that was chosen for it. A runnable job first leaves its old queue, as a sleeper would. */
  private place(choice: Choice): void {
    const { job, to } = choice;
    const from = this.cpus[job.cpuId];
    const wasRunnable = isRunnable(job);
    job.placement = placementOf(choice, from, this.run.now);
    if (job.state === 'pending' || to === from) {
      from.tree.handOver(job, to.tree);
      to.enter(job);
      return;
    }
    job.carried = from.queueOf(job).scheduler.carry?.(job);
    if (wasRunnable) from.detach(job);
    const entrance = this.migrate(job, from, to);
    if (wasRunnable) to.attach(job, entrance);
    else to.enter(job, entrance);
    job.carried = undefined;
  }

  /**
   * `set_task_cpu`: makes a job that is in no queue belong to another CPU. Returns how the job will enter there. To a
   * scheduler that has never seen the job it arrives, and to one that has, it wakes.
   */
  private migrate(job: Job, from: Cpu, to: Cpu): Entrance {
    const oldParent = job.parent;
    from.tree.handOver(job, to.tree);
    this.accounting.afterMigrating(job, oldParent, this.run.now);

    job.earlierCpus ??= new Map();
    const oldWeight = job.earlierCpus.get(to.id);
    job.earlierCpus.delete(to.id);
    job.earlierCpus.set(from.id, job.weight);
    if (oldWeight === undefined) return 'arrive';
    // A scheduler hears of a new weight only while the job is on its CPU, so it may have some news to catch up on.
    const queue = to.queueOf(job);
    if (oldWeight !== job.weight) queue.scheduler.reweigh?.(job, queue, oldWeight);
    return 'wake';
  }
}
