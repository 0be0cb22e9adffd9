// Declares `linux-cfs`, and explains its decisions in columns and sentences. The algorithm is in linux-cfs.ts.
import { compare } from '../../engine/compare.ts';
import { type Entity, hasJustMoved, isGroup, isRunnable, wasTaken } from '../../engine/entity.ts';
import { byValue } from '../../engine/heap.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { IMPORTANCE } from '../../text/column.ts';
import { finePercent, rounded, withSign } from '../../text/numbers.ts';
import { toVruntime } from '../common/counter.ts';
import {
  ARRIVAL,
  HZ,
  LATENCY_TERMS,
  NICE_COLUMN,
  timeOption,
  VIRTUAL_MS,
  VRUNTIME_RULE,
  VRUNTIME_TERMS,
  WEIGHT_COLUMN,
} from '../common/declarations.ts';
import { isFork } from '../common/linux.ts';
import {
  asWhenItLeft,
  enteredAt,
  pickWasDue,
  preempted,
  QUEUED_FIRST,
  type Ranking,
  timerIsLate,
  whyWaitsForLowest,
  whyWonAgainst,
} from '../common/phrases.ts';
import type { Explanation } from '../explanation.ts';
import { type Policy, withExplanation } from '../policy.ts';
import {
  type LinuxCfsOptions,
  type LinuxCfsState,
  linuxCfs,
  preferredBuddy,
  schedPeriod,
  schedSlice,
} from './linux-cfs.ts';

export const LINUX_CFS: Policy<LinuxCfsOptions> = {
  name: 'linux-cfs',
  summary: 'CFS as in Linux 6.1: timer ticks, start debit, wake-up preemption.',
  furtherRules: [VRUNTIME_RULE, 'Placement and preemption are as in Linux 6.1.'],
  terms: {
    ...VRUNTIME_TERMS,
    ...LATENCY_TERMS,
    min_vruntime: 'Follows the lowest vruntime, and never goes back.',
    behind: 'Lower in vruntime. Ahead is higher.',
    placed: 'New jobs start a slice ahead (debit), sleepers behind (credit).',
    'cut in': 'To preempt: a job may if it joins or wakes far enough behind.',
    timer: 'Checks every 1000 / hz ms if a turn is over, so turns run long.',
  },
  options: {
    latency: timeOption('the time in which every job should get a turn', 24, 'sched_latency'),
    granularity: timeOption('the shortest slice', 3, 'min_granularity'),
    wakeup: { ...timeOption('the lead that a waking job needs to preempt', 4, 'wakeup_granularity'), min: 0 },
    hz: HZ,
    arrival: ARRIVAL,
  },
  kernel: () => '6.1',
  newcomers: { fixed: "Linux's CFS has one rule: a new job starts a slice above min_vruntime." },
  defaultSpeed: ({ latency, granularity }) => Math.max((2 * latency) / 3, granularity, 4),
  prepare: withExplanation(linuxCfs, explain),
};

