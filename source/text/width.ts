// Measures, truncates and pads text by the columns that it takes in a terminal. That is not its `length`: a colour code
// takes no column, and a Chinese character takes two.
import stringWidth from 'string-width';

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the colour codes themselves
const STYLE_CODE = /(\x1b\[[\d;]*m)/g;
/** Matches any character other than ASCII and the symbols that we draw with. */
const NOT_SIMPLE = /[^ -~·×←-↓─-▶▼◀●…≈◆]/;

/** The same few names are measured in every frame, so their widths are cached. */
const widthCache = new Map<string, number>();
const MAX_CACHED_WIDTHS = 500;

/** It is slow to make, so it is made only when first needed. */
let segmenter: Intl.Segmenter | undefined;

/** Whether unstyled text has only ASCII and our own symbols, so that its width is its `length`. */
export function isSimpleText(text: string): boolean {
  return !NOT_SIMPLE.test(text);
}

/** The text without its colour codes. */
export function stripStyles(text: string): string {
  return text.includes('\x1b') ? text.replace(STYLE_CODE, '') : text;
}

/** The columns that text takes: 2 for "ab", and 4 for "容器". Unicode's rules are slow, so simple text skips them. */
export function displayWidth(text: string): number {
  const visible = stripStyles(text);
  if (isSimpleText(visible)) return visible.length;
  const cached = widthCache.get(visible);
  if (cached !== undefined) return cached;
  const parts = characters(visible);
  const columns = parts.length > 1 ? parts.reduce((sum, part) => sum + displayWidth(part), 0) : stringWidth(visible);
  if (widthCache.size >= MAX_CACHED_WIDTHS) widthCache.clear();
  widthCache.set(visible, columns);
  return columns;
}

/** Splits unstyled text into what a reader sees as characters. A letter with its accent is one, and so is a flag. */
export function characters(text: string): string[] {
  if (isSimpleText(text)) return text.split('');
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

/** Splits styled text so that the even items are text and the odd ones are colour codes. */
export function splitStyles(text: string): string[] {
  return text.split(STYLE_CODE);
}

/**
 * Shortens text, styled or not, to at most `columns`, and ends it with `ellipsis` if anything was lost: "scheduler" in
 * 6 columns is "sched…". All the colour codes are kept, so every style that starts also ends.
 *
 * Ink's cli-truncate cannot do this job, because it keeps a wide character that only half fits. In 2 columns it makes
 * "容g" into "容…", which takes 3.
 */
export function truncate(text: string, columns: number, ellipsis = '…'): string {
  if (displayWidth(text) <= columns) return text;
  if (columns < ellipsis.length) return '';
  let room = columns - ellipsis.length;
  let isFull = false;
  let kept = '';
  for (const [index, part] of splitStyles(text).entries()) {
    const isStyleCode = index % 2 === 1;
    if (isStyleCode) kept += part;
    if (isStyleCode || isFull) continue;
    for (const character of characters(part)) {
      room -= displayWidth(character);
      isFull = room < 0;
      kept += isFull ? ellipsis : character;
      if (isFull) break;
    }
  }
  return kept;
}

export function spaces(count: number): string {
  return ' '.repeat(Math.max(0, count));
}

export function padEnd(text: string, columns: number): string {
  return text + spaces(columns - displayWidth(text));
}

export function padStart(text: string, columns: number): string {
  return spaces(columns - displayWidth(text)) + text;
}

/** The width of the widest text, or 0 if there is none. */
export function widest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, displayWidth(text)), 0);
}
