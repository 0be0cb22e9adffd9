import type { Note } from '../../scenario/types.ts';
import type { Line, Tone } from './types.ts';

const NUMBER = /((?<![\w.])-?\d+(?:[.,]\d+)*)/;

const amountOf = (number: string): number => Number(number.replaceAll(',', ''));

/** What the notes on screen point at. Each mark is a place: `time`, `why`, `plot`, a column, or `JOB.column`. */
export class Citations {
  private readonly marks: readonly string[];
  private readonly numbers: ReadonlySet<number>;
  private readonly found = new Set<string>();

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

  /** The marks that no panel has asked about, and which so point at nothing. */
  get strays(): string[] {
    return this.marks.filter((mark) => !this.found.has(mark));
  }

  has(place: string): boolean {
    this.found.add(place);
    return this.marks.includes(place);
  }

  hasCell(job: string, column: string): boolean {
    return this.marks.length > 0 && [this.has(column), this.has(`${job}.${column}`)].includes(true);
  }

  hasColumn(column: string): boolean {
    return this.marks.some((mark) => mark === column || mark.endsWith(`.${column}`));
  }

  /** The names of the jobs that are pointed at. */
  get jobs(): string[] {
    return this.marks.flatMap((mark) => /^(.+)\./.exec(mark)?.[1] ?? []);
  }

  /** A text in which the notes' numbers stand out. */
  highlight(text: string, tone?: Tone): Line {
    return text.split(NUMBER).map((part, index) => ({
      text: part,
      tone: index % 2 === 1 && this.numbers.has(amountOf(part)) ? 'cited' : tone,
    }));
  }
}
