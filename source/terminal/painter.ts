import { type Charset, toCharset } from '../text/glyphs.ts';
import { characters, displayWidth, isSimpleText, splitStyles, stripStyles } from '../text/width.ts';
import { inBasicColours } from './basic-colours.ts';
import type { Capabilities, ColourDepth } from './capabilities.ts';
import { codeBetween, DEFAULT_STYLE, isSameStyle, type Style, showsOnSpace, styleAfter } from './style.ts';

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

// Synchronized output: a terminal that knows these two codes shows all that is between them at once.
const BEGIN_UPDATE = '\x1b[?2026h';
const END_UPDATE = '\x1b[?2026l';
const ERASE_TO_END_OF_LINE = '\x1b[K';

/**
 * The glyphs whose width terminals disagree about: those of several code points, combining marks, emoji, Korean jamo,
 * trigrams, and what Unicode has yet to assign.
 */
const UNCERTAIN_WIDTH = /..|[\p{M}\p{Emoji_Presentation}\p{Cn}\u1100-\u11ff\u2630-\u2637\u{10000}-\u{10ffff}]/u;
const NOT_ASCII = /[^ -~]/;

const UNKNOWN_POSITION = { x: -1, y: -1 };

/** A row of the screen, with a glyph and a style to each column. The second half of a wide glyph is ''. */
interface Cells {
  readonly glyphs: string[];
  readonly styles: Style[];
}

interface ShownRow {
  readonly text: string;
  readonly cells: Cells;
  /** Whether every terminal agrees on the width of all its glyphs. */
  readonly isSimple: boolean;
}

/** Turns whole frames into the few bytes that change the screen from one frame to the next. */
export class Painter {
  charset: Charset;
  private uncertainGlyphs = UNCERTAIN_WIDTH;
  private shown: ShownRow[] = [];
  private output = '';
  /** The style that the terminal will give to the next glyph. */
  private style = DEFAULT_STYLE;
  private cursor = UNKNOWN_POSITION;

  constructor(private readonly capabilities: Capabilities) {
    this.charset = capabilities.charset;
  }

  /** Changes to ASCII, for a terminal that draws our symbols two columns wide. It does the same to many letters. */
  avoidWideSymbols(): void {
    this.charset = 'ascii';
    this.uncertainGlyphs = NOT_ASCII;
    this.invalidate();
  }

  /** Has the next frame painted in full. Call this when a resize or the shell may have changed the screen. */
  invalidate(): void {
    this.shown = [];
  }

  /** Returns what to write so that the screen shows `frame`, or '' if it does already. */
  paint(frame: string, { columns, rows }: Size): string {
    const lines = frame.split('\n');
    this.output = '';
    this.cursor = UNKNOWN_POSITION;
    for (let y = 0; y < rows; y++) {
      const text = lines[y] ?? '';
      const before: ShownRow | undefined = this.shown[y];
      if (before?.text === text) continue;
      const cells = parseCells(text, columns, this.charset, this.capabilities.colours);
      const after = { text, cells, isSimple: isSimpleText(stripStyles(text)) };
      if (before && this.canOverwrite(before, after)) {
        this.writeChanges(y, before.cells, cells);
      } else {
        this.eraseRow(y);
        this.writeChanges(y, blankCells(columns), cells);
      }
      this.shown[y] = after;
    }
    this.setStyle(DEFAULT_STYLE);
    return this.output === '' ? '' : BEGIN_UPDATE + this.output + END_UPDATE;
  }

  private hasUncertainWidth(glyph: string): boolean {
    return !isSimpleText(glyph) && this.uncertainGlyphs.test(glyph);
  }

