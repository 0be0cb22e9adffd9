// The columns and sentences that a user's policy gets without writing any. The policy's rule is unknown to us, so they
// state only what can be seen from outside: the schedule, and the values in the policy's `show`.

import { compare } from '../engine/compare.ts';
import type { Value } from '../engine/contract.ts';
import type { Entity } from '../engine/entity.ts';
import { byValue } from '../engine/heap.ts';
import type { RunQueue } from '../engine/run-queue.ts';
import { WEIGHT_COLUMN } from '../policies/common/declarations.ts';
import { cpuTimeSinceJoining } from '../policies/common/monopoly.ts';
import {
  howItEntered,
  type Ranking,
  type Rival,
  TIE_BREAKS,
  turnGoesOn,
  whyLostTo,
  whyWonAgainst,
} from '../policies/common/phrases.ts';
import type { CounterBars, Explanation, Monopoly, PolicyColumn } from '../policies/explanation.ts';
import { FLOAT_NOISE, rounded } from '../text/numbers.ts';
import type { CounterTracker } from './counter-tracker.ts';
import type { Guard } from './guard.ts';
import { clipToLine } from './policy-errors.ts';

const MAX_TITLE_LENGTH = 24;
/** What the numbers of `cpu.lowest` are called, if no column shows them. */
const KEY = 'key';

export function explainUserPolicy(guard: Guard, tracker: CounterTracker, runQueue: RunQueue): Explanation {
  /** "joined at 80 ms with pass 0". */
  function describeJoin(entity: Entity): string {
    const counter = tracker.valueAtJoin(entity);
    const withCounter = counter === undefined ? '' : ` with ${labelledValue(guard, guard.columnNames[0], counter)}`;
    return howItEntered(entity) + withCounter;
  }

  return {
    columns: guard.columnNames.length > 0 ? columnsFromShow(guard, tracker.bars, runQueue) : defaultColumns(runQueue),
    why: (entity) => guard.why(entity) ?? whyFromShow(guard, entity, runQueue),
    whyWaiting(entity, running) {
      const waits = `${entity.name} waits${valuesInBrackets(guard, entity)}`;
      if (runQueue.turn > 0) return `${waits}: ${turnGoesOn(running, runQueue)}.`;
      const ranking = rankingThatChose(guard, running, runQueue);
      if (ranking?.counter === KEY && Number.isFinite(ranking.value(entity)))
        return `${waits}: ${whyLostTo(entity, running, ranking)}.`;
      return `${waits}: pick chose ${running.name}${valuesInBrackets(guard, running)}.`;
    },
    whyPlaced: (entity) => `${entity.name} ${describeJoin(entity)}.`,
    monopoly() {
      const monopoly = findMonopolyInSchedule(runQueue);
      if (!monopoly) return undefined;
      const [first] = monopoly.newcomers;
      const joined = monopoly.newcomers.length > 1 ? `came in from ${first.joinedAt} ms on` : describeJoin(first);
      const counter = Number(tracker.valueAtJoin(first));
      return {
        ...monopoly,
        cause: `${joined}, and the others have waited since`,
        startingCounter: Number.isFinite(counter) ? counter : undefined,
      };
    },
  };
}

/** For a policy with no `show`, the bars are of CPU time. */
function defaultColumns(runQueue: RunQueue): PolicyColumn[] {
  const step = (): number => (runQueue.granted < Infinity ? runQueue.granted : 1);
  return [
    WEIGHT_COLUMN,
    {
      title: 'ran',
      value: (entity) => entity.cpuTime,
      unit: 'ms',
      visibility: 'screen',
      bars: { kind: 'counter', step },
    },
  ];
}

function columnsFromShow(guard: Guard, bars: CounterBars, runQueue: RunQueue): PolicyColumn[] {
  const columns = guard.columnNames.map((name, index): PolicyColumn => {
    const value = (entity: Entity): Value => guard.value(name, entity);
    return {
      title: titleOf(name, guard),
      value,
      valueWithoutHalting: (entity) => guard.valueWithoutHalting(name, entity),
      places: () => decimalPlacesFor(runQueue.entities.filter((entity) => entity.state !== 'pending').map(value)),
      bars: index === 0 ? bars : undefined,
    };
  });
  const showsWeight = columns.some(({ title }) => title === 'weight' || title === 'tickets');
  return showsWeight ? columns : [WEIGHT_COLUMN, ...columns];
}

/** A column with fractions gets two places, so that its points line up, unless a small number would become 0.00. */
function decimalPlacesFor(values: readonly Value[]): number | undefined {
  const fractions = values.map(Number).filter((value) => Math.abs(value - Math.round(value)) > FLOAT_NOISE);
  return fractions.length > 0 && fractions.every((value) => Math.abs(value) >= 0.005) ? 2 : undefined;
}

/** Columns are found by their titles, so one whose name is cut to the title of an earlier column gets a number. */
function titleOf(columnName: string, { columnNames }: Guard): string {
  const clip = (name: string): string => clipToLine(name, MAX_TITLE_LENGTH);
  const title = clip(columnName);
  const place = columnNames.filter((name) => clip(name) === title).indexOf(columnName) + 1;
  return place > 1 ? `${title} #${place}` : title;
}

/** "pass 2000". */
function labelledValue(guard: Guard, columnName: string, value: Value): string {
  return `${titleOf(columnName, guard)} ${typeof value === 'number' ? rounded(value) : value}`;
}

