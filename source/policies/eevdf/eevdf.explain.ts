// Declares `eevdf`, and shows its state in columns. The algorithm is in eevdf.ts, and the sentences that explain its
// decisions are in why-turn.ts and why-entered.ts.
import { compare } from '../../engine/compare.ts';
import type { Entity } from '../../engine/entity.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { SLICES } from '../../engine/workload.ts';
import { IMPORTANCE } from '../../text/column.ts';
import { toVruntime } from '../common/counter.ts';
import {
  ARRIVAL,
  HZ,
  NICE_COLUMN,
  timeOption,
  VIRTUAL_MS,
  VRUNTIME_RULE,
  VRUNTIME_TERMS,
  WEIGHT_COLUMN,
} from '../common/declarations.ts';
import type { Explanation } from '../explanation.ts';
import { type ChoiceOption, type Policy, withExplanation } from '../policy.ts';
import { type EevdfKernelOptions, eevdfOfKernel } from './kernels.ts';
import type { TimedEevdfState } from './precise-timer.ts';
import { entrySentences } from './why-entered.ts';
import { turnSentences } from './why-turn.ts';

const KERNEL: ChoiceOption = {
  kind: 'choice',
  about: 'the version of Linux whose rules apply',
  default: '6.12',
  choices: [
    { value: '6.12', meaning: 'Linux 6.12, where long slices run whole' },
    { value: '6.18', meaning: 'Linux 6.18, where short slices wait less' },
    { value: '7.2', meaning: 'Linux 7.2, which adds a precise timer' },
  ],
  advice: 'Use 6.12 for Linux 6.6 to 6.12, 6.18 for 6.13 to 7.0, or 7.2 for a later one. Before 6.6, use linux-cfs.',
};

export const EEVDF: Policy<EevdfKernelOptions> = {
  name: 'eevdf',
  summary: 'Linux since 6.6: of the jobs not ahead of their share, the earliest deadline runs.',
  furtherRules: [VRUNTIME_RULE, 'Placement, deadlines and preemption are as in Linux.'],
  terms: {
    ...VRUNTIME_TERMS,
    V: 'The mean vruntime of the queue, by weight, drawn ┃.',
    lag: 'V minus vruntime: + is behind its share, - is ahead.',
    eligible: 'Not ahead of V, so it may be picked. The others are drawn ░.',
    slice: 'The CPU time that it asks for at once. It buys no more share.',
    deadline: 'The vruntime at which that slice is used up, drawn ◆.',
    protected: "Runs on for its slice, or from 6.18 for the queue's shortest.",
    delayed: 'Asleep, but kept in the queue until V has caught up with it.',
    timer: 'Ends turns at a tick, each 1000 / hz ms. 7.2 adds a precise one.',
  },
  options: {
    slice: { ...timeOption('the request of a job with no slice of its own', 2.8, 'base_slice'), ...SLICES },
    hz: HZ,
    kernel: KERNEL,
    arrival: ARRIVAL,
  },
  kernel: ({ kernel }) => kernel,
  newcomers: { fixed: 'EEVDF has one rule: new jobs start at V, and sleepers keep their lag.' },
  defaultSpeed: ({ slice, hz }) => 2 * Math.max(slice, 1000 / hz, 2),
  prepare: withExplanation(eevdfOfKernel, explain),
};

function explain(state: TimedEevdfState, options: EevdfKernelOptions, runQueue: RunQueue): Explanation {
  const { queue } = state;
  const vruntime = (entity: Entity): number => queue.recordOf(entity).vruntime;
  const deadlineIfQueued = (entity: Entity): number | undefined =>
    entity.isQueued ? queue.recordOf(entity).deadline : undefined;

  /** For an entity that has left the queue, this is the lag that it saved. */
  function lag(entity: Entity): number {
    return entity.isQueued ? queue.V - vruntime(entity) : queue.recordOf(entity).savedLag;
  }

  /** The entity's cell in the column "eligible". */
  function eligibility(entity: Entity): 'yes' | 'no' | 'delayed' | undefined {
    if (!entity.isQueued) return undefined;
    if (entity.isDelayed) return 'delayed';
    return queue.isEligible(queue.recordOf(entity)) ? 'yes' : 'no';
  }

  return {
    rule: 'the earliest eligible deadline runs',
    columns: [
      NICE_COLUMN,
      WEIGHT_COLUMN,
      {
        title: 'slice',
        value: (entity) => queue.recordOf(entity).slice,
        unit: 'ms',
        visibility: 'screen',
        importance: IMPORTANCE.minor,
      },
      {
        title: 'vruntime',
        value: vruntime,
        places: 2,
        unit: VIRTUAL_MS,
        bars: {
          kind: 'counter',
          // A turn usually lasts until a timer tick, however short the slice.
          step: (entity) => toVruntime(Math.max(queue.recordOf(entity).slice, queue.tickMs), entity.weight),
          reference: { name: 'V', value: () => queue.V },
          deadline: { value: deadlineIfQueued, isEligible: (entity) => eligibility(entity) === 'yes' },
        },
      },
      {
        title: 'lag',
        value: lag,
        places: 2,
        unit: VIRTUAL_MS,
        isSigned: true,
        visibility: 'screen',
        importance: IMPORTANCE.major,
      },
      { title: 'eligible', value: eligibility, visibility: 'screen', importance: IMPORTANCE.trivial },
      { title: 'deadline', value: deadlineIfQueued, places: 2, unit: VIRTUAL_MS, visibility: 'trace' },
    ],

    order(a, b) {
      const first = queue.recordOf(a);
      const second = queue.recordOf(b);
      const isFirstEligible = queue.isEligible(first);
      if (isFirstEligible !== queue.isEligible(second)) return isFirstEligible ? -1 : 1;
      return compare(first.deadline, second.deadline) || first.sequence - second.sequence;
    },

    ...turnSentences(state, options, runQueue),
    ...entrySentences(queue, options.arrival, runQueue),
  };
}
