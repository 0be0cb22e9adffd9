// The engine keeps its counts up to date one change at a time, so that a tick never loops over the jobs. This file
// works each count out again the slow way. The random tests call it after every step, and the program never does.
import { compare } from './compare.ts';
import type { Cpu } from './cpu.ts';
import { type Entity, isGroup, isRunnable } from './entity.ts';
import { enclosingGroups } from './groups/hierarchy.ts';
import type { RunQueue } from './run-queue.ts';
import type { Simulation } from './simulation.ts';

/** Compares what the engine has kept with what is so. */
type Agree = (what: string, kept: unknown, actual: unknown) => void;

/** Throws an error that names the first count which is wrong. */
export function checkInvariants(run: Simulation): void {
  const { cpus, jobs, now } = run;
  const agreeOn =
    (where: string): Agree =>
    (what, kept, actual) => {
      if (kept !== actual) throw new Error(`at ${now} ms${where}, ${what} is ${kept}, but should be ${actual}`);
    };
  for (const cpu of cpus) checkCpu(cpu, run, agreeOn(` on CPU ${cpu.id}`));

  const agree = agreeOn('');
  for (const job of jobs) {
    agree(`"${job.name} is listed on its CPU"`, run.queueOf(job).entities.includes(job), true);
    if (job.state !== 'pending')
      agree(`"${job.name} may use its CPU"`, job.affinity?.includes(job.cpuId) ?? true, true);
  }
  for (const entity of run.groupEntities) {
    const { name, weight, cpuTime } = entity.group;
    const loaded = run.entitiesOf(entity).filter((each) => run.cpuOf(each).queueOwnedBy(each).load > 0);
    agree(
      `cpuTime of ${name}`,
      cpuTime,
      sum(run.jobsBelow(entity), (job) => job.cpuTime),
    );
    if (loaded.length > 0)
      agree(
        `"the parts of ${name} add up"`,
        compare(
          sum(loaded, (each) => each.weight),
          weight,
        ),
        0,
      );
  }
}

function checkCpu(cpu: Cpu, run: Simulation, agree: Agree): void {
  for (const queue of cpu.queues) {
    const name = queue.owner?.name ?? 'the root';
    const { entities } = queue;
    const runnable = entities.filter(isRunnable);
    agree(`runnableCount of ${name}`, queue.runnableCount, runnable.length);
    agree(
      `"the load of ${name} adds up"`,
      compare(
        queue.load,
        sum(runnable, ({ weight }) => weight),
      ),
      0,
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
      agree(`the CPU of ${entity.name}`, entity.cpuId, cpu.id);
      agree(`the parent of ${entity.name}`, entity.parent, queue.owner);
      agree(`"${entity.name} is in order"`, entity.index > (entities[index - 1]?.index ?? -1), true);
      if (isRunnable(entity)) agree(`isQueued of ${entity.name}`, entity.isQueued && !entity.isDelayed, true);
    });
  }

  for (const group of cpu.groupEntities) {
    const { name, members, quota } = group;
    agree(`"${name} is runnable"`, isRunnable(group), members.some(isRunnable) && !quota.isThrottled);
  }

  const delayed = cpu.queues.flatMap(({ entities }) => entities).filter(({ isDelayed }) => isDelayed);
  agree('delayedCount', cpu.dispatcher.delayedCount, delayed.length);
  // A CPU is work-conserving: it idles only while none of its jobs can run.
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
