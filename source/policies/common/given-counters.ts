// A scenario may give a job the counter to start from, in place of the policy's rule for newcomers. A group has none.
import { type Entity, isJob } from '../../engine/entity.ts';

export function givenPass(entity: Entity): number | undefined {
  return isJob(entity) ? entity.startingPass : undefined;
}

export function givenVruntime(entity: Entity): number | undefined {
  return isJob(entity) ? entity.startingVruntime : undefined;
}
