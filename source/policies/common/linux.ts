// What the two models of Linux share: an entity's vruntime, what counts as a fork, and the timer tick.
import { type Entity, isOnFirstCpu } from '../../engine/entity.ts';
import { NICE_0_WEIGHT } from '../../engine/nice.ts';
import { Counter } from './counter.ts';

/** What a model keeps for one entity, beyond what the engine does: the rest of Linux's `struct sched_entity`. */
export abstract class EntityRecord extends Counter {
  constructor(readonly entity: Entity) {
    super();
  }

  get vruntime(): number {
    return this.value;
  }

  set vruntime(vruntime: number) {
    this.set(vruntime);
  }

  /** vruntime += 1024 / weight, so the vruntime of a heavier entity grows more slowly. */
  chargeOneMs(): void {
    this.add(NICE_0_WEIGHT, this.entity.weight);
  }
}

/** The way up from a group's own queue: the group, and the queue in which the group waits. */
export interface ParentLink<Queue> {
  readonly group: Entity;
  readonly queue: Queue;
}

/**
 * Whether a job is forked as it arrives, or wakes from a sleep that began at time 0. The threads of a measurement are
 * all made beforehand, so their model uses `wake`.
 */
export type Arrival = 'fork' | 'wake';

/** Whether the entity last entered its queue by a fork. A group never does, nor a job that comes from another CPU. */
export function isFork(entity: Entity, arrival: Arrival): boolean {
  return entity.entrance === 'arrive' && arrival === 'fork' && isOnFirstCpu(entity);
}

/** The first timer tick after `now`. Ticks fall every 1000 / hz ms, each rounded to the nearest ms. */
export function nextTimerTick(now: number, hz: number): number {
  // A tick is rounded to a later ms than `now` if its exact time is at least now + 0.5.
  const tickNumber = Math.ceil(((now + 0.5) * hz) / 1000);
  return Math.round((tickNumber * 1000) / hz);
}

/** For each hz, which ms of a second are timer ticks. The queues share these tables, since there may be thousands. */
const tickTables = new Map<number, readonly boolean[]>();

/** Returns a test of whether an instant is a timer tick. The test is made every ms, so it looks the answer up. */
export function timerTickTest(hz: number): (now: number) => boolean {
  const isTick = tickTables.get(hz) ?? Array.from({ length: 1000 }, (_, ms) => nextTimerTick(ms - 1, hz) === ms);
  tickTables.set(hz, isTick);
  return (now) => isTick[now % 1000];
}
