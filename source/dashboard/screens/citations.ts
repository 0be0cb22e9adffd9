import type { Entity } from '../../engine/entity.ts';
import type { Note } from '../../scenario/scenario.ts';
import type { Line, Span } from './scene.ts';
import { plain } from './spans.ts';

/** A number that is not part of a name. Splitting a text by this pattern leaves the numbers at the odd indexes. */
const NUMBER = /((?<![\w.])-?\d+(?:[.,]\d+)*)/;

/** The clock, the Why panel and the plot. */
const CITABLE_PARTS = ['time', 'why', 'plot'] as const;

/**
 * What the notes on screen speak of, so that the screen can show and highlight it. A note's `mark` lists its targets.
 * A target is one of `CITABLE_PARTS`, the title of a column, or one cell, written as `JOB.column`.
 */
export class Citations {
  private readonly targets: readonly string[];
  /** The numbers in the text of the notes that have targets. */
  private readonly numbers: ReadonlySet<number>;

  constructor(notes: readonly Note[]) {
    this.targets = notes.flatMap(({ mark = [] }) => mark);
    const parts = notes.filter(({ mark }) => mark?.length).flatMap(({ text }) => splitAtNumbers(plain(text)));
    this.numbers = new Set(parts.map(({ value }) => value).filter((value) => value !== undefined));
  }

  has(part: (typeof CITABLE_PARTS)[number]): boolean {
    return this.targets.includes(part);
  }

  hasCell(name: string, title: string): boolean {
    return this.targets.includes(title) || this.targets.includes(`${name}.${title}`);
  }

  /** Whether the column, or any cell of it, is cited. */
  hasColumn(title: string): boolean {
    return this.targets.some((target) => target === title || target.endsWith(`.${title}`));
  }

  /** The names of the jobs and groups whose cells are cited. */
  get names(): string[] {
    return this.targets.map((target) => /^(.+)\./.exec(target)?.[1]).filter((name) => name !== undefined);
  }

  /** The targets that point at nothing, given the columns and the entities that exist. */
  unknownTargets(titles: readonly string[], entities: readonly Entity[]): string[] {
    const isCell = (target: string): boolean =>
      titles.some(
        (title) => target.endsWith(`.${title}`) && entities.some(({ name }) => target === `${name}.${title}`),
      );
    return this.targets.filter((target) => ![...CITABLE_PARTS, ...titles].includes(target) && !isCell(target));
  }

  /** Highlights the notes' numbers. `last` suits a calculation, where the last mention of a number is the result. */
  highlight(lines: readonly Line[], mentions: 'all' | 'last'): Line[] {
    const splitLines = lines.map((line) => line.flatMap(splitAtNumbers));
    let cited = splitLines.flat().filter(({ value }) => value !== undefined && this.numbers.has(value));
    // A map keeps the last entry that it is given for a key.
    if (mentions === 'last') cited = [...new Map(cited.map((part) => [part.value, part])).values()];
    return splitLines.map((line) =>
      line.map((part) => ({ text: part.text, tone: cited.includes(part) ? 'cited' : part.tone })),
    );
  }
}

/** Makes each number in a span a span of its own, which has the number's `value`. */
function splitAtNumbers(span: Span): (Span & { readonly value: number | undefined })[] {
  return span.text
    .split(NUMBER)
    .map((text, index) => ({ ...span, text, value: index % 2 === 1 ? Number(text.replaceAll(',', '')) : undefined }));
}
