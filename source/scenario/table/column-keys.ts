// Decides which key each column of a table gives. Where that is in doubt, nothing is guessed: an error asks
// the user one of the questions in column-questions.ts.
import { InputError, LineError, unknownWordMessage } from '../../text/input-error.ts';
import { listInWords, plural } from '../../text/words.ts';
import { JOB_SCHEMA } from '../schema.ts';
import { givenTwiceMessage } from '../spec.ts';
import {
  askAboutAmbiguous,
  askAboutRepeated,
  askAboutUnsupported,
  askWhatColumnsAre,
  type Meanings,
  repeatsEarlierKey,
} from './column-questions.ts';
import { isNamedByGroup } from './containers.ts';
import { isAffinityHeading, withDependentKeys } from './dependent-columns.ts';
import { type InputRow, type InputTable, isBlank, startsWithNumber, titleOf } from './input-table.ts';
import {
  type ColumnKey,
  type ColumnKeys,
  guessMeaning,
  keyOfHeading,
  meaningForContainer,
  meaningOfHeading,
  nameColumnOf,
  PRIORITY,
} from './known-headings.ts';
import { meaningOfPriority, type PolicyNeeds } from './priority-column.ts';
import { ROW_SCHEMA } from './read-rows.ts';

const JOB_KEYS = Object.keys(JOB_SCHEMA.shape);
const ROW_KEYS = Object.keys(ROW_SCHEMA.shape) as ColumnKey[];
/** An error with this path tells its catcher that `--columns` is the remedy. */
const COLUMNS_PATH = ['columns'];

/** Reads the text of `--columns`, such as `name,arrive,-,work`. */
export function keysFromFlag(text: string, { headings, rows }: InputTable): ColumnKeys {
  const { cells, line } = headings ?? rows[0];
  const words = text.trim().split(/\s*[,;]\s*|\s+/);
  const keys = words.map((word) => {
    const key = ROW_KEYS.find((each) => each === word.toLowerCase()) ?? keyOfHeading(word);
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
export function keysFromHeadings(table: InputTable, needs: PolicyNeeds, cpusFlag?: number): ColumnKeys {
  const { headings, rows } = table;
  const columns = [...rows[0].cells.keys()];
  const askUser = (question: string): LineError => new LineError(question, (headings ?? rows[0]).line, COLUMNS_PATH);
  if (!headings) {
    const noKeys = columns.map(() => undefined);
    throw askUser(`this table has no headings that are known. ${askWhatColumnsAre(table, noKeys, columns, needs)}`);
  }
  if (isTransposed(rows))
    throw new LineError('the jobs run across this table. Turn it, so that each job has a row.', headings.line);

  const hasNumbers = (column: number): boolean => rows.some(({ cells }) => startsWithNumber(cells[column]));
  const isEmpty = (column: number): boolean => rows.every(({ cells }) => isBlank(cells[column]));
  const isOfContainers = isNamedByGroup(
    headings.cells.map((heading, column) => (isEmpty(column) ? undefined : keyOfHeading(heading))),
  );
  const meanings = headings.cells.map((heading, column) => {
    if (isEmpty(column)) return undefined;
    const meaning = (isOfContainers ? meaningForContainer(heading) : undefined) ?? meaningOfHeading(heading);
    if (meaning === PRIORITY) return meaningOfPriority(table, column, needs);
    return meaning ?? (hasNumbers(column) ? guessMeaning(heading) : undefined);
  });
  const keys = withDependentKeys(table, certainKeys(meanings, headings), cpusFlag);

  const question =
    askAboutUnsupported(table, meanings, keys) ??
    askAboutRepeated(table, keys) ??
    askAboutAmbiguous(table, meanings, keys);
  if (question) throw askUser(question);

  // A table in another language may share a word or two with English. To skip its other columns would give wrong jobs.
  const unknownColumns = columns.filter(
    (column) => !meanings[column] && !keys[column] && !isAffinityHeading(headings.cells[column]),
  );
  const unknownTitles = unknownColumns.filter(hasNumbers).map((column) => titleOf(table, column));
  const knownCount = keys.filter((key) => key !== undefined && key !== 'name').length;
  if (keys.includes('work') || unknownTitles.length <= knownCount) return keys;
  const names = listInWords(unknownTitles.slice(0, 3), 'or');
  throw askUser(`no column is known by the name ${names}. ${askWhatColumnsAre(table, keys, unknownColumns, needs)}`);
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
