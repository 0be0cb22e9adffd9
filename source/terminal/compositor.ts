import { cut, spaces, width } from '../text/width.ts';

/**
 * Stands in for Ink's Output class, which rebuilds every frame cell by cell and took two thirds of a frame's time.
 * Our panels never overlap, so a line is just its pieces side by side.
 */
export default class Compositor {
  private readonly lines: { readonly x: number; readonly text: string }[][];

  constructor({ height }: { height: number }) {
    this.lines = Array.from({ length: height }, () => []);
  }

  write(x: number, y: number, text: string): void {
    text.split('\n').forEach((line, row) => {
      this.lines[y + row]?.push({ x, text: line });
    });
  }

  get(): { output: string; height: number } {
    const lines = this.lines.map((pieces) => {
      let line = '';
      let end = 0;
      for (const { x, text } of pieces.sort((a, b) => a.x - b.x)) {
        line += spaces(x - end) + text;
        end = Math.max(x, end) + width(text);
      }
      return line.trimEnd();
    });
    return { output: lines.join('\n'), height: lines.length };
  }
}

/** Stands in for Ink's wrapping. Panels wrap their own text, and a line that spilled would break their borders. */
export function cutLines(text: string, columns: number): string {
  return text
    .split('\n')
    .map((line) => cut(line, columns))
    .join('\n');
}
