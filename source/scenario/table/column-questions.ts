// The questions that a user is asked when a table's columns are in doubt. Each offers the answers that fit the rows, as
// `--columns` flags that are ready to copy. A function returns undefined if the table gives it nothing to ask.
import { listInWords } from '../../text/words.ts';
import { type InputRow, type InputTable, isBlank, titleOf } from './input-table.ts';
import { type ColumnKey, type ColumnKeys, type HeadingMeaning, PRIORITY } from './known-headings.ts';
import { likelyKeys } from './likely-keys.ts';
import { offerColumns, remedyOrMistake } from './offer-columns.ts';
import { offerAsRank, type PolicyNeeds } from './priority-column.ts';

/** What each column's heading means, or undefined if the heading is unknown or the column is empty. */
export type Meanings = readonly (HeadingMeaning | undefined)[];

/** The most flags that are offered for a table whose headings say nothing. */
const MAX_GUESSES = 3;

/** Offers the likeliest keys that fit the rows, for the columns in `unknownColumns`. */
export function askWhatColumnsAre(
  table: InputTable,
  known: ColumnKeys,
  unknownColumns: number[],
  needs: PolicyNeeds,
): string {
  const choices = likelyKeys(table.rows, known, unknownColumns, needs);
  const { flags, mistakes } = offerColumns(table, choices, MAX_GUESSES);
  const [likeliest, ...others] = flags;
  if (!likeliest) {
    const guess = listInWords(choices[0].filter((key) => key !== undefined));
    return `No usual order of columns fits. If they are ${guess}, ${mistakes.get(choices[0])}`;
  }
  const alternatives = others.length > 0 ? ` The rows also fit ${listInWords(others)}.` : '';
  return `Say what the columns are, in their order, as in ${likeliest}.${alternatives}`;
}

/** Offers to run without the first unsupported column, and names the other columns that the offer would skip. */
export function askAboutUnsupported(table: InputTable, meanings: Meanings, keys: ColumnKeys): string | undefined {
  const column = meanings.findIndex((meaning) => meaning?.kind === 'unsupported');
  const meaning = meanings[column];
  if (meaning?.kind !== 'unsupported') return undefined;
  const alsoSkipped = [...meanings.keys()].filter((other) => {
    const kind = meanings[other]?.kind;
    return other !== column && (repeatsEarlierKey(keys, other) || kind === 'ambiguous' || kind === 'unsupported');
  });
  const skipped = listInWords(['it', ...alsoSkipped.map((other) => titleOf(table, other))]);
  const offer = offerColumns(table, [withoutRepeats(keys)]);
  const remedy = remedyOrMistake(offer, (flag) => `To run without ${skipped}, add ${flag}.`);
  return `${titleOf(table, column)} cannot be entered: ${meaning.reason}. ${remedy}`;
}

/** Asks about the first two columns of one meaning. Any further column that repeats a meaning is skipped. */
export function askAboutRepeated(table: InputTable, keys: ColumnKeys): string | undefined {
  const [second, ...others] = [...keys.keys()].filter((column) => repeatsEarlierKey(keys, column));
  if (second === undefined) return undefined;
  const first = keys.indexOf(keys[second]);
  const choices = [second, first].map((skipped) => withoutRepeats(keys.with(skipped, undefined)));
  const alsoSkipped = listInWords(others.map((column) => titleOf(table, column)));
  const remedy = remedyOrMistake(
    offerColumns(table, choices),
    (flags) => `Choose with ${flags}.${alsoSkipped && ` Either way, that skips ${alsoSkipped}.`}`,
  );
  return `${titleOf(table, first)} and ${titleOf(table, second)} both mean ${keys[first]}. ${remedy}`;
}

/**
 * Asks about the first ambiguous column. A flag has to name every column, so each other ambiguous column is given its
 * only possible key or is skipped, and the question says so. There is no need to ask about a column if other columns
 * already give every job all that it could mean, as a column of tickets does for "Priority".
 */
export function askAboutAmbiguous(table: InputTable, meanings: Meanings, keys: ColumnKeys): string | undefined {
  const possibleKeys = meanings.map((meaning) => (meaning?.kind === 'ambiguous' ? meaning.keys : []));
  const inDoubt = [...meanings.keys()].filter((column) =>
    possibleKeys[column].some((key) => !isGivenToEveryJob(key, keys, table.rows)),
  );
  if (inDoubt.length === 0) return undefined;
  const [asked, ...others] = inDoubt;
  const title = titleOf(table, asked);
  const offered = [...keys];
  for (const column of others) {
    const [key] = possibleKeys[column];
    const isFree = !offered.includes(key) && !possibleKeys[asked].includes(key);
    if (possibleKeys[column].length === 1 && isFree) offered[column] = key;
  }
  const freeKeys = possibleKeys[asked].filter((key) => !offered.includes(key));
  const choices = [...freeKeys, undefined].map((key) => offered.with(asked, key));
  const offer = offerColumns(table, choices);
  if (freeKeys.length === 0) {
    const remedy = remedyOrMistake(offer, (flag) => `Rename it, or skip it with ${flag}.`);
    return `${title} may mean ${possibleKeys[asked][0]} too. ${remedy}`;
  }

  const answers = listInWords([...freeKeys, freeKeys.length > 1 ? 'neither' : 'something else'], 'or');
  const assumptions = others.map((column) =>
    offered[column] ? `take ${titleOf(table, column)} as ${offered[column]}` : `skip ${titleOf(table, column)}`,
  );
  const remedy = remedyOrMistake(offer, (flags) =>
    [
      `Say which with ${flags}.`,
      ...(assumptions.length > 0 ? [`These ${listInWords(assumptions)}.`] : []),
      ...(meanings[asked] === PRIORITY ? offerAsRank(table, offered, asked) : []),
      ...[...offer.mistakes].map(([choice, mistake]) => `If it is ${choice[asked] ?? 'skipped'}, ${mistake}`),
    ].join(' '),
  );
  return `${title} may mean ${answers}. ${remedy}`;
}

/** Tickets and nice both set the weight, so either counts as the other. */
function isGivenToEveryJob(key: ColumnKey, keys: ColumnKeys, rows: readonly InputRow[]): boolean {
  const equivalents: ColumnKeys = key === 'tickets' || key === 'nice' ? ['tickets', 'nice'] : [key];
  return rows.every(({ cells }) => keys.some((each, column) => equivalents.includes(each) && !isBlank(cells[column])));
}

export function repeatsEarlierKey(keys: ColumnKeys, column: number): boolean {
  return keys[column] !== undefined && keys.indexOf(keys[column]) < column;
}

function withoutRepeats(keys: ColumnKeys): ColumnKeys {
  return keys.map((key, column) => (repeatsEarlierKey(keys, column) ? undefined : key));
}
