import type { Note } from '../../scenario/scenario.ts';
import type { Line } from './scene.ts';

const NUMBER = /((?<![\w.])-?\d+(?:[.,]\d+)*)/;

const amountOf = (number: string): number => Number(number.replaceAll(',', ''));

/** What the notes on screen point at. Each mark is a place: `time`, `why`, `plot`, a column, or `JOB.column`. */
export class Citations {
  private readonly marks: readonly string[];
  private readonly numbers: ReadonlySet<number>;

  constructor(notes: readonly Note[]) {
    this.marks = notes.flatMap(({ mark = [] }) => mark);
    const marked = notes.filter(({ mark }) => mark?.length);
    this.numbers = new Set(
      marked.flatMap(({ text }) =>
        text
          .split(NUMBER)
          .filter((_, index) => index % 2 === 1)
          .map(amountOf),
      ),
    );
  }

  /** The marks that point at nothing, given the columns and the jobs that there are. */
  strays(columns: readonly string[], jobs: readonly { readonly name: string }[]): string[] {
    const isCell = (mark: string): boolean =>
      columns.some((column) => mark.endsWith(`.${column}`) && jobs.some(({ name }) => mark === `${name}.${column}`));
    return this.marks.filter((mark) => !['time', 'why', 'plot', ...columns].includes(mark) && !isCell(mark));
  }

  has(place: string): boolean {
    return this.marks.includes(place);
  }

  hasCell(job: string, column: string): boolean {
    return this.has(column) || this.has(`${job}.${column}`);
  }

  hasColumn(column: string): boolean {
    return this.marks.some((mark) => mark === column || mark.endsWith(`.${column}`));
  }

  /** The names of the jobs that are pointed at. */
  get jobs(): string[] {
    return this.marks.flatMap((mark) => /^(.+)\./.exec(mark)?.[1] ?? []);
  }

  /** Lines in which the notes' numbers stand out. In an argument, that is only the last of each: its result. */
  highlight(lines: readonly Line[], isArgument = false): Line[] {
    const parts = lines.map((line) =>
      line.flatMap((span) =>
        span.text
          .split(NUMBER)
          .map((text, index) => ({ ...span, text, amount: index % 2 === 1 ? amountOf(text) : undefined })),
      ),
    );
    const cited = parts.flat().filter(({ amount }) => amount !== undefined && this.numbers.has(amount));
    const marked = new Set(isArgument ? new Map(cited.map((part) => [part.amount, part])).values() : cited);
    return parts.map((line) => line.map((part) => ({ text: part.text, tone: marked.has(part) ? 'cited' : part.tone })));
  }
}
