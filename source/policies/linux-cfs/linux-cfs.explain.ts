import { compare } from '../../engine/compare.ts';
import { type Entity, isGroup, isRunnable } from '../../engine/entity.ts';
import { byValue } from '../../engine/heap.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { IMPORTANCE } from '../../text/column.ts';
import { share as percentage, short, signed } from '../../text/numbers.ts';
import { ARRIVAL, type Arrival, isNewJob } from '../common/arrival.ts';
import { HZ, timeOption } from '../common/common-options.ts';
import { toVruntime } from '../common/counter.ts';
import {
  asItLeft,
  cutIn,
  entered,
  QUEUED_FIRST,
  timerIsLate,
  uncontested,
  waitsForLowest,
  wonAgainst,
} from '../common/phrases.ts';
import { LATENCY, NICE_AND_VRUNTIME, TIMER } from '../common/terms.ts';
import { NICE, VIRTUAL_MS, WEIGHT } from '../common/weight-columns.ts';
import type { Explanation } from '../explanation.ts';
import { explained, type Policy } from '../policy.ts';
import type { CfsContest, CfsPlacement } from './cfs-queue.ts';
import { buddyOf, idealSlice, type LinuxCfsOptions, type LinuxCfsState, linuxCfs, periodOf } from './linux-cfs.ts';

export const LINUX_CFS: Policy<LinuxCfsOptions> = {
  name: 'linux-cfs',
  summary: 'CFS as in Linux 6.1: timer ticks, start debit, wake-up preemption.',
  terms: {
    ...NICE_AND_VRUNTIME,
    ...LATENCY,
    min_vruntime: 'Follows the lowest vruntime, and never goes back.',
    behind: 'Lower in vruntime. Ahead is higher.',
    placed: 'New jobs start a slice ahead (debit), sleepers behind (credit).',
    'cut in': 'To preempt: a job may if it joins or wakes far enough behind.',
    ...TIMER,
  },
  options: {
    latency: timeOption('the time in which every job should get a turn', 24, 'sched_latency'),
    granularity: timeOption('the shortest slice', 3, 'min_granularity'),
    wakeup: { ...timeOption('the lead that a waking job needs to preempt', 4, 'wakeup_granularity'), min: 0 },
    hz: HZ,
    arrival: ARRIVAL,
  },
  newcomers: { fixed: "Linux's CFS has one rule: a new job starts a slice above min_vruntime." },
  pace: ({ latency, granularity }) => Math.max((2 * latency) / 3, granularity, 4),
  prepare: explained(linuxCfs, explain),
};

