import type { Charset } from '../text/glyphs.ts';
import { isUsual, plain } from '../text/width.ts';
import type { Capabilities } from './capabilities.ts';
import { blankRow, isSameCell, parseRow, type Row } from './cells.ts';
import { marksBlanks, PLAIN, type Style, transition } from './style.ts';

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

// A terminal that knows these marks shows all that is between them at once.
const BEGIN_UPDATE = '\x1b[?2026h';
const END_UPDATE = '\x1b[?2026l';

/** Glyphs whose width terminals disagree about: clusters, marks, emoji, jamo, and what Unicode has yet to assign. */
const DOUBTFUL = /..|[\p{M}\p{Emoji_Presentation}\p{Cn}\u1100-\u11ff\u2630-\u2637\u{10000}-\u{10ffff}]/u;
/** Where our symbols are wide, so are many letters. */
const NOT_ASCII = /[^ -~]/;

/** Turns whole frames into the few bytes that change the screen from one to the next. */
export class Painter {
  charset: Charset;
  private doubtful = DOUBTFUL;
  private shown: { readonly text: string; readonly row: Row; readonly isCertain: boolean }[] = [];
  private output = '';
  private pen: Style = PLAIN;
  private cursor = { x: -1, y: -1 };

  constructor(private readonly capabilities: Capabilities) {
    this.charset = capabilities.charset;
  }

  avoidWideSymbols(): void {
    this.charset = 'ascii';
    this.doubtful = NOT_ASCII;
    this.forget();
  }

  /** Call this when the screen may show something else: after a resize, or a spell in the shell. */
  forget(): void {
    this.shown = [];
  }

  paint(frame: string, { columns, rows }: Size): string {
    const lines = frame.split('\n');
    this.output = '';
    this.cursor = { x: -1, y: -1 };
    for (let y = 0; y < rows; y++) {
      const text = lines[y] ?? '';
      if (this.shown[y]?.text === text) continue;
      const row = parseRow(text, columns, this.charset, this.capabilities.colours);
      const before = this.shown[y]?.row;
      const isCertain = isUsual(plain(text));
      const canPatch = before && ((isCertain && this.shown[y].isCertain) || !this.disturbsDoubtful(before, row));
      if (!canPatch) this.erase(y);
      this.update(y, canPatch ? before : blankRow(columns), row);
      this.shown[y] = { text, row, isCertain };
    }
    this.setPen(PLAIN);
    return this.output && BEGIN_UPDATE + this.output + END_UPDATE;
  }

  private isDoubtful(glyph: string): boolean {
    return !isUsual(glyph) && this.doubtful.test(glyph);
  }

  /** Whether a cell changes that a doubtful glyph may touch. Only erasing is sure to clear what it left there. */
  private disturbsDoubtful(before: Row, after: Row): boolean {
    const disturbs = (glyph: string, x: number): boolean => {
      if (!this.isDoubtful(glyph)) return false;
      // A mark may join the cell before, and each code point may take two cells.
      const end = Math.min(after.glyphs.length, x + 2 * glyph.length + 1);
      for (let near = Math.max(0, x - 1); near < end; near++) if (!isSameCell(before, after, near)) return true;
      return false;
    };
    return before.glyphs.some(disturbs) || after.glyphs.some(disturbs);
  }

  private erase(y: number): void {
    this.moveTo(0, y);
    if (marksBlanks(this.pen)) this.setPen(PLAIN);
    this.output += '\x1b[K';
  }

  private update(y: number, before: Row, after: Row): void {
    const { glyphs, styles } = after;
    glyphs.forEach((glyph, x) => {
      if (glyph === '' || isSameCell(before, after, x)) return;
      this.moveTo(x, y);
      // A plain space looks the same in any colour.
      if (glyph !== ' ' || marksBlanks(this.pen) || marksBlanks(styles[x])) this.setPen(styles[x]);
      const isWide = glyphs[x + 1] === '';
      const isDoubtful = this.isDoubtful(glyph);
      // If it comes out narrow, it must not leave a hole in a badge.
      if (isWide && isDoubtful && marksBlanks(styles[x])) this.output += `  \x1b[${y + 1};${x + 1}H`;
      // Some terminals would join whatever is written next to a joiner at the end.
      this.output += isDoubtful ? glyph.replace(/\u200d+$/, '') : glyph;
      this.cursor = isWide || isDoubtful ? { x: -1, y: -1 } : { x: x + 1, y };
    });
  }

  private moveTo(x: number, y: number): void {
    const gap = x - this.cursor.x;
    if (y !== this.cursor.y) this.output += `\x1b[${y + 1}${x > 0 ? `;${x + 1}` : ''}H`;
    else if (gap > 0) this.output += `\x1b[${gap > 1 ? gap : ''}C`;
    this.cursor = { x, y };
  }

  private setPen(style: Style): void {
    this.output += transition(this.pen, style);
    this.pen = style;
  }
}
