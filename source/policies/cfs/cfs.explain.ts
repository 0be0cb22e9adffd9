import { inTicks } from '../../engine/dispatcher.ts';
import { type Entity, isRunnable } from '../../engine/entity.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { IMPORTANCE } from '../../text/column.ts';
import { short } from '../../text/numbers.ts';
import { JOIN_MIN, JOIN_ZERO, TIE, timeOption } from '../common/common-options.ts';
import { toVruntime } from '../common/counter.ts';
import { givenVruntime } from '../common/given-counters.ts';
import { findMonopoly } from '../common/monopoly.ts';
import { placedByFloor, TIE_BREAKS, waitsForLowest, wonAgainst } from '../common/phrases.ts';
import { LATENCY, NICE_AND_VRUNTIME } from '../common/terms.ts';
import { NICE, VIRTUAL_MS, WEIGHT } from '../common/weight-columns.ts';
import type { Explanation } from '../explanation.ts';
import { explained, type Policy } from '../policy.ts';
import { type CfsOptions, type CfsState, cfs, sliceOf } from './cfs.ts';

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

function explain({ queue, grant }: CfsState, options: CfsOptions, cpu: RunQueue): Explanation {
  const vruntime = (job: Entity): number => queue.of(job).value;
  const ranking = { counter: 'vruntime', value: vruntime, tieBreak: TIE_BREAKS[options.tie] };
  const nextSlice = (job: Entity, cpu: RunQueue): number => sliceOf(job.weight, cpu.load, options);
  const grantedSlice = (): number => sliceOf(grant.weight, grant.load, options);

  function arithmetic({ granted }: RunQueue): string {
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
    columns: [
      NICE,
      WEIGHT,
      {
        title: 'slice',
        value: (job) =>
          job === cpu.running && cpu.isOnCpu ? grantedSlice() : isRunnable(job) ? nextSlice(job, cpu) : undefined,
        places: 2,
        unit: 'ms',
        reach: 'screen',
        shrinkPriority: IMPORTANCE.major,
      },
      {
        title: 'vruntime',
        value: vruntime,
        places: 2,
        unit: VIRTUAL_MS,
        bars: { kind: 'counter', step: (job, cpu) => toVruntime(nextSlice(job, cpu), job.weight) },
      },
    ],
    order: (a, b) => queue.order(a, b),

    why(job, cpu) {
      if (cpu.turn > 0) {
        const rate = `1024/${job.weight} = ${short(toVruntime(1, job.weight), 3)}`;
        const used = `${cpu.turn} ms of its ${cpu.granted} ms slice are used`;
        return `${job.name} keeps the CPU: ${used}, and each adds ${rate} to its vruntime. ${arithmetic(cpu)}`;
      }
      return `${job.name} runs: ${wonAgainst(job, queue.waiting.items, ranking)}. ${arithmetic(cpu)}`;
    },

    whyWaiting: (job, running, cpu) => waitsForLowest(job, running, queue.waiting.items[0].job, cpu, ranking),

    whyPlaced(job, { running, turn, now, isOnCpu }) {
      const waits = isOnCpu && running && running !== job && turn > 0 && job.joinedAt === now;
      const placed = placedByFloor(queue.of(job), 'vruntime', options.join, givenVruntime(job));
      return waits ? `${placed} It waits for ${running.name}'s slice to end.` : placed;
    },

    monopoly: (cpu) =>
      findMonopoly(cpu, queue, {
        counter: 'vruntime',
        turn: (job) => inTicks(nextSlice(job, cpu)),
        rate: (job) => toVruntime(1, job.weight),
        given: (job) => givenVruntime(job),
      }),
  };
}
