// Declares `eevdf`, and explains its decisions in columns and sentences. The algorithm is in eevdf.ts.
import { compare } from '../../engine/compare.ts';
import { type Entity, isRunnable } from '../../engine/entity.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { SLICES } from '../../engine/workload.ts';
import { IMPORTANCE } from '../../text/column.ts';
import { rounded, roundedToDiffer } from '../../text/numbers.ts';
import { listNames } from '../../text/words.ts';
import { toVruntime } from '../common/counter.ts';
import {
  ARRIVAL,
  HZ,
  NICE_COLUMN,
  TIMER_TERMS,
  timeOption,
  VIRTUAL_MS,
  VRUNTIME_RULE,
  VRUNTIME_TERMS,
  WEIGHT_COLUMN,
} from '../common/declarations.ts';
import { isFork } from '../common/linux.ts';
import {
  enteredAt,
  pickWasDue,
  preempted,
  QUEUED_FIRST,
  type Ranking,
  type Rival,
  timerIsLate,
  whyLostTo,
  whyWonAgainst,
} from '../common/phrases.ts';
import type { Explanation } from '../explanation.ts';
import { type Policy, withExplanation } from '../policy.ts';
import { type EevdfOptions, type EevdfState, eevdf } from './eevdf.ts';

export const EEVDF: Policy<EevdfOptions> = {
  name: 'eevdf',
  summary: 'Linux 6.12: of the jobs not ahead of their share, the earliest deadline runs.',
  furtherRules: [VRUNTIME_RULE, 'Placement, deadlines and preemption are as in Linux 6.12.'],
  terms: {
    ...VRUNTIME_TERMS,
    V: 'The mean vruntime of the queue, by weight, drawn ┃.',
    lag: 'V minus vruntime: + is behind its share, - is ahead.',
    eligible: 'Not ahead of V, so it may be picked. The others are drawn ░.',
    slice: 'The CPU time that it asks for at once. It buys no more share.',
    deadline: 'The vruntime at which that slice is used up, drawn ◆.',
    protected: 'Once picked, a job may finish its slice.',
    delayed: 'Asleep, but kept in the queue until V has caught up with it.',
    ...TIMER_TERMS,
  },
  options: {
    slice: { ...timeOption('the request of a job with no slice of its own', 2.8, 'base_slice'), ...SLICES },
    hz: HZ,
    arrival: ARRIVAL,
  },
  newcomers: { fixed: 'EEVDF has one rule: new jobs start at V, and sleepers keep their lag.' },
  defaultSpeed: ({ slice, hz }) => 2 * Math.max(slice, 1000 / hz, 2),
  prepare: withExplanation(eevdf, explain),
};

