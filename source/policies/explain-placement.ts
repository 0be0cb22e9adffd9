// Says why a job is on its CPU. The rules are in engine/balance.ts, and are the same under every policy.
import type { Job } from '../engine/entity.ts';
import type { Placement } from '../engine/placement.ts';
import { rounded } from '../text/numbers.ts';

export function whyOnCpu({ name, affinity }: Pick<Job, 'name' | 'affinity'>, placement: Placement): string {
  const { at, reason, from, to, fromLoad, toLoad, part } = placement;
  const entered = `${name} ${from === undefined ? 'joined' : 'woke on'} CPU ${to} at ${at} ms`;
  const moved = `${name} moved from CPU ${from} to CPU ${to} at ${at} ms`;
  const noneIdle = affinity ? 'none of its CPUs was idle' : 'no CPU was idle';
  if (affinity?.length === 1) return `${entered}: its affinity allows no other.`;
  switch (reason) {
    case 'first idle': {
      const firstIdle = `that was the first idle CPU${affinity ? ' that it may use' : ''}`;
      return from === undefined ? `${entered}: ${firstIdle}.` : `${entered}: CPU ${from} was busy, and ${firstIdle}.`;
    }
    case 'least load':
      return `${entered}: ${noneIdle}, and none had less load than its ${rounded(toLoad)}.`;
    case 'last is idle':
      return `${entered}: that was its last CPU, and was idle.`;
    case 'delayed there':
      return `${entered}: it was delayed, and so still in that CPU's queue.`;
    case 'none idle':
      return `${entered}: ${noneIdle}, so it went back to its last.`;
    case 'taken by idle':
      return `${moved}: it was waiting, and CPU ${to} was idle.`;
    case 'balancing':
      return `${moved}: their loads were ${rounded(fromLoad)} and ${rounded(toLoad)}, and its ${rounded(part)} fits in the gap.`;
  }
}