  /** A glyph of uncertain width may spill into the cells near it, and only erasing the row is sure to clear those. */
  private canOverwrite(before: ShownRow, after: ShownRow): boolean {
    if (before.isSimple && after.isSimple) return true;
    const maySpillIntoChange = (glyph: string, x: number): boolean => {
      if (!this.hasUncertainWidth(glyph)) return false;
      // A combining mark may join the cell before, and each code point may take two cells.
      const end = Math.min(after.cells.glyphs.length, x + 2 * glyph.length + 1);
      for (let near = Math.max(0, x - 1); near < end; near++)
        if (!isSameCell(before.cells, after.cells, near)) return true;
      return false;
    };
    return !before.cells.glyphs.some(maySpillIntoChange) && !after.cells.glyphs.some(maySpillIntoChange);
  }

  private eraseRow(y: number): void {
    this.moveTo(0, y);
    if (showsOnSpace(this.style)) this.setStyle(DEFAULT_STYLE);
    this.output += ERASE_TO_END_OF_LINE;
  }

  private writeChanges(y: number, before: Cells, after: Cells): void {
    const { glyphs, styles } = after;
    glyphs.forEach((glyph, x) => {
      if (glyph === '' || isSameCell(before, after, x)) return;
      this.moveTo(x, y);
      // A space looks the same in any text colour, so it seldom needs a change of style.
      if (glyph !== ' ' || showsOnSpace(this.style) || showsOnSpace(styles[x])) this.setStyle(styles[x]);
      const isWide = glyphs[x + 1] === '';
      const isUncertain = this.hasUncertainWidth(glyph);
      // The glyph may come out narrow, so both its cells get their background first, and the cursor goes back.
      if (isWide && isUncertain && showsOnSpace(styles[x])) this.output += `  \x1b[${y + 1};${x + 1}H`;
      // After a zero-width joiner, some terminals would join the glyph to whatever is written next.
      this.output += isUncertain ? glyph.replace(/\u200d+$/, '') : glyph;
      this.cursor = isWide || isUncertain ? UNKNOWN_POSITION : { x: x + 1, y };
    });
  }

  /** Uses the shortest code that will do. Within a row, the cursor can only be moved to the right. */
  private moveTo(x: number, y: number): void {
    const gap = x - this.cursor.x;
    if (y !== this.cursor.y) this.output += x > 0 ? `\x1b[${y + 1};${x + 1}H` : `\x1b[${y + 1}H`;
    else if (gap > 0) this.output += gap > 1 ? `\x1b[${gap}C` : '\x1b[C';
    this.cursor = { x, y };
  }

  private setStyle(style: Style): void {
    this.output += codeBetween(this.style, style);
    this.style = style;
  }
}

function blankCells(columns: number): Cells {
  return { glyphs: Array<string>(columns).fill(' '), styles: Array<Style>(columns).fill(DEFAULT_STYLE) };
}

function isSameCell(a: Cells, b: Cells, x: number): boolean {
  return a.glyphs[x] === b.glyphs[x] && isSameStyle(a.styles[x], b.styles[x]);
}

/** Splits a line of styled text into cells, with the symbols and the colours that the terminal has. */
function parseCells(line: string, columns: number, charset: Charset, depth: ColourDepth): Cells {
  const cells = blankCells(columns);
  let style = DEFAULT_STYLE;
  let column = 0;
  splitStyles(line).forEach((part, index) => {
    const isStyleCode = index % 2 === 1;
    if (isStyleCode) {
      style = styleAfter(style, part.slice('\x1b['.length, -'m'.length), depth);
      return;
    }
    const isSimple = isSimpleText(part);
    for (const glyph of characters(part)) {
      const glyphWidth = isSimple ? 1 : displayWidth(glyph);
      const glyphStyle = depth === 'basic' ? inBasicColours(style, glyph) : style;
      for (let half = 0; half < glyphWidth && column + glyphWidth <= columns; half++) {
        cells.glyphs[column + half] = half === 0 ? toCharset(glyph, charset) : '';
        cells.styles[column + half] = glyph === ' ' && !showsOnSpace(glyphStyle) ? DEFAULT_STYLE : glyphStyle;
      }
      column += glyphWidth;
    }
  });
  return cells;
}