function explain(state: LinuxCfsState, options: LinuxCfsOptions, cpu: RunQueue): Explanation {
  const { queue } = state;
  const vruntime = (job: Entity): number => queue.entities[job.index].value;
  const ranking = { counter: 'vruntime', value: vruntime, tieBreak: QUEUED_FIRST };
  const slice = (job: Entity, cpu: RunQueue): number => idealSlice(job, cpu, options);

  function placed(job: Entity): string {
    const { offset } = queue.entities[job.index].placement;
    if (isNewJob(job, options.arrival)) return `debit ${signed(offset)}`;
    return offset < 0 ? `credit ${signed(offset)}` : 'as it was';
  }

  function whyKept(job: Entity, cpu: RunQueue): string {
    const { granularity, hz } = options;
    const length = slice(job, cpu);
    const used = compare(state.ran, length);
    const ran = `${job.name} keeps the CPU: it has run ${state.ran} ms`;
    if (used > 0) return `${ran}, past its ${short(length)} ms slice, but ${timerIsLate(cpu, hz)}.`;
    if (used === 0) return `${ran}, all of its slice, but only more than a slice ends a turn.`;
    const period = periodOf(cpu, options);
    const share = (period * cpu.share * job.weight) / cpu.load;
    const groups = cpu.share < 1 ? ` × ${percentage(cpu.share, 1)}` : '';
    const raised = share < granularity ? `, raised to the granularity, ${granularity} ms` : '';
    return `${ran} of its ${short(length)} ms slice. Slice: ${short(period)}${groups} × ${job.weight}/${cpu.load} = ${short(share)} ms${raised}.`;
  }

  /** Why the running job was preferred to a lower vruntime. */
  function favour(job: Entity): string {
    if (state.favoured === 'last') return isGroup(job) ? 'has a job that was cut off earlier' : 'was cut off earlier';
    return isGroup(job) ? 'had a job cut in or leave' : 'has just cut in';
  }

  function whyPicked(job: Entity): string {
    const { items } = queue.waiting;
    if (!state.favoured) return `${job.name} runs: ${wonAgainst(job, items, ranking)}.`;
    const [lowest] = items;
    const near = `its vruntime ${short(vruntime(job))} is within ${short(toVruntime(options.wakeup, lowest.job.weight))} of the lowest, ${lowest.job.name}'s ${short(lowest.value)}`;
    return `${job.name} runs: it ${favour(job)}, and ${near}.`;
  }

  function whyExpired(): string {
    if (!state.expiry) return '';
    const { job, what, amount, slice } = state.expiry;
    const excess = what === 'time' ? `it had run ${amount} ms` : `it was ${short(amount)} ahead of the lowest`;
    return ` The timer ended ${job.name}'s turn: ${excess}, more than its ${short(slice)} ms slice.`;
  }

  return {
    rule: 'the lowest vruntime runs',
    columns: [
      NICE,
      WEIGHT,
      {
        title: 'slice',
        value: (job) => (isRunnable(job) ? slice(job, cpu) : undefined),
        places: 1,
        unit: 'ms',
        reach: 'screen',
        shrinkPriority: IMPORTANCE.major,
      },
      { title: 'placed', value: placed, unit: VIRTUAL_MS, reach: 'screen', shrinkPriority: IMPORTANCE.minor },
      {
        title: 'vruntime',
        value: vruntime,
        places: 2,
        unit: VIRTUAL_MS,
        bars: {
          kind: 'counter',
          step: (job, cpu) => toVruntime(slice(job, cpu), job.weight),
          reference: { name: 'min_vruntime', value: () => queue.minVruntime },
        },
      },
    ],

    order(a, b) {
      const buddy = buddyOf(queue, options.wakeup)?.job;
      return Number(b === buddy) - Number(a === buddy) || byValue(queue.entities[a.index], queue.entities[b.index]);
    },

    why(job, cpu) {
      if (!queue.waiting.lowest) return `${job.name} runs: it is alone, so the timer does not end its turn.`;
      return cpu.turn > 0 ? whyKept(job, cpu) : whyPicked(job) + whyExpired();
    },

    whyWaiting(job, running, cpu) {
      if (cpu.turn === 0 && state.favoured && compare(vruntime(job), vruntime(running)) <= 0)
        return `${job.name} waits: ${running.name} ${favour(running)}, and so goes before a vruntime that is a little lower.`;
      return waitsForLowest(job, running, queue.waiting.items[0].job, cpu, ranking);
    },

    whyPlaced: (job, _cpu, contest) =>
      `${entered(job)} with ${start(job, queue.entities[job.index].placement, options.arrival)}. ${contest}`.trimEnd(),

    whyContest: (job, cpu) => verdict(job, queue.entities[job.index].contest, cpu),
  };
}

function start(job: Entity, { minVruntime, offset }: CfsPlacement, arrival: Arrival): string {
  const vruntime = `vruntime ${short(minVruntime + offset)}`;
  if (isNewJob(job, arrival)) return `${vruntime}: min_vruntime ${short(minVruntime)} plus a slice`;
  if (offset < 0) return `${vruntime}: min_vruntime ${short(minVruntime)} less a credit of ${short(-offset)}`;
  return `${vruntime}, ${asItLeft(job)}`;
}

function verdict(job: Entity, contest: CfsContest | undefined, cpu: RunQueue): string {
  if (!contest) return uncontested(cpu, job);
  const { rival, lead, needed, won } = contest;
  // Whole numbers read better, where they tell the two apart.
  const places = needed >= 10 && Math.abs(lead) >= 10 && Math.round(lead) !== Math.round(needed) ? 0 : 2;
  const [gap, bar] = [short(Math.abs(lead), places), short(needed, places)];
  if (won) return cutIn(cpu, job, rival, `it was ${gap} behind, and more than ${bar} is enough`);
  const [must, is] = job.joinedAt === cpu.now ? ['must', 'is'] : ['had to', 'was'];
  const stands = gap === '0' ? 'level' : `${gap} ${lead < 0 ? 'ahead' : 'behind'}`;
  const over = bar === '0' || (lead >= 0 && gap === bar) ? 'more than ' : '';
  return `${job.name} ${must} be ${over}${bar} behind ${rival.name} to cut in; it ${is} ${stands}. That margin is the wakeup granularity, in vruntime.`;
}
