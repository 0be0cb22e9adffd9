import { characters, cut, width } from './width.ts';

/** Breaks unstyled text into lines at spaces. Past `most` lines, the last one is cut short. */
export function wrap(text: string, columns: number, most?: number): string[] {
  return wrapWords(text.split(' '), columns, most);
}

export function wrapWords(words: readonly string[], columns: number, most = Infinity): string[] {
  const lines: string[] = [];
  let line = '';
  const add = (piece: string, gap: string): void => {
    if (line !== '' && width(line + gap + piece) > columns && lines.length + 1 < most) {
      lines.push(line);
      line = piece;
    } else line += line === '' ? piece : gap + piece;
  };
  for (const word of words) {
    // Chinese and Japanese have no spaces to break at.
    const pieces = width(word) > columns ? characters(word) : [word];
    for (const [index, piece] of pieces.entries()) add(piece, index === 0 ? ' ' : '');
  }
  return most < 1 ? [] : [...lines, cut(line, columns)];
}