/** " (pass 2000, level 1)", or an empty string if the entity has no values. */
function valuesInBrackets(guard: Guard, entity: Entity): string {
  const parts: string[] = [];
  for (const name of guard.columnNames) {
    const value = guard.value(name, entity);
    if (value !== undefined) parts.push(labelledValue(guard, name, value));
  }
  return parts.length > 0 ? ` (${parts.join(', ')})` : '';
}

/** Why an entity has the CPU, for a policy that has no sentence of its own. */
function whyFromShow(guard: Guard, entity: Entity, runQueue: RunQueue): string {
  const { turn, granted, runnable } = runQueue;
  const values = valuesInBrackets(guard, entity);
  if (turn > 0) {
    const used = granted < Infinity ? `${turn} ms of its ${granted} ms slice are used` : `it has run for ${turn} ms`;
    return `${entity.name} keeps the CPU: ${used}${values}.`;
  }
  const runs = `${entity.name} runs${granted > 1 && granted < Infinity ? ` for ${granted} ms` : ''}`;
  const ranking = rankingThatChose(guard, entity, runQueue);
  if (!ranking) return `${runs}: pick chose it${values}.`;
  return `${runs}: ${whyWonAgainst(entity, rivalsOf(entity, runnable, ranking), ranking)}.`;
}

/**
 * The numbers of which the winner's was the lowest, if any are known. If the pick was made by `cpu.lowest`, they are
 * its keys, which go by the name of a column that has the same values. Otherwise they can only be the first column.
 */
function rankingThatChose(guard: Guard, winner: Entity, { runnable }: RunQueue): Ranking | undefined {
  const columns = guard.columnNames.map(
    (name): Ranking => ({
      counter: titleOf(name, guard),
      value(entity) {
        const value = guard.value(name, entity);
        return typeof value === 'number' ? value : Number.NaN;
      },
      tieBreak: TIE_BREAKS.first,
    }),
  );
  const lowest = guard.lowestInPick;
  if (lowest?.winner !== winner) return columns.slice(0, 1).find((column) => isLowest(winner, runnable, column));

  const keys = new Map(lowest.candidates.map((entity, index) => [entity, lowest.keys[index]]));
  const keyOf = (entity: Entity): number => keys.get(entity) ?? Infinity;
  const showsKeys = ({ value }: Ranking): boolean =>
    runnable.every((entity) => compare(value(entity), keyOf(entity)) === 0);
  return columns.find(showsKeys) ?? { counter: KEY, value: keyOf, tieBreak: TIE_BREAKS.first };
}

function rivalsOf(winner: Entity, runnable: readonly Entity[], { value }: Ranking): Rival[] {
  return runnable
    .filter((entity) => entity !== winner)
    .map((entity) => ({ job: entity, value: value(entity), rank: entity.index }));
}

function isLowest(winner: Entity, runnable: readonly Entity[], ranking: Ranking): boolean {
  const own = { value: ranking.value(winner), rank: winner.index };
  const isBeaten = (rival: Rival): boolean => !Number.isNaN(rival.value) && byValue(own, rival) < 0;
  return !Number.isNaN(own.value) && rivalsOf(winner, runnable, ranking).every(isBeaten);
}

/**
 * Finds the new-job problem from the schedule alone: since some newcomers joined, only they have run, and for longer
 * than their weight and a turn each would explain. How long that will last depends on the policy's arithmetic, which
 * cannot be seen from here.
 */
function findMonopolyInSchedule(runQueue: RunQueue): Pick<Monopoly, 'newcomers' | 'starved' | 'ranMs'> | undefined {
  const { running, load, granted } = runQueue;
  // Under a policy that draws random numbers, a long streak is only luck.
  if (!running || runQueue.run.hasDrawn) return undefined;

  // Try each way to split the runnable entities into those that joined earlier and the newcomers after them.
  const byJoinTime = runQueue.runnable.toSorted((a, b) => a.joinedAt - b.joinedAt);
  let earlierRanUntil = 0;
  let earlierWeight = 0;
  for (let split = 1; split < byJoinTime.length; split++) {
    const lastEarlier = byJoinTime[split - 1];
    const firstNewcomer = byJoinTime[split];
    // The running entity has to be one of the newcomers.
    if (firstNewcomer.joinedAt > running.joinedAt) return undefined;
    earlierRanUntil = Math.max(earlierRanUntil, lastEarlier.stats.ranUntil);
    earlierWeight += lastEarlier.weight;
    // The turn that was in progress when the first newcomer joined may still have run to its end.
    const haveEarlierRunSince = earlierRanUntil > firstNewcomer.joinedAt + granted;
    if (firstNewcomer.joinedAt === lastEarlier.joinedAt || haveEarlierRunSince) continue;

    const newcomers = byJoinTime.slice(split);
    const ranMs = cpuTimeSinceJoining(newcomers);
    // By weight, the newcomers are due this many ms for each turn that the earlier entities get.
    const dueMs = (granted * (load - earlierWeight)) / earlierWeight;
    const isMonopoly = ranMs > dueMs + (newcomers.length + 1) * granted;
    return isMonopoly ? { newcomers, starved: byJoinTime.slice(0, Math.min(3, split)), ranMs } : undefined;
  }
  return undefined;
}
