// The numbers in the table of a comparison, and which policy did best by each.

import type { Entity } from '../../../engine/entity.ts';
import { meansOf, worstUnfairness } from '../../../engine/metrics/metrics.ts';
import type { Simulation } from '../../../engine/simulation.ts';
import { footerOf, formatterOf } from '../../../text/column.ts';
import { fixedPoint, withCommas } from '../../../text/numbers.ts';
import { wholeEntity } from '../../../timeline/outline.ts';
import { resultColumns } from '../../../timeline/result-columns.ts';
import { metricColumns, sumOf } from './run-queue-columns.ts';

/** By these metrics, the best policy is the one that comes nearest to the fair share. By a time, it has the least. */
const SHARE_METRICS = ['got', 'cpu', 'owed'];
/** These metrics follow from the jobs' weights, so no policy is best by them. */
const GIVEN_METRICS = ['share', 'fair'];

/** One number under one policy. */
export interface Result {
  readonly text: string;
  readonly isBest: boolean;
}

export interface ComparedMetric {
  readonly title: string;
  /** Whether the numbers are ms. Their text has no unit. */
  readonly isTime: boolean;
  /** For each row of the table, a result for each policy. */
  readonly rows: readonly (readonly Result[])[];
}

/** The same entities in another run, which has entities of its own with the same ids. */
export function inRun(run: Simulation, entities: readonly Entity[]): Entity[] {
  return entities.map(({ id }) => wholeEntity(run, id));
}

/** A row stands for one entity, or for all the hidden entities. Once every job has ended, the last row is the mean. */
export function compareMetric(
  runs: readonly Simulation[],
  title: string,
  entitiesByRow: readonly (readonly Entity[])[],
): ComparedMetric {
  const columns = runs.flatMap((run) => metricColumns(run).filter((column) => column.title === title));
  const rows = entitiesByRow.map((row) => {
    const scored = runs.map((run, index) => {
      const entities = inRun(run, row);
      if (entities.every(({ state }) => state === 'pending')) return { text: '-', score: NaN };
      const value = columns[index].valueOfSeveral?.(entities);
      const owed = sumOf(entities, (entity) => run.accounting.owed(entity, run.now));
      const score = SHARE_METRICS.includes(title) ? Math.abs(owed) : Number(value);
      return { text: formatterOf(columns[index])(value), score: GIVEN_METRICS.includes(title) ? NaN : score };
    });
    return markBest(scored);
  });
  if (runs.every(({ allExited }) => allExited)) rows.push(compareMeans(runs, title));
  return { title, isTime: columns[0].unit === 'ms', rows };
}

/** The numbers that are about a whole run. The mean response is among them, because it has no column. */
export function compareTotals(runs: readonly Simulation[]): { name: string; results: Result[] }[] {
  const inMs = (results: readonly Result[]): Result[] =>
    results.map((each) => ({ ...each, text: withUnit(each.text) }));
  const switches = runs.map(({ accounting }) => ({
    text: withCommas(accounting.switches),
    score: accounting.switches,
  }));
  const unfairness = runs.map(worstUnfairness).map((ms) => ({ text: fixedPoint(ms), score: ms }));
  return [
    ...(runs.every(({ allExited }) => allExited)
      ? [{ name: 'mean resp.', results: inMs(compareMeans(runs, 'response')) }]
      : []),
    { name: 'switches', results: markBest(switches) },
    { name: 'unfairness', results: inMs(markBest(unfairness)) },
  ];
}

/** "14 ms". A cell that is empty, or only a dash, gets no unit. */
export function withUnit(text: string): string {
  return text.replace(/\d$/, '$& ms');
}

/** The means that an exercise asks for. Other metrics have none. */
function compareMeans(runs: readonly Simulation[], title: string): Result[] {
  const texts = runs.map((run) => {
    const column = resultColumns(meansOf(run)).find((each) => each.title === title);
    return (column && footerOf(column)) ?? '';
  });
  return markBest(texts.map((text) => ({ text, score: Number.parseFloat(text) })));
}

/** The lowest score is the best, and so is any number that reads the same. If all read the same, none is marked. */
function markBest(scored: readonly { text: string; score: number }[]): Result[] {
  const lowest = Math.min(...scored.map(({ score }) => score).filter((score) => !Number.isNaN(score)));
  const bestTexts = scored.filter(({ score }) => score === lowest).map(({ text }) => text);
  const allAreBest = scored.every(({ text }) => bestTexts.includes(text));
  return scored.map(({ text }) => ({ text, isBest: !allAreBest && bestTexts.includes(text) }));
}
