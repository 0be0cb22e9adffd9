// Where entities compete. A policy's counters, bars and plots tell who goes first, so a queue of one gets none of them.

import { type Entity, hasExited, isGroup } from '../../engine/entity.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import type { Simulation } from '../../engine/simulation.ts';

/** The highest queue to which the scenario gives two entities or more. A run of one job may have no such queue. */
export function topContestedQueue({ cpu }: Simulation): RunQueue | undefined {
  let queue = cpu.root;
  while (queue.entities.length === 1 && isGroup(queue.entities[0])) queue = cpu.queueOwnedBy(queue.entities[0]);
  return queue.entities.length > 1 ? queue : undefined;
}

/** Whether two of the queue's entities have arrived and not left. A sleeper counts, or the bars would come and go. */
export function hasRivals({ entities }: RunQueue): boolean {
  const isPresent = (entity: Entity): boolean => entity.state !== 'pending' && !hasExited(entity);
  return entities.findIndex(isPresent) !== entities.findLastIndex(isPresent);
}
