// Which key of a job each column is. Where that is in doubt, the user is asked.
import { InputError, LineProblem, unknown } from '../../text/input-error.ts';
import { quoted } from '../../text/printable.ts';
import { plural, series } from '../../text/words.ts';
import { JOB } from '../schema.ts';
import { twice } from '../spec.ts';
import { type Key, keyOf, type Meaning, meaningOf, resemblance } from './headings.ts';
import { isBlank, isNumber, type Row, type Sheet } from './types.ts';

/** Undefined for a column that is skipped. */
export type Columns = readonly (Key | undefined)[];

type Meanings = readonly (Meaning | undefined)[];
type Title = (column: number) => string;

const KEYS = Object.keys(JOB.shape) as Key[];
/** The path of a mistake that `--columns` would mend. */
const COLUMNS = ['columns'];

const flagFor = (columns: Columns): string => `"--columns ${columns.map((key) => key ?? '-').join()}"`;

/** Reads `name,arrive,-,work`. */
export function givenColumns(text: string, { headings, rows }: Sheet): Columns {
  const { cells, line } = headings ?? rows[0];
  const columns = text
    .trim()
    .split(/\s*[,;]\s*|\s+/)
    .map((word) => {
      const key = KEYS.find((each) => each === word.toLowerCase()) ?? keyOf(word);
      if (key || word === '-') return key;
      throw new InputError(`--columns: ${unknown('column', word, [...KEYS, '-'])}`, COLUMNS);
    });
  const repeated = columns.find((key, index) => key && columns.indexOf(key) < index);
  if (repeated) throw new InputError(`--columns: ${twice(repeated)}`, COLUMNS);
  if (columns.length === cells.length) return columns;
  const counts = `--columns names ${plural(columns.length, 'column')}, and the table has ${cells.length}`;
  throw new LineProblem(`${counts}. Name each in its order, with - for one to skip.`, line, COLUMNS);
}

export function headedColumns({ headings, rows }: Sheet): Columns {
  const ask = (message: string): never => {
    throw new LineProblem(message, (headings ?? rows[0]).line, COLUMNS);
  };
  const inOrder = `Say what the columns are, in their order, as in ${flagFor(example(rows[0]))}.`;
  if (!headings) return ask(`this table has no headings that are known. ${inOrder}`);
  if (rows.length > 1 && rows.every(({ cells }) => ![undefined, 'name'].includes(keyOf(cells[0]))))
    throw new LineProblem('the jobs run across this table. Turn it, so that each job has a row.', headings.line);

  const some = (column: number, test: (cell: string) => boolean): boolean =>
    rows.some(({ cells }) => test(cells[column]));
  const meanings = headings.cells.map((heading, column) => {
    if (!some(column, (cell) => !isBlank(cell))) return undefined;
    return meaningOf(heading) ?? (some(column, isNumber) ? resemblance(heading) : undefined);
  });
  const columns = sureColumns(meanings);
  const title = (column: number): string => quoted(headings.cells[column]);

  const open = [...meanings.keys()].filter((column) => isOpen(meanings[column], columns, rows));
  const question =
    onUnmodelled(meanings, columns, title) ?? onTwins(columns, title) ?? onDoubts(open, meanings, columns, title);
  if (question) ask(question);

  // A table in another language may share a word or two, and skipping the rest would leave the wrong jobs.
  const strangers = [...meanings.keys()].filter((column) => !meanings[column] && some(column, isNumber));
  const understood = columns.filter((key) => key && key !== 'name');
  if (!columns.includes('work') && strangers.length > understood.length)
    ask(`no column is known by the name ${series(strangers.slice(0, 3).map(title), 'or')}. ${inOrder}`);
  return columns;
}

