// Where entities compete. A policy's counters, bars and plots tell who goes first, so a queue of one gets none of them.

import type { Cpu } from '../../engine/cpu.ts';
import { type Entity, type GroupEntity, hasExited, isGroup } from '../../engine/entity.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { isOnItsCpu, membersOf } from '../../timeline/outline.ts';

/**
 * On one of the CPUs, the highest queue to which the scenario gives two entities or more. There is none in a run of one
 * job, nor in one that has a CPU for each job.
 */
export function topContestedQueue(run: Simulation, cpu: Cpu = run.cpus[0]): RunQueue | undefined {
  const { cpus, jobs } = run;
  if (cpus.length > 1 && jobs.length <= cpus.length && jobs.every(({ affinity }) => !affinity)) return undefined;
  let owner: GroupEntity | undefined;
  let members = membersOf(run, owner);
  while (members.length === 1 && isGroup(members[0])) {
    owner = members[0];
    members = membersOf(run, owner);
  }
  if (members.length < 2) return undefined;
  return owner ? cpu.queueOwnedBy(owner) : cpu.root;
}

/** Whether two of the queue's entities have arrived and not left. A sleeper counts, or the bars would come and go. */
export function hasRivals({ entities, run }: RunQueue): boolean {
  // A group has an entity on every CPU, which is no rival where the group has no job.
  const isPresent = (entity: Entity): boolean =>
    run.workload.cpus > 1 ? isOnItsCpu(entity) : entity.state !== 'pending' && !hasExited(entity);
  return entities.findIndex(isPresent) !== entities.findLastIndex(isPresent);
}