function explain({ queue }: EevdfState, { hz, arrival }: EevdfOptions, runQueue: RunQueue): Explanation {
  const vruntime = (entity: Entity): number => queue.recordOf(entity).vruntime;
  const deadline = (entity: Entity): number => queue.recordOf(entity).deadline;
  const deadlineIfQueued = (entity: Entity): number | undefined => (entity.isQueued ? deadline(entity) : undefined);
  const ranking: Ranking = { counter: 'deadline', value: deadline, tieBreak: QUEUED_FIRST };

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

  /** The waiting entity that a pick would come to first, unless that entity is delayed. */
  function nextUp(): Entity | undefined {
    const entity = queue.earliestEligible()?.entity;
    return entity && isRunnable(entity) ? entity : undefined;
  }

  /** "its vruntime 12 is ahead of V 6.67". */
  function isAheadOfV(entity: Entity): string {
    const [own, V] = roundedToDiffer(vruntime(entity), queue.V);
    return `its vruntime ${own} is ahead of V ${V}`;
  }

  function whyKept(entity: Entity): string {
    const keeps = `${entity.name} keeps the CPU`;
    const butTimerIsLate = `but ${timerIsLate(runQueue, hz)}`;
    if (compare(vruntime(entity), deadline(entity)) >= 0) {
      const reached = `its vruntime ${rounded(vruntime(entity))} has reached its deadline ${rounded(deadline(entity))}`;
      return `${keeps}: ${reached}, ${butTimerIsLate}.`;
    }
    const isPastV = eligibility(entity) === 'no';
    if (isPastV && !queue.isCurrentProtected) return `${keeps}: ${isAheadOfV(entity)}, ${butTimerIsLate}.`;

    const [own, due] = roundedToDiffer(vruntime(entity), deadline(entity));
    const notDue = `${keeps}: its vruntime ${own} has not reached its deadline ${due}.`;
    const rival = nextUp();
    if (queue.isCurrentProtected && rival && compare(deadline(rival), deadline(entity)) < 0)
      return `${notDue} Its slice is protected, so ${rival.name}'s earlier deadline waits.`;
    return isPastV ? `${notDue} It is past V, but may finish its slice.` : notDue;
  }

  function whyPicked(entity: Entity): string {
    const rivals = runQueue.runnable
      .filter((other) => other !== entity && eligibility(other) === 'yes')
      .map((other): Rival => ({ job: other, value: deadline(other), rank: queue.recordOf(other).sequence }));
    const notAheadOfV = `vruntime ${rounded(vruntime(entity))} is not ahead of V ${rounded(queue.V)}`;
    if (rivals.length === 0) return `${entity.name} runs: it is the only eligible job. Its ${notAheadOfV}.`;
    const dueEarlier = rivals.filter((rival) => compare(rival.value, deadline(entity)) < 0).map((rival) => rival.job);
    const whyWon =
      dueEarlier.length > 0
        ? `its slice is protected, so it may finish before ${listNames(dueEarlier)}`
        : `of the eligible jobs, ${whyWonAgainst(entity, rivals, ranking, 'earliest')}`;
    return `${entity.name} runs: ${whyWon}. It is eligible, as its ${notAheadOfV}.`;
  }

  /** A sentence to append, with its leading space, or nothing. */
  function whyLastTurnEnded(): string {
    const { turnEnd } = queue.forExplanation;
    if (!turnEnd) return '';
    const reason = turnEnd.reachedDeadline ? 'had reached its deadline' : 'was no longer eligible';
    return ` ${turnEnd.entity.name}'s turn ended as it ${reason}.`;
  }

  function whyWaiting(entity: Entity, running: Entity): string {
    const waits = `${entity.name} waits`;
    if (eligibility(entity) === 'no') return `${waits}: it is not eligible, as ${isAheadOfV(entity)}.`;
    const hasJustLost = runQueue.turn === 0 && compare(deadline(entity), deadline(running)) >= 0;
    if (hasJustLost) return `${waits}: it is eligible, but ${whyLostTo(entity, running, ranking)}.`;
    const rival = nextUp();
    const andIsNotNext = rival && rival !== entity ? `, and ${whyLostTo(entity, rival, ranking)}` : '';
    return `${waits}: it is eligible, but ${running.name} may finish its turn${andIsNotNext}.`;
  }

  function whyPlaced(entity: Entity, preemption: string): string {
    const { forExplanation } = queue.recordOf(entity);
    if (!forExplanation) return '';
    const gap = rounded(Math.abs(forExplanation.lag));
    const direction = forExplanation.lag > 0 ? 'behind' : 'ahead of';
    const position = gap === '0' ? 'level with V' : `${gap} ${direction} V`;
    const halved = isFork(entity, arrival) ? ', as a new job is due after only half a slice' : '';
    const placed = `${enteredAt(entity)} with vruntime ${rounded(forExplanation.vruntime)}, ${position}.`;
    const deadlineSet = `Its deadline was set to ${rounded(forExplanation.deadline)}${halved}.`;
    return preemption ? `${placed} ${preemption} ${deadlineSet}` : `${placed} ${deadlineSet}`;
  }

  function whyPreemption(entity: Entity): string {
    const preemption = queue.recordOf(entity).forExplanation?.preemption;
    if (!preemption)
      return pickWasDue(runQueue, entity, eligibility(entity) === 'no' ? 'since it is not eligible itself' : undefined);
    const { rival, chosen, wasEligible, liftedProtection, rivalStayedProtected } = preemption;
    if (!wasEligible) return `It was not eligible, so it could not cut in on ${rival.name}.`;
    if (chosen === entity) {
      const because = liftedProtection
        ? `its shorter slice lifted ${rival.name}'s protection`
        : 'it was eligible, with the earliest deadline';
      return preempted(runQueue, entity, rival, because);
    }
    const couldNot = `It could not cut in on ${rival.name}`;
    if (chosen === rival && rivalStayedProtected) return `${couldNot}, which may finish its slice.`;
    return `${couldNot}: ${chosen?.name}'s deadline came first.`;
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
          step: (entity) => toVruntime(Math.max(queue.recordOf(entity).slice, 1000 / hz), entity.weight),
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

    why(entity) {
      if (!queue.hasOthers) return `${entity.name} runs: it is alone in the queue, so V follows its vruntime.`;
      return runQueue.turn > 0 ? whyKept(entity) : whyPicked(entity) + whyLastTurnEnded();
    },

    whyWaiting,
    whyPlaced,
    whyPreemption,
  };
}
