import { characters, displayWidth, truncate } from './width.ts';

/** The width to which a report wraps its prose, so that it fits a terminal of 80 columns. */
export const PAGE_WIDTH = 79;

/**
 * Breaks unstyled text into lines at spaces. If it needs more than `maxLines`, the last line is truncated. The default
 * is no limit.
 *
 * Ink's wrap-ansi cannot do this job: it breaks a long word by code points, which tears a joined emoji such as a
 * family apart, and it lets "gกำｶﾞ", which takes 5 columns, stand on a line of 3. It is also 50 times slower.
 */
export function wrap(text: string, columns: number, maxLines?: number): string[] {
  return wrapWords(text.split(' '), columns, maxLines);
}

/** As `wrap`, for text that is already split. A word may contain spaces, and is broken only if no line can hold it. */
export function wrapWords(words: readonly string[], columns: number, maxLines = Infinity): string[] {
  if (maxLines < 1) return [];
  const lines: string[] = [];
  let line = '';
  const append = (piece: string, separator: string): void => {
    if (line === '') {
      line = piece;
    } else if (displayWidth(line + separator + piece) > columns && lines.length + 1 < maxLines) {
      lines.push(line);
      line = piece;
    } else {
      line += separator + piece;
    }
  };
  for (const word of words) {
    // Chinese and Japanese have no spaces to break at, so a long word may break after any character.
    const pieces = displayWidth(word) > columns ? characters(word) : [word];
    for (const [index, piece] of pieces.entries()) append(piece, index === 0 ? ' ' : '');
  }
  return [...lines, truncate(line, columns)];
}
