import { characters, cut, width } from './width.ts';

/** Breaks unstyled text into lines at spaces. Past `most` lines, the last one is cut short. */
export function wrap(text: string, columns: number, most?: number, firstColumns?: number): string[] {
  return wrapWords(text.split(' '), columns, most, firstColumns);
}

export function wrapWords(
  words: readonly string[],
  columns: number,
  most = Infinity,
  firstColumns = columns,
): string[] {
  const lines: string[] = [];
  let line = '';
  const room = (): number => (lines.length === 0 ? firstColumns : columns);
  const add = (piece: string, gap: string): void => {
    if (line !== '' && width(line + gap + piece) > room() && lines.length + 1 < most) {
      lines.push(line);
      line = piece;
    } else line += line === '' ? piece : gap + piece;
  };
  for (const word of words) {
    // Chinese and Japanese have no spaces to break at.
    const pieces = width(word) > Math.min(columns, room()) ? characters(word) : [word];
    for (const [index, piece] of pieces.entries()) add(piece, index === 0 ? ' ' : '');
  }
  return most < 1 ? [] : [...lines, cut(line, room())];
}