function onUnmodelled(meanings: Meanings, columns: Columns, title: Title): string | undefined {
  const column = meanings.findIndex((meaning) => meaning?.kind === 'unmodelled');
  const meaning = meanings[column];
  if (meaning?.kind !== 'unmodelled') return undefined;
  const once = columns.map((key, index) => (columns.indexOf(key) === index ? key : undefined));
  const others = [...meanings.keys()].filter(
    (other) =>
      other !== column &&
      !once[other] &&
      (columns[other] || ['doubtful', 'unmodelled'].includes(meanings[other]?.kind ?? '')),
  );
  return `${title(column)} cannot be entered: ${meaning.because}. To run without ${series(['it', ...others.map(title)])}, add ${flagFor(once)}.`;
}

function onTwins(columns: Columns, title: Title): string | undefined {
  const second = columns.findIndex((key, column) => key && columns.indexOf(key) < column);
  if (second < 0) return undefined;
  const first = columns.indexOf(columns[second]);
  const choices = [second, first].map((column) => flagFor(columns.with(column, undefined)));
  return `${title(first)} and ${title(second)} both mean ${columns[first]}. Choose with ${series(choices, 'or')}.`;
}

/** Each choice has to name every column, so the others in doubt get their likeliest meaning, and that is said. */
function onDoubts(
  [open, ...others]: readonly number[],
  meanings: Meanings,
  known: Columns,
  title: Title,
): string | undefined {
  const keysOf = (column: number): readonly Key[] => {
    const meaning = meanings[column];
    return meaning?.kind === 'doubtful' ? meaning.keys : [];
  };
  if (open === undefined) return undefined;
  const columns = [...known];
  for (const column of others) {
    const [key, another] = keysOf(column);
    if (!another && !columns.includes(key) && !keysOf(open).includes(key)) columns[column] = key;
  }
  const keys = keysOf(open).filter((key) => !columns.includes(key));
  if (keys.length === 0)
    return `${title(open)} may mean ${keysOf(open)[0]} too. Rename it, or skip it with ${flagFor(columns)}.`;
  const choices = [...keys, undefined].map((key) => flagFor(columns.with(open, key)));
  const taken = others.map((column) =>
    columns[column] ? `take ${title(column)} as ${columns[column]}` : `skip ${title(column)}`,
  );
  const meant = series([...keys, keys.length > 1 ? 'neither' : 'something else'], 'or');
  return `${title(open)} may mean ${meant}. Say which with ${series(choices, 'or')}.${taken.length > 0 ? ` These ${series(taken)}.` : ''}`;
}

/** Of several columns of names, such as an ID and a name, only the best is kept. */
function sureColumns(meanings: Meanings): Columns {
  const ranks = meanings.map((meaning) => (meaning?.kind === 'key' ? (meaning.rank ?? Infinity) : Infinity));
  const name = ranks.indexOf(Math.min(...ranks));
  return meanings.map((meaning, column) =>
    meaning?.kind === 'key' && (meaning.key !== 'name' || column === name) ? meaning.key : undefined,
  );
}

/** Whether a column is in doubt, and no other has settled it by giving every job what it could mean. */
function isOpen(meaning: Meaning | undefined, columns: Columns, rows: readonly Row[]): boolean {
  const isGiven = (key: Key): boolean => {
    const keys = key === 'tickets' || key === 'nice' ? ['tickets', 'nice'] : [key];
    return rows.every(({ cells }) =>
      columns.some((each, column) => each && keys.includes(each) && !isBlank(cells[column])),
    );
  };
  return meaning?.kind === 'doubtful' && !meaning.keys.every(isGiven);
}

/** The commonest order, for as many columns as the row has. */
function example({ cells }: Row): Columns {
  const hasName = cells.length > 3 || !isNumber(cells[0]);
  const numbers: Key[] = cells.length - Number(hasName) === 1 ? ['work'] : ['arrive', 'work', 'tickets'];
  const keys = hasName ? ['name' as const, ...numbers] : numbers;
  return cells.map((_, column) => keys[column]);
}
