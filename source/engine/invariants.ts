// The engine keeps its counts up to date one change at a time, so that a tick never loops over the jobs. This file
// works each count out again the slow way. The random tests call it after every step, and the program never does.
import { type Entity, isGroup, isRunnable } from './entity.ts';
import { enclosingGroups } from './groups/hierarchy.ts';
import type { RunQueue } from './run-queue.ts';
import type { Simulation } from './simulation.ts';

/** Throws an error that names the first count which is wrong. */
export function checkInvariants(run: Simulation): void {
  const { cpu, jobs, accounting, now } = run;
  const agree = (what: string, kept: unknown, actual: unknown): void => {
    if (kept !== actual) throw new Error(`at ${now} ms, ${what} is ${kept}, but should be ${actual}`);
  };

  for (const queue of cpu.queues) {
    const name = queue.owner?.name ?? 'the root';
    const { entities } = queue;
    const runnable = entities.filter(isRunnable);
    agree(`runnableCount of ${name}`, queue.runnableCount, runnable.length);
    agree(
      `load of ${name}`,
      queue.load,
      sum(runnable, ({ weight }) => weight),
    );
    agree(`queuedCount of ${name}`, queue.queuedCount, entities.filter(({ isQueued }) => isQueued).length);
    agree(`runnableJobCount of ${name}`, queue.runnableJobCount, sum(entities, runnableJobs));
    agree(`unthrottledJobCount of ${name}`, queue.unthrottledJobCount, sum(entities, unthrottledJobs));
    agree(
      `isOnCpu of ${name}`,
      queue.isOnCpu,
      !queue.owner || isAboveRunningJob(queue) || (!!run.fault && queue.isOnCpu),
    );
    entities.forEach((entity, index) => {
      agree(`the index of ${entity.name}`, entity.index, index);
      if (isRunnable(entity)) agree(`isQueued of ${entity.name}`, entity.isQueued && !entity.isDelayed, true);
    });
  }

  for (const group of cpu.groupEntities) {
    const { name, members, quota } = group;
    agree(`"${name} is runnable"`, isRunnable(group), members.some(isRunnable) && !quota.isThrottled);
    agree(
      `cpuTime of ${name}`,
      group.cpuTime,
      sum(members, ({ cpuTime }) => cpuTime),
    );
    agree(`the weight of ${name}`, group.weight, group.group.weight);
  }

  const delayed = [...jobs, ...cpu.groupEntities].filter(({ isDelayed }) => isDelayed);
  agree('delayedCount', cpu.dispatcher.delayedCount, delayed.length);
  agree('the idle time', accounting.idle, now - sum(jobs, ({ cpuTime }) => cpuTime));
  // The CPU is work-conserving: it idles only while no job can run.
  if (!run.fault) agree('"the CPU is busy"', cpu.running !== undefined, cpu.root.unthrottledJobCount > 0);
}

function sum(entities: readonly Entity[], amount: (entity: Entity) => number): number {
  return entities.reduce((total, entity) => total + amount(entity), 0);
}

function runnableJobs(entity: Entity): number {
  return isGroup(entity) ? sum(entity.members, runnableJobs) : Number(isRunnable(entity));
}

function unthrottledJobs(entity: Entity): number {
  if (!isGroup(entity)) return Number(isRunnable(entity));
  return entity.quota.isThrottled ? 0 : sum(entity.members, unthrottledJobs);
}

function isAboveRunningJob({ owner, cpu }: RunQueue): boolean {
  return cpu.running !== undefined && enclosingGroups(cpu.running).some((group) => group === owner);
}
