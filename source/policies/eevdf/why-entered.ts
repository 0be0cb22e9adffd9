// The sentences on an entity that has entered EEVDF's queue: where it was placed, and whether it preempted.
import type { Entity } from '../../engine/entity.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { rounded } from '../../text/numbers.ts';
import { type Arrival, isFork } from '../common/linux.ts';
import { enteredAt, pickWasDue, preempted } from '../common/phrases.ts';
import type { Explanation } from '../explanation.ts';
import type { EevdfQueue, PreemptionFacts } from './eevdf-queue.ts';

export function entrySentences(
  queue: EevdfQueue,
  arrival: Arrival,
  runQueue: RunQueue,
): Pick<Explanation, 'whyPlaced' | 'whyPreemption'> {
  return {
    whyPlaced(entity, preemption) {
      const { forExplanation } = queue.recordOf(entity);
      if (!forExplanation) return '';
      const gap = rounded(Math.abs(forExplanation.lag));
      const direction = forExplanation.lag > 0 ? 'behind' : 'ahead of';
      const position = gap === '0' ? 'level with V' : `${gap} ${direction} V`;
      const halved = isFork(entity, arrival) ? ', as a new job is due after only half a slice' : '';
      const placed = `${enteredAt(entity)} with vruntime ${rounded(forExplanation.vruntime)}, ${position}.`;
      const deadlineSet = `Its deadline was set to ${rounded(forExplanation.deadline)}${halved}.`;
      return preemption ? `${placed} ${preemption} ${deadlineSet}` : `${placed} ${deadlineSet}`;
    },

    whyPreemption(entity) {
      const record = queue.recordOf(entity);
      const facts = record.forExplanation?.preemption;
      if (!facts) {
        const isAheadOfV = entity.isQueued && !entity.isDelayed && !queue.isEligible(record);
        return pickWasDue(runQueue, entity, isAheadOfV ? 'since it is not eligible itself' : undefined);
      }
      if (facts.chosen === entity) return whyItPreempted(entity, facts, runQueue);
      const { rival, hadShorterSlice, rivalWasProtected, protectionCutTo } = facts;
      const hasCutShort = hadShorterSlice && rivalWasProtected && protectionCutTo === record.slice;
      return whyItDidNot(facts) + (hasCutShort ? ` But its shorter slice cut ${rival.name}'s protection short.` : '');
    },
  };
}

function whyItPreempted(entity: Entity, facts: PreemptionFacts, runQueue: RunQueue): string {
  const { rival, hadShorterSlice, rivalWasProtected } = facts;
  const because =
    hadShorterSlice && rivalWasProtected
      ? `its shorter slice lifted ${rival.name}'s protection`
      : 'it was eligible, with the earliest deadline';
  return preempted(runQueue, entity, rival, because);
}

function whyItDidNot(facts: PreemptionFacts): string {
  const { rival, chosen, wasEligible, hadShorterSlice, rivalWasProtected, protectionCutTo } = facts;
  const couldNot = `It could not cut in on ${rival.name}`;
  if (!chosen) return `${couldNot}: a new job may do so only if its slice is shorter.`;
  if (!wasEligible) return `It was not eligible, so it could not cut in on ${rival.name}.`;
  if (chosen === rival && rivalWasProtected && !hadShorterSlice)
    return `${couldNot}, which ${protectionCutTo === undefined ? 'may finish its slice' : 'was still protected'}.`;
  return `${couldNot}: ${chosen.name}'s deadline came first.`;
}
