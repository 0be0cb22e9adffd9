import { compare } from '../../engine/compare.ts';
import { type Entity, isGroup, isRunnable } from '../../engine/entity.ts';
import { NICE_0_WEIGHT } from '../../engine/nice.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { type Arrival, isNewJob } from '../common/arrival.ts';
import { toVruntime } from '../common/counter.ts';
import { timerAt } from '../common/timer.ts';
import type { Above, Stateful } from '../policy.ts';
import { type CfsEntity, CfsQueue } from './cfs-queue.ts';

export type LinuxCfsOptions = { latency: number; granularity: number; wakeup: number; hz: number; arrival: Arrival };

export interface LinuxCfsState {
  readonly queue: CfsQueue;
  /** The ms since the running job was switched in. Being picked again does not restart it. */
  ran: number;
  /** Why a timer tick has just ended a turn: the time run, or the lead in vruntime, was more than the slice. */
  expiry: { job: Entity; what: 'time' | 'lead'; amount: number; slice: number } | undefined;
  /** The mark by which the running job beat a lower vruntime. */
  favoured: 'next' | 'last' | undefined;
}

/** Every job that can run counts, in whichever queue. In a throttled one, a job counts itself. */
export function periodOf(cpu: RunQueue, { latency, granularity }: LinuxCfsOptions): number {
  return Math.max(latency, (cpu.root.unthrottledJobCount + (cpu.isThrottled ? 1 : 0)) * granularity);
}

export function idealSlice(job: Entity, cpu: RunQueue, options: LinuxCfsOptions): number {
  return Math.max((periodOf(cpu, options) * cpu.share * job.weight) / cpu.load, options.granularity);
}

/** The buddy that may run in place of the lowest, if there is one close enough. */
export function buddyOf({ next, last, waiting: { lowest } }: CfsQueue, wakeup: number): CfsEntity | undefined {
  if (!lowest) return undefined;
  const limit = lowest.value + toVruntime(wakeup, lowest.job.weight);
  if (next && compare(next.value, limit) <= 0) return next;
  return last && compare(last.value, limit) <= 0 ? last : undefined;
}

/**
 * CFS as in Linux 6.1. Unlike the book's, it ends turns only on timer ticks, makes new jobs pay a slice in advance,
 * gives sleepers some credit, and lets a job that wakes far enough behind take the CPU at once.
 */
export function linuxCfs(options: LinuxCfsOptions, above?: Above<LinuxCfsState>): Stateful<LinuxCfsState> {
  const { latency, granularity, wakeup, hz, arrival } = options;
  const queue = new CfsQueue(above && { group: above.group, queue: above.state.queue });
  const state: LinuxCfsState = { queue, ran: 0, expiry: undefined, favoured: undefined };
  const isTimerTick = timerAt(hz);
  const vruntime = (job: Entity): CfsEntity => queue.entities[job.index];

  return {
    state,
    quotaModel: 'kernel',
    isTimerTick,
    pick() {
      const previous = queue.current;
      queue.putBack();
      const lowest = queue.waiting.items[0];
      const chosen = buddyOf(queue, wakeup) ?? lowest;
      state.favoured = chosen === lowest ? undefined : chosen === queue.next ? 'next' : 'last';
      queue.remove(chosen);
      queue.current = chosen;
      if (chosen !== previous) state.ran = 0;
      if (chosen !== previous || !isGroup(chosen.job)) queue.unmark(chosen.job);
      return chosen.job;
    },

    putPrev() {
      queue.putBack();
      state.expiry = undefined;
    },

    // The slice is not fixed at the pick: each timer tick works it out anew.
    slice: () => Infinity,

    charge(job) {
      vruntime(job).add(NICE_0_WEIGHT, job.weight);
      queue.updateMinVruntime();
      state.ran++;
      state.expiry = undefined;
    },

    turnIsOver(job, cpu) {
      const { lowest } = queue.waiting;
      if (!lowest || !isTimerTick(cpu.now)) return false;
      const slice = idealSlice(job, cpu, options);
      const { value } = vruntime(job);
      if (compare(state.ran, slice) > 0) state.expiry = { job, what: 'time', amount: state.ran, slice };
      else if (state.ran >= granularity && compare(value, lowest.value + slice) > 0)
        state.expiry = { job, what: 'lead', amount: value - lowest.value, slice };
      if (state.expiry?.what === 'time') queue.unmark(job);
      return state.expiry !== undefined;
    },

    // A new job starts one slice in debt. A sleeper keeps its vruntime, but no more credit than half the latency.
    enqueue(job, cpu) {
      const { minVruntime } = queue;
      const start = isNewJob(job, arrival)
        ? minVruntime + toVruntime(idealSlice(job, cpu, options), job.weight)
        : Math.max(vruntime(job)?.value ?? (isGroup(job) ? -Infinity : 0), minVruntime - latency / 2);
      queue.place(job, start);
    },

    preempts(job, cpu) {
      const { current } = queue;
      if (!current) return false;
      const newcomer = vruntime(job);
      const needed = toVruntime(wakeup, job.weight);
      const won = compare(current.value, newcomer.value + needed) > 0;
      newcomer.contest = { rival: current.job, lead: current.value - newcomer.value, needed, won };
      if (won) queue.markNext(job);
      if (won && !isGroup(current.job) && compare(cpu.runnableCount, latency / granularity) >= 0)
        queue.markLast(current.job);
      return won;
    },

    dequeue(job, cpu, how) {
      queue.remove(vruntime(job));
      queue.unmark(job);
      queue.updateMinVruntime();
      // The rest of its group may go on where it left off.
      if (above && how !== 'throttle' && cpu.runnableCount > 0 && !cpu.isThrottled) queue.markGroupNext();
    },

    reweigh(job, cpu, oldWeight) {
      if (job.weight === oldWeight) return;
      vruntime(job).rebase();
      if (!isRunnable(job)) return;
      state.ran = 0;
      cpu.resched();
    },
  };
}
