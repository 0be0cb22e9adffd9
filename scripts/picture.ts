import { createRequire } from 'node:module';
import { type RenderedImage, Resvg } from '@resvg/resvg-js';
import type { IBufferCell, Terminal } from '@xterm/headless';

interface Theme {
  readonly background: string;
  readonly foreground: string;
  /** The 16 colours: black, red, green, yellow, blue, magenta, cyan and white, then their bright forms. */
  readonly basic: readonly string[];
  /** Whether bold text in one of the first eight takes its bright form, as in xterm. */
  readonly isBoldBright: boolean;
}

const colours = (list: string): string[] => list.split(' ').map((hex) => `#${hex}`);

/** With the Tango colours, as in GNOME Terminal. */
export const DARK: Theme = {
  background: '#14171c',
  foreground: '#e2e6ea',
  basic: colours(
    '2e3436 cc0000 4e9a06 c4a000 3465a4 75507b 06989a d3d7cf 555753 ef2929 8ae234 fce94f 729fcf ad7fa8 34e2e2 eeeeec',
  ),
  isBoldBright: false,
};
/** With xterm's colours. */
export const LIGHT: Theme = {
  background: '#ffffff',
  foreground: '#1c2128',
  basic: colours(
    '000000 cd0000 00cd00 cdcd00 0000ee cd00cd 00cdcd e5e5e5 7f7f7f ff0000 00ff00 ffff00 5c5cff ff00ff 00ffff ffffff',
  ),
  isBoldBright: true,
};
export const SOLARIZED_DARK: Theme = {
  background: '#002b36',
  foreground: '#839496',
  basic: colours(
    '073642 dc322f 859900 b58900 268bd2 d33682 2aa198 eee8d5 002b36 cb4b16 586e75 657b83 839496 6c71c4 93a1a1 fdf6e3',
  ),
  isBoldBright: true,
};

const CELL = { width: 10, height: 21, font: 16.6, baseline: 16 };
const PADDING = 14;
const DIM_OPACITY = 0.6;

// As in most terminals, lines and blocks are drawn and not typeset, so that they meet exactly.
const LINES: Record<string, string> = {
  '─': 'M0 10.5H10',
  '│': 'M5.5 0V21',
  '├': 'M5.5 0V21M5 10.5H10',
  '┤': 'M5.5 0V21M0 10.5H5',
  '┬': 'M0 10.5H10M5.5 10V21',
  '┴': 'M0 10.5H10M5.5 0V11',
  '┼': 'M0 10.5H10M5.5 0V21',
  '┌': 'M10 10.5H5.5V21',
  '┐': 'M0 10.5H5.5V21',
  '└': 'M10 10.5H5.5V0',
  '┘': 'M0 10.5H5.5V0',
  '┃': 'M4.5 0V21M5.5 0V21M6.5 0V21',
  '╭': 'M10 10.5Q5.5 10.5 5.5 15V21',
  '╮': 'M0 10.5Q5.5 10.5 5.5 15V21',
  '╰': 'M10 10.5Q5.5 10.5 5.5 6V0',
  '╯': 'M0 10.5Q5.5 10.5 5.5 6V0',
};

export function rasterise(svg: string): RenderedImage {
  const { resolve } = createRequire(import.meta.url);
  const fontFiles = ['SansMono', 'SansMono-Bold', 'Sans', 'Sans-Bold'].map((face) =>
    resolve(`dejavu-fonts-ttf/ttf/DejaVu${face}.ttf`),
  );
  return new Resvg(svg, { font: { fontFiles, loadSystemFonts: false, defaultFontFamily: 'DejaVu Sans' } }).render();
}

/** A picture of what a terminal shows. */
export function photograph(terminal: Terminal, theme: Theme = DARK): RenderedImage {
  const { active } = terminal.buffer;
  // Backgrounds go first, so that none covers the right half of a wide character.
  const backgrounds: string[] = [];
  const glyphs: string[] = [];
  for (let row = 0; row < terminal.rows; row++) {
    for (let column = 0; column < terminal.cols; column++) {
      const cell = active.getLine(active.baseY + row)?.getCell(column);
      if (!cell) continue;
      const { foreground, background } = coloursOf(cell, theme);
      const place = `transform="translate(${PADDING + column * CELL.width} ${PADDING + row * CELL.height})"`;
      const shape = drawGlyph(cell, foreground) + (cell.isUnderline() ? band(18, 19, foreground) : '');
      if (background !== theme.background) backgrounds.push(`<g ${place}>${band(0, CELL.height, background)}</g>`);
      if (shape) glyphs.push(`<g ${place} opacity="${cell.isDim() ? DIM_OPACITY : 1}">${shape}</g>`);
    }
  }
  const size = `width="${terminal.cols * CELL.width + 2 * PADDING}" height="${terminal.rows * CELL.height + 2 * PADDING}"`;
  const font = `font-family="DejaVu Sans Mono" font-size="${CELL.font}"`;
  return rasterise(
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} ${font}><rect ${size} fill="${theme.background}"/>${backgrounds.join('')}${glyphs.join('')}</svg>`,
  );
}

/** The colours of a cell's glyph and of what is behind it. */
export function coloursOf(cell: IBufferCell, theme: Theme): { foreground: string; background: string } {
  const isBrightened = theme.isBoldBright && cell.isBold() && cell.isFgPalette() && cell.getFgColor() < 8;
  const front = cell.isFgDefault()
    ? theme.foreground
    : toHex(cell.getFgColor() + (isBrightened ? 8 : 0), cell.isFgRGB(), theme);
  const back = cell.isBgDefault() ? theme.background : toHex(cell.getBgColor(), cell.isBgRGB(), theme);
  return cell.isInverse() ? { foreground: back, background: front } : { foreground: front, background: back };
}

/** After a theme's 16 colours come a cube of 6 × 6 × 6, and 24 greys. */
function toHex(colour: number, isRgb: boolean, theme: Theme): string {
  if (isRgb) return `#${colour.toString(16).padStart(6, '0')}`;
  if (colour < 16) return theme.basic[colour];
  const levels = [36, 6, 1].map((place) =>
    colour < 232 ? [0, 95, 135, 175, 215, 255][Math.floor((colour - 16) / place) % 6] : 8 + 10 * (colour - 232),
  );
  return `#${Buffer.from(levels).toString('hex')}`;
}

function drawGlyph(cell: IBufferCell, foreground: string): string {
  const glyph = cell.getChars().trim();
  if (glyph === '') return '';
  const eighths = '▁▂▃▄▅▆▇█'.indexOf(glyph) + 1;
  if (eighths > 0) return band(Math.round(CELL.height * (1 - eighths / 8)), CELL.height, foreground);
  if (glyph === '▀') return band(0, Math.round(CELL.height / 2), foreground);
  if (glyph in LINES) return `<path d="${LINES[glyph]}" stroke="${foreground}" fill="none"/>`;
  const style = `fill="${foreground}" font-weight="${cell.isBold() ? 'bold' : 'normal'}"`;
  return `<text y="${CELL.baseline}" ${style}>${glyph.replace('&', '&amp;').replace('<', '&lt;')}</text>`;
}

/** A rectangle as wide as a cell. */
function band(top: number, bottom: number, colour: string): string {
  return `<rect y="${top}" width="${CELL.width}" height="${bottom - top}" fill="${colour}"/>`;
}
