import { translate } from '../text/glyphs.ts';
import type { Capabilities } from './capabilities.ts';
import { blankRow, parseRow, type Row } from './cells.ts';
import { isSameStyle, marksBlanks, PLAIN, type Style, transition } from './style.ts';

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

// A terminal that knows these marks shows all that is between them at once.
const BEGIN_UPDATE = '\x1b[?2026h';
const END_UPDATE = '\x1b[?2026l';

/** Turns whole frames into the few bytes that change the screen from one to the next. */
export class Painter {
  private shown: { readonly text: string; readonly row: Row }[] = [];
  private output = '';
  private pen: Style = PLAIN;
  private cursor = { x: -1, y: -1 };

  constructor(private readonly capabilities: Capabilities) {}

  /** Call this when the screen may show something else: after a resize, or a spell in the shell. */
  forget(): void {
    this.shown = [];
  }

  paint(frame: string, { columns, rows }: Size): string {
    const lines = translate(frame, this.capabilities.charset).split('\n');
    this.output = '';
    this.cursor = { x: -1, y: -1 };
    for (let y = 0; y < rows; y++) {
      const text = lines[y] ?? '';
      if (this.shown[y]?.text === text) continue;
      if (!this.shown[y]) this.erase(y);
      const row = parseRow(text, columns, this.capabilities.colours);
      this.update(y, this.shown[y]?.row ?? blankRow(columns), row);
      this.shown[y] = { text, row };
    }
    this.setPen(PLAIN);
    return this.output && BEGIN_UPDATE + this.output + END_UPDATE;
  }

  private erase(y: number): void {
    this.moveTo(0, y);
    if (marksBlanks(this.pen)) this.setPen(PLAIN);
    this.output += '\x1b[K';
  }

  private update(y: number, before: Row, { glyphs, styles }: Row): void {
    glyphs.forEach((glyph, x) => {
      if (glyph === '' || (glyph === before.glyphs[x] && isSameStyle(styles[x], before.styles[x]))) return;
      this.moveTo(x, y);
      // A plain space looks the same in any colour.
      if (glyph !== ' ' || marksBlanks(this.pen) || marksBlanks(styles[x])) this.setPen(styles[x]);
      this.output += glyph;
      // Terminals disagree about the width of emoji and the like, so after one the cursor is placed afresh.
      this.cursor = glyph.length > 1 || glyphs[x + 1] === '' ? { x: -1, y: -1 } : { x: x + 1, y };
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
