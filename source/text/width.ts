import stringWidth from 'string-width';

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the colour codes themselves
const STYLE = /(\x1b\[[\d;]*m)/g;
/** Anything but ASCII and the symbols that we draw with, all of which take one column. */
const UNUSUAL = /[^ -~·×←-↓─-▶▼◀●…≈◆]/;

/** The same few names are measured in every frame. */
const MEASURED_TEXTS = 500;
const measured = new Map<string, number>();

let segmenter: Intl.Segmenter | undefined;

/** Whether unstyled text has only characters that take one column each, in any terminal. */
export function isUsual(text: string): boolean {
  return !UNUSUAL.test(text);
}

export function plain(text: string): string {
  return text.includes('\x1b') ? text.replace(STYLE, '') : text;
}

/** The columns that text takes in a terminal. Measuring by Unicode's rules is slow, so it is done only when needed. */
export function width(text: string): number {
  const visible = plain(text);
  if (isUsual(visible)) return visible.length;
  const known = measured.get(visible);
  if (known !== undefined) return known;
  const parts = characters(visible);
  const columns = parts.length > 1 ? parts.reduce((sum, part) => sum + width(part), 0) : stringWidth(visible);
  if (measured.size >= MEASURED_TEXTS) measured.clear();
  measured.set(visible, columns);
  return columns;
}

/** Splits unstyled text into what a reader sees as characters. */
export function characters(text: string): string[] {
  if (isUsual(text)) return text.split('');
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

/** Splits styled text so that the even items are text and the odd ones are colour codes. */
export function splitStyles(text: string): string[] {
  return text.split(STYLE);
}

/** Cuts text, styled or not, to at most `columns`, ending it with `mark` if anything was lost. */
export function cut(text: string, columns: number, mark = '…'): string {
  if (width(text) <= columns) return text;
  if (columns < mark.length) return '';
  let room = columns - mark.length;
  let isCut = false;
  const keep = (part: string): string => {
    let kept = '';
    for (const character of characters(part)) {
      room -= width(character);
      isCut = room < 0;
      if (isCut) return kept + mark;
      kept += character;
    }
    return kept;
  };
  return splitStyles(text)
    .map((part, index) => (index % 2 === 1 ? part : isCut ? '' : keep(part)))
    .join('');
}

/** As `cut`, but it keeps the number at the end of a name, which is what tells numbered jobs apart. */
export function cutName(name: string, columns: number, mark = '…'): string {
  const [number] = /\d*$/.exec(name) ?? [''];
  if (number === '' || width(name) <= columns || number.length + mark.length > columns) return cut(name, columns, mark);
  return cut(name.slice(0, -number.length), columns - number.length, mark) + number;
}

export function spaces(count: number): string {
  return ' '.repeat(Math.max(0, count));
}

export function padEnd(text: string, columns: number): string {
  return text + spaces(columns - width(text));
}

export function padStart(text: string, columns: number): string {
  return spaces(columns - width(text)) + text;
}

export function widest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, width(text)), 0);
}
