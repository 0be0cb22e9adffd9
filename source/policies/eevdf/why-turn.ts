// The sentences on whose turn it is under EEVDF: why an entity was picked, keeps the CPU, or waits.
import { compare } from '../../engine/compare.ts';
import { type Entity, isRunnable } from '../../engine/entity.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { rounded, roundedToDiffer } from '../../text/numbers.ts';
import { listNames } from '../../text/words.ts';
import { QUEUED_FIRST, type Ranking, type Rival, timerIsLate, whyLostTo, whyWonAgainst } from '../common/phrases.ts';
import type { Explanation } from '../explanation.ts';
import type { EevdfKernelOptions } from './kernels.ts';
import { msUntilDue, type PreciseTimer, type TimedEevdfState } from './precise-timer.ts';

export function turnSentences(
  { queue, timer }: TimedEevdfState,
  { kernel, hz }: EevdfKernelOptions,
  runQueue: RunQueue,
): Pick<Explanation, 'why' | 'whyWaiting' | 'caveat'> {
  const vruntime = (entity: Entity): number => queue.recordOf(entity).vruntime;
  const deadline = (entity: Entity): number => queue.recordOf(entity).deadline;
  const isEligible = (entity: Entity): boolean => queue.isEligible(queue.recordOf(entity));
  const ranking: Ranking = { counter: 'deadline', value: deadline, tieBreak: QUEUED_FIRST };
  /** Under 6.12 an entity without protection runs on while it is eligible, and under the later kernels not at all. */
  const goesByEligibility = kernel === '6.12';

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

  /** "cut short by D's slice of 2 ms". The entity that asked for that slice may have left the queue since. */
  function cutShortBy(slice: number, running: Entity): string {
    const asksForIt = (other: Entity): boolean =>
      other !== running && other.isQueued && queue.recordOf(other).slice === slice;
    const other = runQueue.entities.find(asksForIt);
    return `cut short by ${other ? `${other.name}'s` : 'a'} slice of ${rounded(slice)} ms`;
  }

  /** Why the turn would end if the kernel looked now, or undefined if it would not. */
  function whyOverdue(entity: Entity): string | undefined {
    const { protectionCutTo } = queue.forExplanation;
    if (compare(vruntime(entity), deadline(entity)) >= 0)
      return `its vruntime ${rounded(vruntime(entity))} has reached its deadline ${rounded(deadline(entity))}`;
    if (queue.isCurrentProtected) return undefined;
    if (goesByEligibility) return isEligible(entity) ? undefined : isAheadOfV(entity);
    if (protectionCutTo === undefined) return 'its protection is over, as only a switch renews that';
    return `its protection is over, ${cutShortBy(protectionCutTo, entity)}`;
  }

  function whyKept(entity: Entity): string {
    const keeps = `${entity.name} keeps the CPU`;
    const overdue = whyOverdue(entity);
    if (overdue) return `${keeps}: ${overdue}, but ${timerIsLate(runQueue, hz)}.`;

    const { protectionCutTo } = queue.forExplanation;
    if (protectionCutTo !== undefined) {
      const [own, end] = roundedToDiffer(vruntime(entity), queue.protectedUntil);
      const protection = `the end of its protection, which was ${cutShortBy(protectionCutTo, entity)}`;
      return `${keeps}: its vruntime ${own} has not reached ${end}, ${protection}.`;
    }
    const [own, due] = roundedToDiffer(vruntime(entity), deadline(entity));
    const notDue = `${keeps}: its vruntime ${own} has not reached its deadline ${due}.`;
    const rival = nextUp();
    if (queue.isCurrentProtected && rival && compare(deadline(rival), deadline(entity)) < 0)
      return `${notDue} Its slice is protected, so ${rival.name}'s earlier deadline waits.`;
    return isEligible(entity) ? notDue : `${notDue} It is past V, but may finish its slice.`;
  }

  function whyPicked(entity: Entity): string {
    const rivals = runQueue.runnable
      .filter((other) => other !== entity && isEligible(other))
      .map((other): Rival => ({ job: other, value: deadline(other), rank: queue.recordOf(other).sequence }));
    const notAheadOfV = `vruntime ${rounded(vruntime(entity))} is not ahead of V ${rounded(queue.V)}`;
    if (rivals.length === 0) return `${entity.name} runs: it is the only eligible job. Its ${notAheadOfV}.`;
    const dueEarlier = rivals.filter((rival) => compare(rival.value, deadline(entity)) < 0).map((rival) => rival.job);
    const mayDo = queue.forExplanation.protectionCutTo === undefined ? 'finish' : 'run on';
    const whyWon =
      dueEarlier.length > 0
        ? `its slice is protected, so it may ${mayDo} before ${listNames(dueEarlier)}`
        : `of the eligible jobs, ${whyWonAgainst(entity, rivals, ranking, 'earliest')}`;
    return `${entity.name} runs: ${whyWon}. It is eligible, as its ${notAheadOfV}.`;
  }

  function whyCutShort(entity: Entity): string | undefined {
    const { protectionCutTo } = queue.forExplanation;
    if (protectionCutTo === undefined || !queue.isCurrentProtected) return undefined;
    return `${entity.name}'s protection is ${cutShortBy(protectionCutTo, entity)}.`;
  }

  /**
   * Why the last turn ended, and why this entity got the next. A panel that is short of rows keeps only the first
   * sentence, so the two causes that cannot be read off the table of the queue go at its start.
   */
  function whyTurnChanged(entity: Entity): string {
    const picked = whyPicked(entity);
    const { turnEnd } = queue.forExplanation;
    // A preemption is explained with the newcomer's entry.
    if (!turnEnd || turnEnd.cause === 'preemption') return picked;
    const { entity: last, cause, protectionCutTo } = turnEnd;
    if (cause === 'precise timer')
      return isFirstExplained(runQueue) ? `${last.name}'s turn was ended by the precise timer, and ${picked}` : picked;
    if (cause === 'deadline') return `${picked} ${last.name}'s turn ended as it had reached its deadline.`;
    if (protectionCutTo !== undefined)
      return `${last.name}'s protection ran out, ${cutShortBy(protectionCutTo, last)}, and ${picked}`;
    return `${picked} ${last.name}'s turn ended as it was no longer ${goesByEligibility ? 'eligible' : 'protected'}.`;
  }

  return {
    why(entity) {
      if (!queue.hasOthers) return `${entity.name} runs: it is alone in the queue, so V follows its vruntime.`;
      const sentences = runQueue.turn > 0 ? [whyKept(entity)] : [whyTurnChanged(entity), whyCutShort(entity)];
      if (timer && isFirstExplained(runQueue)) sentences.push(whenTimerFires(timer, runQueue));
      return sentences.filter(Boolean).join(' ');
    },

    whyWaiting(entity, running) {
      const waits = `${entity.name} waits`;
      if (!isEligible(entity)) return `${waits}: it is not eligible, as ${isAheadOfV(entity)}.`;
      const hasJustLost = runQueue.turn === 0 && compare(deadline(entity), deadline(running)) >= 0;
      if (hasJustLost) return `${waits}: it is eligible, but ${whyLostTo(entity, running, ranking)}.`;
      const rival = nextUp();
      const andIsNotNext = rival && rival !== entity ? `, and ${whyLostTo(entity, rival, ranking)}` : '';
      return `${waits}: it is eligible, but ${running.name} may finish its turn${andIsNotNext}.`;
    },

    caveat() {
      if (!timer) return undefined;
      const slices = runQueue.entities.flatMap((entity) => (entity.joinedAt < 0 ? [] : queue.recordOf(entity).slice));
      const slice = slices.find((ms) => ms < 1);
      return slice === undefined ? undefined : whyTurnsRunLong(slice);
    },
  };
}

function whenTimerFires({ isSet, job }: PreciseTimer, { now }: RunQueue): string | undefined {
  if (!job) return undefined;
  const { name } = job.entity;
  if (!isSet) return `The precise timer is not set, as ${name} was picked again.`;
  if (job.slice < 1) return whyTurnsRunLong(job.slice);
  return `The precise timer is set for ${now + Math.max(1, msUntilDue(job))} ms, ${name}'s deadline in whole ms.`;
}

function whyTurnsRunLong(slice: number): string {
  return `The model counts whole ms, so a slice of ${rounded(slice)} ms runs longer here than under Linux's precise timer.`;
}

/** The precise timer belongs to the whole CPU. So only the highest queue that had a choice to make speaks of it. */
function isFirstExplained({ parent }: RunQueue): boolean {
  return !parent || (parent.queuedCount <= 1 && isFirstExplained(parent));
}
