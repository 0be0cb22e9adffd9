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
  const columns = keysOf(meanings);
  const title = (column: number): string => quoted(headings.cells[column]);

  const second = columns.findIndex((key, column) => key && columns.indexOf(key) < column);
  if (second >= 0) {
    const first = columns.indexOf(columns[second]);
    const choices = [second, first].map((column) => flagFor(columns.with(column, undefined)));
    ask(`${title(first)} and ${title(second)} both mean ${columns[first]}. Choose with ${series(choices, 'or')}.`);
  }

  const [open, ...others] = [...meanings.keys()].filter((column) => isOpen(meanings[column], columns));
  const also = others.length > 0 ? ` That skips ${series(others.map(title))} too.` : '';
  const meaning = meanings[open];
  if (meaning?.kind === 'unmodelled')
    ask(`${title(open)} cannot be entered: ${meaning.because}. To run without it, add ${flagFor(columns)}.${also}`);
  if (meaning?.kind === 'doubtful') {
    const keys = meaning.keys.filter((key) => !columns.includes(key));
    const choices = [...keys, undefined].map((key) => flagFor(columns.with(open, key)));
    const none = keys.length > 1 ? 'neither' : 'something else';
    ask(`${title(open)} may mean ${series([...keys, none], 'or')}. Say which with ${series(choices, 'or')}.${also}`);
  }

  // A table in another language may share a word or two, and skipping the rest would leave the wrong jobs.
  const strangers = [...meanings.keys()].filter((column) => !meanings[column] && some(column, isNumber));
  const understood = columns.filter((key) => key && key !== 'name');
  if (!columns.includes('work') && strangers.length > understood.length)
    ask(`no column is known by the name ${series(strangers.slice(0, 3).map(title), 'or')}. ${inOrder}`);
  return columns;
}

/** Of several columns of names, such as an ID and a name, only the best is kept. */
function keysOf(meanings: readonly (Meaning | undefined)[]): Columns {
  const ranks = meanings.map((meaning) => (meaning?.kind === 'key' ? (meaning.rank ?? Infinity) : Infinity));
  const name = ranks.indexOf(Math.min(...ranks));
  return meanings.map((meaning, column) =>
    meaning?.kind === 'key' && (meaning.key !== 'name' || column === name) ? meaning.key : undefined,
  );
}

/** Whether a column bears on the run, and no other has settled what it could mean. */
function isOpen(meaning: Meaning | undefined, columns: Columns): boolean {
  const hasWeight = columns.includes('tickets') || columns.includes('nice');
  const isGiven = (key: Key): boolean => (key === 'tickets' || key === 'nice' ? hasWeight : columns.includes(key));
  return meaning?.kind === 'unmodelled' || (meaning?.kind === 'doubtful' && !meaning.keys.every(isGiven));
}

/** The commonest order, for as many columns as the row has. */
function example({ cells }: Row): Columns {
  const hasName = cells.length > 3 || !isNumber(cells[0]);
  const numbers: Key[] = cells.length - Number(hasName) === 1 ? ['work'] : ['arrive', 'work', 'tickets'];
  const keys = hasName ? ['name' as const, ...numbers] : numbers;
  return cells.map((_, column) => keys[column]);
}
