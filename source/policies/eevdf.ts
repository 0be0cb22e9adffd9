import { compare } from '../engine/compare.ts';
import type { Job } from '../engine/job.ts';
import type { Stateful } from '../engine/scheduler.ts';
import { NICE_0_WEIGHT } from '../engine/weights.ts';
import { virtual } from './shared/counter.ts';
import type { Verdict } from './shared/eevdf-queue.ts';
import { EevdfEntity, EevdfQueue } from './shared/eevdf-queue.ts';
import { timerAt } from './shared/timer.ts';

export type EevdfOptions = { slice: number; hz: number };

export interface EevdfState {
  readonly queue: EevdfQueue;
  /** Whether the running job may finish its slice. */
  isProtected: boolean;
  /** Whose turn an update has just ended, and whether by renewing its deadline. */
  ended: { readonly job: Job; readonly renewed: boolean } | undefined;
}

/**
 * Earliest Eligible Virtual Deadline First, as in Linux 6.12. V is the queue's weighted mean vruntime, and a job's lag
 * is V - v. Only jobs that have not had more than their share (v <= V) are eligible, and of those the one with the
 * earliest deadline runs. A short slice brings the deadline nearer without changing the share.
 */
export function eevdf({ slice, hz }: EevdfOptions): Stateful<EevdfState> {
  const queue = new EevdfQueue();
  const state: EevdfState = { queue, isProtected: false, ended: undefined };
  const timerTick = 1000 / hz;
  const isTimerTick = timerAt(hz);
  const entityOf = (job: Job): EevdfEntity => queue.entities[job.id];

  /** Whom a pick would choose. */
  function choose(): EevdfEntity | undefined {
    const { current } = queue;
    const best = queue.earliest();
    if (!current || !queue.isEligible(current)) return best;
    return state.isProtected || !best || compare(current.deadline, best.deadline) < 0 ? current : best;
  }

  /** The same for real: the delayed jobs that it would choose first leave the queue. */
  function chooseRunnable(): EevdfEntity | undefined {
    let chosen = choose();
    for (; chosen?.delayed; chosen = choose()) endDelay(chosen);
    return chosen;
  }

  function switchIn(entity: EevdfEntity): void {
    queue.switchTo(entity);
    state.isProtected = true;
  }

  /** Renews the running job's deadline if it has reached it, and says whether its turn is over. */
  function update(current: EevdfEntity): boolean {
    const renewed = compare(current.value, current.deadline) >= 0;
    if (renewed) {
      current.deadline = current.value + virtual(current.request, current.weight);
      state.isProtected = false;
    }
    const over = queue.tree.root !== undefined && (renewed || (!state.isProtected && !queue.isEligible(current)));
    if (over) state.ended ??= { job: current.job, renewed };
    return over;
  }

  /** Joining moves V toward the newcomer, so its lag is enlarged to come out as it was saved. */
  function place(entity: EevdfEntity, toDeadline: number): void {
    const { V, load } = queue;
    entity.set(load === 0 ? V : V - (entity.savedLag * (load + entity.weight)) / load);
    entity.deadline = entity.value + toDeadline;
    queue.tree.insert(entity);
  }

  /** A newcomer preempts if a pick would choose it. A shorter slice can lift the running job's protection first. */
  function contest(newcomer: EevdfEntity, current: EevdfEntity): Verdict {
    if (!queue.isEligible(newcomer)) return 'not eligible';
    const isAhead = compare(newcomer.deadline, current.deadline) < 0 || !queue.isEligible(current);
    const overrides = state.isProtected && newcomer.request < current.request && isAhead;
    if (overrides) state.isProtected = false;
    const chosen = choose();
    if (chosen === newcomer) return overrides ? 'shorter slice' : 'preempts';
    return chosen === current && state.isProtected ? 'protected' : 'later deadline';
  }

  function clampedLag(entity: EevdfEntity): number {
    const limit = virtual(Math.max(2 * entity.request, timerTick), entity.weight);
    return Math.max(-limit, Math.min(limit, queue.V - entity.value));
  }

  function leave(entity: EevdfEntity): void {
    entity.savedLag = clampedLag(entity);
    entity.delayed = false;
    queue.remove(entity);
  }

  /** A delayed job has worked off its debt. It earns no credit by sleeping on: the kernel's DELAY_ZERO. */
  function endDelay(entity: EevdfEntity): void {
    leave(entity);
    entity.savedLag = 0;
  }

  return {
    state,
    pick() {
      // Somebody is runnable, and somebody is always eligible.
      const chosen = chooseRunnable() as EevdfEntity;
      if (chosen !== queue.current) switchIn(chosen);
      return chosen.job;
    },
    idle: chooseRunnable,

    // It is the deadline that ends a turn, once a timer tick or a wake-up notices it.
    slice: () => Infinity,
    turnIsOver: (job, cpu) => isTimerTick(cpu.now) && update(entityOf(job)),

    charge(job) {
      entityOf(job).add(NICE_0_WEIGHT, job.weight);
      state.ended = undefined;
    },

    enqueue(job, cpu, how) {
      if (queue.current && update(queue.current)) cpu.resched();
      queue.entities[job.id] ??= new EevdfEntity(job, job.slice ?? slice);
      const entity = entityOf(job);
      if (entity.delayed && compare(queue.V, entity.value) > 0) endDelay(entity);
      if (!entity.delayed) place(entity, virtual(entity.request, entity.weight) / (how === 'arrive' ? 2 : 1));
      entity.delayed = false;
      queue.notePlacement(entity, how);
    },

    preempts(job) {
      const { placement } = entityOf(job);
      if (!placement || !queue.current) return false;
      placement.verdict = contest(entityOf(job), queue.current);
      if (placement.verdict === 'later deadline') placement.chosen = choose()?.job;
      return placement.verdict === 'preempts' || placement.verdict === 'shorter slice';
    },

    dequeue(job, _cpu, how) {
      const entity = entityOf(job);
      if (entity === queue.current) {
        update(entity);
        state.ended = undefined;
        queue.switchTo(undefined);
      }
      if (how === 'sleep' && !queue.isEligible(entity)) entity.delayed = true;
      else leave(entity);
    },

    forget(job) {
      if (entityOf(job).delayed) leave(entityOf(job));
    },

    // The job leaves and is placed again. Its lag is rescaled, but its deadline stays as far off as it was.
    reweigh(job, cpu, oldWeight) {
      if (job.weight === oldWeight) return;
      const entity = entityOf(job);
      const isRunning = entity === queue.current;
      if (isRunning) queue.switchTo(undefined);
      if (entity.isQueued) {
        entity.savedLag = clampedLag(entity);
        queue.remove(entity);
      }
      entity.savedLag *= oldWeight / job.weight;
      entity.weight = job.weight;
      if (!entity.isQueued) return;
      place(entity, entity.deadline - entity.value);
      if (isRunning) switchIn(entity);
      cpu.resched();
    },
  };
}
