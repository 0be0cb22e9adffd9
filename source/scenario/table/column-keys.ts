// Decides which key of a job each column of a table gives. Where that is in doubt, nothing is guessed: an error asks
// the user, and offers each likely answer as a `--columns` flag that is ready to copy.
import { InputError, LineError, unknownWordMessage } from '../../text/input-error.ts';
import { quoted } from '../../text/printable.ts';
import { listInWords, plural } from '../../text/words.ts';
import { JOB_SCHEMA } from '../schema.ts';
import { givenTwiceMessage } from '../spec.ts';
import { type InputRow, type InputTable, isBlank, startsWithNumber } from './input-table.ts';
import {
  type ColumnKeys,
  guessMeaning,
  type HeadingMeaning,
  type JobKey,
  keyOfHeading,
  meaningOfHeading,
  nameColumnOf,
} from './known-headings.ts';

/** What each column's heading means, or undefined if the heading is unknown or the column is empty. */
type Meanings = readonly (HeadingMeaning | undefined)[];
/** Returns a column's heading, in quotes. */
type TitleOf = (column: number) => string;

const JOB_KEYS = Object.keys(JOB_SCHEMA.shape) as JobKey[];
/** An error with this path tells its catcher that `--columns` is the remedy. */
const COLUMNS_PATH = ['columns'];

/** Reads the text of `--columns`, such as `name,arrive,-,work`. */
export function keysFromFlag(text: string, { headings, rows }: InputTable): ColumnKeys {
  const { cells, line } = headings ?? rows[0];
  const words = text.trim().split(/\s*[,;]\s*|\s+/);
  const keys = words.map((word) => {
    const key = JOB_KEYS.find((each) => each === word.toLowerCase()) ?? keyOfHeading(word);
    if (key || word === '-') return key;
    throw new InputError(`--columns: ${unknownWordMessage('column', word, [...JOB_KEYS, '-'])}`, COLUMNS_PATH);
  });
  const repeated = keys.find((_, column) => repeatsEarlierKey(keys, column));
  if (repeated) throw new InputError(`--columns: ${givenTwiceMessage(repeated)}`, COLUMNS_PATH);
  if (keys.length === cells.length) return keys;
  const counts = `--columns names ${plural(keys.length, 'column')}, and the table has ${cells.length}`;
  throw new LineError(`${counts}. Name each in its order, with - for one to skip.`, line, COLUMNS_PATH);
}

/** The table must have at least one job. */
export function keysFromHeadings({ headings, rows }: InputTable): ColumnKeys {
  const askUser = (question: string): LineError => new LineError(question, (headings ?? rows[0]).line, COLUMNS_PATH);
  const remedy = `Say what the columns are, in their order, as in ${flagFor(commonestKeys(rows[0]))}.`;
  if (!headings) throw askUser(`this table has no headings that are known. ${remedy}`);
  if (isTransposed(rows))
    throw new LineError('the jobs run across this table. Turn it, so that each job has a row.', headings.line);

  const hasNumbers = (column: number): boolean => rows.some(({ cells }) => startsWithNumber(cells[column]));
  const meanings = headings.cells.map((heading, column) => {
    if (rows.every(({ cells }) => isBlank(cells[column]))) return undefined;
    return meaningOfHeading(heading) ?? (hasNumbers(column) ? guessMeaning(heading) : undefined);
  });
  const keys = certainKeys(meanings, headings);
  const titleOf: TitleOf = (column) => quoted(headings.cells[column]);

  const question =
    askAboutUnsupported(meanings, keys, titleOf) ??
    askAboutRepeated(keys, titleOf) ??
    askAboutAmbiguous(meanings, keys, titleOf, rows);
  if (question) throw askUser(question);

  // A table in another language may share a word or two with English. To skip its other columns would give wrong jobs.
  const unknownColumns = [...meanings.keys()].filter((column) => !meanings[column] && hasNumbers(column));
  const knownCount = keys.filter((key) => key !== undefined && key !== 'name').length;
  if (!keys.includes('work') && unknownColumns.length > knownCount)
    throw askUser(
      `no column is known by the name ${listInWords(unknownColumns.slice(0, 3).map(titleOf), 'or')}. ${remedy}`,
    );
  return keys;
}

/** Whether the headings run down the first column, so that each job is a column. */
function isTransposed(rows: readonly InputRow[]): boolean {
  const startsWithHeading = ({ cells }: InputRow): boolean => {
    const key = keyOfHeading(cells[0]);
    return key !== undefined && key !== 'name';
  };
  return rows.length > 1 && rows.every(startsWithHeading);
}

/** The keys of the columns that are not in doubt. Of several that name the job, only the best ranked is kept. */
function certainKeys(meanings: Meanings, headings: InputRow): ColumnKeys {
  const nameColumn = nameColumnOf(headings.cells.map((heading, column) => (meanings[column] ? heading : '')));
  return meanings.map((meaning, column) =>
    meaning?.kind === 'key' && (meaning.key !== 'name' || column === nameColumn) ? meaning.key : undefined,
  );
}

