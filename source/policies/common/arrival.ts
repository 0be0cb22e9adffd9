import { type Entity, isGroup } from '../../engine/entity.ts';
import type { ChoiceOption } from '../policy.ts';

export type Arrival = 'fork' | 'wake';

export const ARRIVAL: ChoiceOption = {
  kind: 'choice',
  about: 'whether a job is born as it arrives, or has slept since time 0',
  default: 'fork',
  choices: [{ value: 'fork' }, { value: 'wake' }],
  hidden: true,
};

/** To a kernel, a group is a sleeper even when it first enters. */
export function isNewJob(member: Entity, arrival: Arrival): boolean {
  return member.entrance === 'arrive' && arrival === 'fork' && !isGroup(member);
}
