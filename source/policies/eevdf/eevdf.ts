import { compare } from '../../engine/compare.ts';
import { type Entity, isGroup } from '../../engine/entity.ts';
import { NICE_0_WEIGHT } from '../../engine/nice.ts';
import { type Arrival, isNewJob } from '../common/arrival.ts';
import { toVruntime } from '../common/counter.ts';
import { timerAt } from '../common/timer.ts';
import type { Above, Stateful } from '../policy.ts';
import { type EevdfEntity, EevdfQueue, type PreemptionVerdict } from './eevdf-queue.ts';

export type EevdfOptions = { slice: number; hz: number; arrival: Arrival };

export interface EevdfState {
  readonly queue: EevdfQueue;
  /** Whether the running job may finish its slice. */
  isProtected: boolean;
  /** Whose turn an update has just ended, and whether by renewing its deadline. */
  ended: { readonly job: Entity; readonly renewed: boolean } | undefined;
}

/**
 * Earliest Eligible Virtual Deadline First, as in Linux 6.12. V is the queue's weighted mean vruntime, and a job's lag
 * is V - v. Only jobs that have not had more than their share (v <= V) are eligible, and of those the one with the
 * earliest deadline runs. A short slice brings the deadline nearer without changing the share.
 */
export function eevdf({ slice, hz, arrival }: EevdfOptions, above?: Above<EevdfState>): Stateful<EevdfState> {
  const queue = new EevdfQueue(slice, above && { group: above.group, queue: above.state.queue });
  const state: EevdfState = { queue, isProtected: false, ended: undefined };
  const timerTick = 1000 / hz;
  const isTimerTick = timerAt(hz);
  const entityOf = (job: Entity): EevdfEntity => queue.entities[job.index];

  /** Whom a pick would choose. */
  function choose(): EevdfEntity | undefined {
    const { current } = queue;
    const best = queue.earliest();
    if (!current || !queue.isEligible(current)) return best;
    return state.isProtected || !best || compare(current.deadline, best.deadline) < 0 ? current : best;
  }

  function switchIn(entity: EevdfEntity): void {
    queue.switchTo(entity);
    state.isProtected = true;
  }

  /** Renews the running job's deadline if it has reached it, and says whether its turn is over. */
  function update(current: EevdfEntity): boolean {
    const renewed = compare(current.value, current.deadline) >= 0;
    if (renewed) {
      current.deadline = current.value + toVruntime(current.request, current.weight);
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
    queue.insert(entity);
  }

  /** A newcomer preempts if a pick would choose it. A shorter slice can lift the running job's protection first. */
  function contest(newcomer: EevdfEntity, current: EevdfEntity): PreemptionVerdict {
    if (!queue.isEligible(newcomer)) return 'not eligible';
    const isAhead = compare(newcomer.deadline, current.deadline) < 0 || !queue.isEligible(current);
    const overrides = state.isProtected && newcomer.request < current.request && isAhead;
    if (overrides) state.isProtected = false;
    const chosen = choose();
    if (chosen === newcomer) return overrides ? 'shorter slice' : 'preempts';
    return chosen === current && state.isProtected ? 'protected' : 'later deadline';
  }

  function clampedLag(entity: EevdfEntity): number {
    const limit = toVruntime(Math.max(2 * entity.request, timerTick), entity.weight);
    return Math.max(-limit, Math.min(limit, queue.V - entity.value));
  }

  function leave(entity: EevdfEntity): void {
    entity.savedLag = clampedLag(entity);
    queue.remove(entity);
  }

  /** A delayed job has worked off its debt. It earns no credit by sleeping on: the kernel's DELAY_ZERO. */
  function endDelay(entity: EevdfEntity): void {
    leave(entity);
    entity.savedLag = Math.min(entity.savedLag, 0);
  }

  /** A job leaves and is placed again. Its lag is rescaled, but its deadline stays as far off as it was. */
  function reweighJob(entity: EevdfEntity, ratio: number): void {
    const isRunning = entity === queue.current;
    if (isRunning) queue.switchTo(undefined);
    leave(entity);
    entity.savedLag *= ratio;
    entity.weight = entity.job.weight;
    place(entity, entity.deadline - entity.value);
    if (isRunning) switchIn(entity);
  }

  /** A group stays where it is, and both its distances from V are rescaled. */
  function reweighGroup(entity: EevdfEntity, ratio: number): void {
    const { V, current } = queue;
    const lag = clampedLag(entity);
    if (entity !== current) queue.remove(entity);
    entity.set(V - ratio * lag);
    entity.deadline = V + ratio * (entity.deadline - V);
    entity.weight = entity.job.weight;
    if (entity !== current) queue.insert(entity);
  }

  return {
    state,
    quotaModel: 'kernel',
    isTimerTick,
    peek: () => choose()?.job,
    pick() {
      // Somebody is runnable, and somebody is always eligible. The delayed jobs that came first have left.
      const chosen = choose() as EevdfEntity;
      if (chosen !== queue.current) switchIn(chosen);
      return chosen.job;
    },

    putPrev() {
      queue.switchTo(undefined);
      state.ended = undefined;
    },

    // It is the deadline that ends a turn, once a timer tick or a wake-up notices it.
    slice: () => Infinity,
    turnIsOver: (job, cpu) => isTimerTick(cpu.now) && update(entityOf(job)),
    update(job, cpu) {
      if (update(entityOf(job))) cpu.resched();
    },

    charge(job) {
      entityOf(job).add(NICE_0_WEIGHT, job.weight);
      state.ended = undefined;
    },

    // A new job is due after only half a slice. A delayed one that is still in debt stays where it is.
    enqueue(job) {
      const entity = queue.of(job);
      const stays = job.isDelayed && compare(queue.V, entity.value) <= 0;
      if (job.isDelayed && !stays) endDelay(entity);
      entity.weight = job.weight;
      if (!stays) place(entity, toVruntime(entity.request, entity.weight) / (isNewJob(job, arrival) ? 2 : 1));
      queue.notePlacement(entity);
    },

    preempts(job) {
      const { current } = queue;
      if (!current) return false;
      const verdict = contest(entityOf(job), current);
      const chosen = verdict === 'later deadline' ? choose()?.job : undefined;
      entityOf(job).contest = { rival: current.job, verdict, chosen };
      return verdict === 'preempts' || verdict === 'shorter slice';
    },

    // A sleeper that got CPU time in advance is delayed: it stays in the queue until it has worked that off.
    dequeue(job, _cpu, how) {
      const entity = entityOf(job);
      if (entity === queue.current) {
        update(entity);
        state.ended = undefined;
        queue.switchTo(undefined);
      }
      if (how === 'sleep' && !queue.isEligible(entity)) job.isDelayed = true;
      else leave(entity);
    },

    forget(job) {
      if (job.isDelayed) endDelay(entityOf(job));
    },

    reweigh(job, cpu, oldWeight) {
      if (job.weight === oldWeight) return;
      const ratio = oldWeight / job.weight;
      if (!job.isQueued) entityOf(job).savedLag *= ratio;
      else if (isGroup(job)) reweighGroup(entityOf(job), ratio);
      else {
        reweighJob(entityOf(job), ratio);
        cpu.resched();
      }
    },
  };
}