/** Offers to run without the first unsupported column, and names the other columns that the offer would skip. */
function askAboutUnsupported(meanings: Meanings, keys: ColumnKeys, titleOf: TitleOf): string | undefined {
  const column = meanings.findIndex((meaning) => meaning?.kind === 'unsupported');
  const meaning = meanings[column];
  if (meaning?.kind !== 'unsupported') return undefined;
  const offered = keys.map((key, other) => (repeatsEarlierKey(keys, other) ? undefined : key));
  const alsoSkipped = [...meanings.keys()].filter((other) => {
    const kind = meanings[other]?.kind;
    return other !== column && (repeatsEarlierKey(keys, other) || kind === 'ambiguous' || kind === 'unsupported');
  });
  const skipped = listInWords(['it', ...alsoSkipped.map(titleOf)]);
  return `${titleOf(column)} cannot be entered: ${meaning.reason}. To run without ${skipped}, add ${flagFor(offered)}.`;
}

function askAboutRepeated(keys: ColumnKeys, titleOf: TitleOf): string | undefined {
  const second = keys.findIndex((_, column) => repeatsEarlierKey(keys, column));
  if (second < 0) return undefined;
  const first = keys.indexOf(keys[second]);
  const choices = [second, first].map((skipped) => flagFor(keys.with(skipped, undefined)));
  return `${titleOf(first)} and ${titleOf(second)} both mean ${keys[first]}. Choose with ${listInWords(choices, 'or')}.`;
}

/**
 * Asks about the first ambiguous column. A flag has to name every column, so each other ambiguous column is given its
 * only possible key or is skipped, and the question says so. There is no need to ask about a column if other columns
 * already give every job all that it could mean, as a column of tickets does for "Priority".
 */
function askAboutAmbiguous(
  meanings: Meanings,
  keys: ColumnKeys,
  titleOf: TitleOf,
  rows: readonly InputRow[],
): string | undefined {
  const possibleKeys = meanings.map((meaning) => (meaning?.kind === 'ambiguous' ? meaning.keys : []));
  const inDoubt = [...meanings.keys()].filter((column) =>
    possibleKeys[column].some((key) => !isGivenToEveryJob(key, keys, rows)),
  );
  if (inDoubt.length === 0) return undefined;
  const [asked, ...others] = inDoubt;
  const offered = [...keys];
  for (const column of others) {
    const [key] = possibleKeys[column];
    const isFree = !offered.includes(key) && !possibleKeys[asked].includes(key);
    if (possibleKeys[column].length === 1 && isFree) offered[column] = key;
  }
  const freeKeys = possibleKeys[asked].filter((key) => !offered.includes(key));
  if (freeKeys.length === 0)
    return `${titleOf(asked)} may mean ${possibleKeys[asked][0]} too. Rename it, or skip it with ${flagFor(offered)}.`;

  const answers = listInWords([...freeKeys, freeKeys.length > 1 ? 'neither' : 'something else'], 'or');
  const choices = [...freeKeys, undefined].map((key) => flagFor(offered.with(asked, key)));
  const question = `${titleOf(asked)} may mean ${answers}. Say which with ${listInWords(choices, 'or')}.`;
  const assumptions = others.map((column) =>
    offered[column] ? `take ${titleOf(column)} as ${offered[column]}` : `skip ${titleOf(column)}`,
  );
  return assumptions.length > 0 ? `${question} These ${listInWords(assumptions)}.` : question;
}

/** Tickets and nice both set the weight, so either counts as the other. */
function isGivenToEveryJob(key: JobKey, keys: ColumnKeys, rows: readonly InputRow[]): boolean {
  const equivalents: ColumnKeys = key === 'tickets' || key === 'nice' ? ['tickets', 'nice'] : [key];
  return rows.every(({ cells }) => keys.some((each, column) => equivalents.includes(each) && !isBlank(cells[column])));
}

function repeatsEarlierKey(keys: ColumnKeys, column: number): boolean {
  return keys[column] !== undefined && keys.indexOf(keys[column]) < column;
}

/** The keys in the order that most exercises use, for as many columns as the row has. They serve as an example. */
function commonestKeys({ cells }: InputRow): ColumnKeys {
  const hasName = cells.length > 3 || !startsWithNumber(cells[0]);
  const numberCount = hasName ? cells.length - 1 : cells.length;
  const numberKeys: JobKey[] = numberCount === 1 ? ['work'] : ['arrive', 'work', 'tickets'];
  const keys: JobKey[] = hasName ? ['name', ...numberKeys] : numberKeys;
  return cells.map((_, column) => keys[column]);
}

function flagFor(keys: ColumnKeys): string {
  return `"--columns ${keys.map((key) => key ?? '-').join()}"`;
}