function explain({ queue }: LinuxCfsState, options: LinuxCfsOptions, runQueue: RunQueue): Explanation {
  const { granularity, wakeup, hz, arrival } = options;
  const { forExplanation } = queue;
  const vruntime = (entity: Entity): number => queue.recordOf(entity).vruntime;
  const ranking: Ranking = { counter: 'vruntime', value: vruntime, tieBreak: QUEUED_FIRST };

  /** A job that wakes on another CPU may be raised to the sleeper's credit, as on its own. */
  function wasCarriedOver(entity: Entity): boolean {
    const { offset } = queue.recordOf(entity).forExplanation;
    return wasTaken(entity) || (hasJustMoved(entity) && compare(offset, -options.latency / 2) > 0);
  }

  function placedCell(entity: Entity): string {
    const { offset } = queue.recordOf(entity).forExplanation;
    if (isFork(entity, arrival)) return `debit ${withSign(offset)}`;
    if (wasCarriedOver(entity)) return `moved ${withSign(offset)}`;
    return offset < 0 ? `credit ${withSign(offset)}` : 'as it was';
  }

  /** "Slice: 24 × 1024/2048 = 12 ms." */
  function sliceArithmetic({ weight }: Entity): string {
    const period = schedPeriod(runQueue, options);
    const product = (period * runQueue.share * weight) / runQueue.load;
    const groupShare = runQueue.share < 1 ? ` × ${finePercent(runQueue.share, 1)}` : '';
    const raised = product < granularity ? `, raised to the granularity, ${granularity} ms` : '';
    return `Slice: ${rounded(period)}${groupShare} × ${rounded(weight)}/${rounded(runQueue.load)} = ${rounded(product)} ms${raised}.`;
  }

  function whyKept(entity: Entity): string {
    const slice = schedSlice(entity, runQueue, options);
    const overrun = compare(queue.ranMs, slice);
    const hasRun = `${entity.name} keeps the CPU: it has run ${queue.ranMs} ms`;
    if (overrun > 0) return `${hasRun}, past its ${rounded(slice)} ms slice, but ${timerIsLate(runQueue, hz)}.`;
    if (overrun === 0) return `${hasRun}, all of its slice, but only more than a slice ends a turn.`;
    return `${hasRun} of its ${rounded(slice)} ms slice. ${sliceArithmetic(entity)}`;
  }

  /** What made the running entity a buddy. The words follow the entity's name, or "it". */
  function whyBuddy(running: Entity): string {
    if (forExplanation.wonAsBuddy === 'last')
      return isGroup(running) ? 'has a job that was cut off earlier' : 'was cut off earlier';
    return isGroup(running) ? 'had a job cut in or leave' : 'has just cut in';
  }

  function whyPicked(entity: Entity): string {
    if (!forExplanation.wonAsBuddy) {
      const rivals = queue.waiting.items.map((other) => ({
        job: other.entity,
        value: other.vruntime,
        rank: other.rank,
      }));
      return `${entity.name} runs: ${whyWonAgainst(entity, rivals, ranking)}.`;
    }
    const [lowest] = queue.waiting.items;
    const margin = rounded(toVruntime(wakeup, lowest.entity.weight));
    const theLowest = `the lowest, ${lowest.entity.name}'s ${rounded(lowest.vruntime)}`;
    const isClose = `its vruntime ${rounded(vruntime(entity))} is within ${margin} of ${theLowest}`;
    return `${entity.name} runs: it ${whyBuddy(entity)}, and ${isClose}.`;
  }

  /** A sentence to append, with its leading space, or nothing. */
  function whyLastTurnEnded(): string {
    if (!forExplanation.expiry) return '';
    const { entity, limit, amount, slice } = forExplanation.expiry;
    const excess = limit === 'time' ? `it had run ${amount} ms` : `it was ${rounded(amount)} ahead of the lowest`;
    return ` The timer ended ${entity.name}'s turn: ${excess}, more than its ${rounded(slice)} ms slice.`;
  }

  /** "vruntime 137: min_vruntime 125 plus a slice". */
  function startingVruntime(entity: Entity): string {
    const { minVruntime, offset } = queue.recordOf(entity).forExplanation;
    const start = `vruntime ${rounded(minVruntime + offset)}`;
    if (isFork(entity, arrival)) return `${start}: min_vruntime ${rounded(minVruntime)} plus a slice`;
    if (wasCarriedOver(entity)) return `${start}: as far from min_vruntime ${rounded(minVruntime)} as on its old CPU`;
    if (offset < 0) return `${start}: min_vruntime ${rounded(minVruntime)} less a credit of ${rounded(-offset)}`;
    return `${start}, ${asWhenItLeft(entity)}`;
  }

  function whyPreemption(entity: Entity): string {
    const { preemption } = queue.recordOf(entity).forExplanation;
    if (!preemption) return pickWasDue(runQueue, entity);
    const { rival, behindBy, needed, succeeded } = preemption;
    // Large numbers read better without decimals, as long as that still tells the two apart.
    const canRound = needed >= 10 && Math.abs(behindBy) >= 10 && Math.round(behindBy) !== Math.round(needed);
    const gap = rounded(Math.abs(behindBy), canRound ? 0 : 2);
    const margin = rounded(needed, canRound ? 0 : 2);
    if (succeeded) return preempted(runQueue, entity, rival, `it was ${gap} behind, and more than ${margin} is enough`);

    const [must, is] = entity.joinedAt === runQueue.now ? ['must', 'is'] : ['had to', 'was'];
    const direction = behindBy < 0 ? 'ahead' : 'behind';
    const position = gap === '0' ? 'level' : `${gap} ${direction}`;
    // "More than" is always true, but is said only where the numbers alone would look like enough.
    const moreThan = margin === '0' || (behindBy >= 0 && gap === margin) ? 'more than ' : '';
    const requirement = `${entity.name} ${must} be ${moreThan}${margin} behind ${rival.name} to cut in`;
    return `${requirement}; it ${is} ${position}. That margin is the wakeup granularity, in vruntime.`;
  }

  return {
    rule: 'the lowest vruntime runs',
    columns: [
      NICE_COLUMN,
      WEIGHT_COLUMN,
      {
        title: 'slice',
        value: (entity) => (isRunnable(entity) ? schedSlice(entity, runQueue, options) : undefined),
        places: 1,
        unit: 'ms',
        visibility: 'screen',
        importance: IMPORTANCE.major,
      },
      { title: 'placed', value: placedCell, unit: VIRTUAL_MS, visibility: 'screen', importance: IMPORTANCE.minor },
      {
        title: 'vruntime',
        value: vruntime,
        places: 2,
        unit: VIRTUAL_MS,
        bars: {
          kind: 'counter',
          step: (entity, itsQueue) => toVruntime(schedSlice(entity, itsQueue, options), entity.weight),
          reference: { name: 'min_vruntime', value: () => queue.minVruntime },
        },
      },
    ],

    order(a, b) {
      const buddy = preferredBuddy(queue, wakeup)?.entity;
      if ((a === buddy) !== (b === buddy)) return a === buddy ? -1 : 1;
      return byValue(queue.recordOf(a), queue.recordOf(b));
    },

    why(entity) {
      if (!queue.waiting.lowest) return `${entity.name} runs: it is alone, so the timer does not end its turn.`;
      return runQueue.turn > 0 ? whyKept(entity) : whyPicked(entity) + whyLastTurnEnded();
    },

    whyWaiting(entity, running) {
      const lostToBuddy =
        runQueue.turn === 0 && forExplanation.wonAsBuddy && compare(vruntime(entity), vruntime(running)) <= 0;
      if (!lostToBuddy) return whyWaitsForLowest(entity, running, queue.waiting.items[0].entity, runQueue, ranking);
      const isBuddy = `${running.name} ${whyBuddy(running)}`;
      return `${entity.name} waits: ${isBuddy}, and so goes before a vruntime that is a little lower.`;
    },

    whyPlaced: (entity, preemption) => `${enteredAt(entity)} with ${startingVruntime(entity)}. ${preemption}`.trimEnd(),
    whyPreemption,
  };
}
