import { inTicks } from '../engine/dispatcher.ts';
import type { Job } from '../engine/job.ts';
import { isRunnable } from '../engine/job.ts';
import type { Cpu, Explanation } from '../engine/scheduler.ts';
import { short } from '../text/numbers.ts';
import type { CfsOptions, CfsState } from './cfs.ts';
import { cfs, sliceOf } from './cfs.ts';
import type { Policy } from './policy.ts';
import { explained } from './policy.ts';
import { NICE, VIRTUAL_MS, WEIGHT } from './shared/columns.ts';
import { virtual } from './shared/counter.ts';
import { findMonopoly } from './shared/monopoly.ts';
import { JOIN_MIN, JOIN_ZERO, TIE, timeOption } from './shared/options.ts';
import { placedByFloor, TIE_BREAKS, waitsForLowest, wonAgainst } from './shared/phrases.ts';
import { LATENCY, NICE_AND_VRUNTIME } from './shared/terms.ts';

export const CFS: Policy<CfsOptions> = {
  name: 'cfs',
  summary: "The book's CFS: the lowest vruntime runs for its share of the latency.",
  terms: { ...NICE_AND_VRUNTIME, ...LATENCY },
  options: {
    latency: timeOption('the time in which every job should get a turn', 48, 'sched_latency'),
    granularity: timeOption('the shortest slice', 6, 'min_granularity'),
    join: {
      kind: 'choice',
      about: 'the vruntime of a job that joins or wakes',
      default: 'min',
      choices: [JOIN_ZERO, JOIN_MIN],
    },
    tie: TIE,
  },
  newcomers: { option: 'join' },
  startsFrom: 'vruntime',
  pace: ({ latency, granularity }) => Math.max(latency / 3, granularity, 4),
  prepare: explained(cfs, explain),
};

function explain({ queue, grant }: CfsState, options: CfsOptions): Explanation {
  const vruntime = (job: Job): number => queue.of(job).value;
  const ranking = { counter: 'vruntime', value: vruntime, tieBreak: TIE_BREAKS[options.tie] };
  const nextSlice = (job: Job, cpu: Cpu): number => sliceOf(job.weight, cpu.load, options);
  const grantedSlice = (): number => sliceOf(grant.weight, grant.load, options);

  function arithmetic({ granted }: Cpu): string {
    const { latency, granularity } = options;
    const share = (latency * grant.weight) / grant.load;
    const raised = share < granularity ? `, raised to the granularity, ${granularity} ms` : '';
    return `Slice: ${latency} × ${grant.weight}/${grant.load} = ${short(share)} ms${raised}${asRun(granted)}.`;
  }

  function asRun(granted: number): string {
    if (granted < inTicks(grantedSlice())) return `, cut to ${granted} by a shorter one`;
    return granted === grantedSlice() ? '' : `, run as ${granted}`;
  }

  return {
    rule: 'the lowest vruntime runs',
    show: {
      nice: NICE,
      weight: WEIGHT,
      slice: {
        value: (job, cpu) =>
          job === cpu.running && cpu.isActive ? grantedSlice() : isRunnable(job) ? nextSlice(job, cpu) : undefined,
        places: 2,
        unit: 'ms',
        reach: 'screen',
        spare: 'major',
      },
      vruntime: {
        value: vruntime,
        places: 2,
        unit: VIRTUAL_MS,
        bars: { kind: 'counter', step: (job, cpu) => virtual(nextSlice(job, cpu), job.weight) },
      },
    },
    order: (a, b) => queue.order(a, b),

    why(job, cpu) {
      if (cpu.turn > 0) {
        const rate = `1024/${job.weight} = ${short(virtual(1, job.weight), 3)}`;
        const used = `${cpu.turn} ms of its ${cpu.granted} ms slice are used`;
        return `${job.name} keeps the CPU: ${used}, and each adds ${rate} to its vruntime. ${arithmetic(cpu)}`;
      }
      return `${job.name} runs: ${wonAgainst(job, queue.waiting.items, ranking)}. ${arithmetic(cpu)}`;
    },

    whyWaiting: (job, running, cpu) => waitsForLowest(job, running, queue.waiting.items[0].job, cpu, ranking),

    whyPlaced(job, { running, turn, now, isActive }) {
      const waits = isActive && running && running !== job && turn > 0 && job.joinedAt === now;
      const placed = placedByFloor(queue.of(job), 'vruntime', options.join, job.startingVruntime);
      return waits ? `${placed} It waits for ${running.name}'s slice to end.` : placed;
    },

    monopoly: (cpu) =>
      findMonopoly(cpu, queue, {
        counter: 'vruntime',
        turn: (job) => inTicks(nextSlice(job, cpu)),
        rate: (job) => virtual(1, job.weight),
        given: (job) => job.startingVruntime,
      }),
  };
}
