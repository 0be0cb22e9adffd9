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
  /** The CPUs that have a running job, in order. A tick visits only these, so an idle CPU costs it nothing. */
  readonly busy: Cpu[] = [];
  readonly bandwidth = new Bandwidth(this.cpus);
  private readonly groupWeights: GroupWeights;
  /** Whether an idle CPU may find a job to take at the next instant, even if nothing happens to any job there. */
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

  reweighGroup(group: Group, weight: number): void {
    const [first] = this.cpus;
    if (this.cpus.length > 1) this.groupWeights.set(group, weight);
    else {
      group.weight = weight;
      first.reweigh(first.tree.entityOf(group), weight);
    }
  }

  // The loops that run at every instant count an index, because `for...of` makes a whole run a fifth slower.

  /** Charges each running job for the ms that has just ended. */
  charge(): void {
    const { busy } = this;
    for (let index = 0; index < busy.length; index++) busy[index].charge();
  }

  /** Where a turn is ending, brings the accounts of the groups on the running path up to date. */
  closeEndingTurns(): void {
    const { busy } = this;
    for (let index = 0; index < busy.length; index++) {
      const { needResched, previous, dispatcher } = busy[index];
      if (needResched && previous?.parent) dispatcher.updateRunningPath();
    }
  }

  /** A group whose exact quota has just been spent on one CPU is throttled on the others too. */
  throttleSpentGroups(): void {
    for (const { previous } of this.busy) if (previous) this.bandwidth.checkOtherCpus(previous, this.run.now);
  }

  /** Each idle CPU takes a waiting job. Then, at each multiple of `interval`, one job may move to even the loads. */
  balance(interval: number): void {
    const { cpus, run } = this;
    if (interval === Infinity) return;
    if (this.shouldLookAgain || run.changes.length > 0) this.fillIdleCpus();
    const choice = run.now > 0 && run.now % interval === 0 ? takeToBalance(cpus) : undefined;
    if (choice) this.place(choice);
  }

  /** Each CPU that is due to pick does so. Returns whether any was. */
  schedule(): boolean {
    const { run } = this;
    // Only a change can give an idle CPU something to pick.
    const cpus = run.changes.length > 0 ? this.cpus : this.busy;
    let hasPicked = false;
    for (let index = 0; index < cpus.length; index++) {
      const cpu = cpus[index];
      if (cpu.needResched) {
        cpu.schedule();
        hasPicked = true;
      }
      if (this.cpus.length > 1 && cpu.running?.parent) this.bandwidth.reserve(cpu.running, run.now);
    }
    if (run.changes.length > 0) this.updateBusy();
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

  private updateBusy(): void {
    this.shouldLookAgain = true;
    const { busy } = this;
    let count = 0;
    for (let id = 0; id < this.cpus.length; id++) {
      const cpu = this.cpus[id];
      if (cpu.running) busy[count++] = cpu;
      else cpu.endSegment();
    }
    while (busy.length > count) busy.pop();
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
