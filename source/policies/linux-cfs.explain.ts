import { byValue } from '../engine/heap.ts';
import type { Job } from '../engine/job.ts';
import { isRunnable } from '../engine/job.ts';
import type { Cpu, Explanation } from '../engine/scheduler.ts';
import { short, signed } from '../text/numbers.ts';
import type { LinuxCfsOptions, LinuxCfsState } from './linux-cfs.ts';
import { buddyOf, idealSlice, linuxCfs, periodOf } from './linux-cfs.ts';
import type { Policy } from './policy.ts';
import { explained } from './policy.ts';
import { NICE, WEIGHT } from './shared/columns.ts';
import { virtual } from './shared/counter.ts';
import { HZ, timeOption } from './shared/options.ts';
import { entered, preempted, uncontested, wonAgainst } from './shared/phrases.ts';

export const LINUX_CFS: Policy<LinuxCfsOptions> = {
  name: 'linux-cfs',
  summary: 'CFS as in Linux 6.1: timer ticks, start debit, wake-up preemption.',
  options: {
    latency: timeOption('the time in which every job should get a turn', 24, 'sched_latency'),
    granularity: timeOption('the shortest slice', 3, 'min_granularity'),
    wakeup: { ...timeOption('the lead that a waking job needs to preempt', 4, 'wakeup_granularity'), min: 0 },
    hz: HZ,
  },
  newcomers: { fixed: "Linux's CFS has one rule: a new job starts a slice above min_vruntime." },
  pace: ({ latency, granularity }) => Math.max((2 * latency) / 3, granularity, 4),
  prepare: explained(linuxCfs, explain),
};

function explain(state: LinuxCfsState, options: LinuxCfsOptions): Explanation {
  const { queue } = state;
  const vruntime = (job: Job): number => queue.entities[job.id].value;
  const slice = (job: Job, cpu: Cpu): number => idealSlice(job, cpu, options);

  function placed(job: Job): string {
    const { how, offset } = queue.entities[job.id].placement;
    if (how === 'arrive') return `debit ${signed(offset)}`;
    return offset < 0 ? `credit ${signed(offset)}` : 'as it was';
  }

  function whyExpired(): string {
    if (!state.expiry) return '';
    const { job, what, amount, slice } = state.expiry;
    const excess = what === 'time' ? `${amount} ms run` : `a vruntime lead of ${short(amount)}`;
    return ` The timer tick ended ${job.name}'s turn: ${excess} > slice ${short(slice)}.`;
  }

  return {
    rule: 'the lowest vruntime runs',
    show: {
      nice: { ...NICE, isOptional: true },
      weight: WEIGHT,
      slice: {
        value: (job, cpu) => (isRunnable(job) ? slice(job, cpu) : undefined),
        places: 1,
        reach: 'screen',
        isOptional: true,
      },
      placed: { value: placed, reach: 'screen' },
      vruntime: {
        value: vruntime,
        places: 2,
        bars: {
          kind: 'counter',
          step: (job, cpu) => virtual(slice(job, cpu), job.weight),
          reference: { name: 'min_vruntime', value: () => queue.minVruntime },
        },
      },
    },

    order(a, b) {
      const buddy = buddyOf(queue, options.wakeup)?.job;
      return Number(b === buddy) - Number(a === buddy) || byValue(queue.entities[a.id], queue.entities[b.id]);
    },

    why(job, cpu) {
      const { lowest, items } = queue.waiting;
      if (!lowest) return `${job.name} runs: it is alone, so no timer tick ends its turn.`;
      if (cpu.turn > 0) {
        const share = `max(${short(periodOf(cpu, options))} × ${job.weight}/${cpu.load}, ${options.granularity})`;
        const used = `it has run ${cpu.turn} ms, and its slice is ${share} = ${short(slice(job, cpu))} ms`;
        return `${job.name} keeps the CPU: ${used}. The timer checks every ${1000 / options.hz} ms.`;
      }
      const gap = short(virtual(options.wakeup, lowest.job.weight));
      const won = state.favoured
        ? `is within ${gap} of ${lowest.job.name}'s ${short(lowest.value)}, and it is marked ${state.favoured}`
        : wonAgainst(vruntime(job), items, 'lowest', 'It was queued first');
      return `${job.name} runs: its vruntime ${short(vruntime(job))} ${won}.${whyExpired()}`;
    },

    whyPlaced(job, cpu) {
      const { how, minVruntime, offset, contest } = queue.entities[job.id].placement;
      const floor = `min_vruntime ${short(minVruntime)}`;
      const own = `its own vruntime, ${short(minVruntime + offset)}`;
      const credit = offset < 0 ? `${floor} - credit ${short(-offset)}` : own;
      const start = `${entered(job, how)} with ${how === 'arrive' ? `${floor} + start debit ${short(offset)}` : credit}.`;
      if (!contest) return `${start} ${uncontested(cpu, job)}`;
      const { rival, lead, needed, won } = contest;
      if (won)
        return `${start} ${preempted(cpu, job, rival, `it was ${short(lead)} below, which is over ${short(needed)}`)}`;
      const gap =
        lead < 0
          ? `${short(-lead)} above, not over ${short(needed)} below`
          : `${short(lead)} below, not over ${short(needed)}`;
      return `${start} It did not preempt ${rival.name}: it was ${gap}.`;
    },
  };
}
