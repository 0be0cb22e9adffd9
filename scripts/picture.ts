import { createRequire } from 'node:module';
import { type RenderedImage, Resvg } from '@resvg/resvg-js';
import type { IBufferCell, Terminal } from '@xterm/headless';
import { ALERT, MUTED, PALETTE } from '../source/text/palette.ts';

export const DARK = { background: '#14171c', foreground: '#e2e6ea' };
export const LIGHT = { background: '#ffffff', foreground: '#1c2128' };

const CELL = { width: 10, height: 21, font: 16.6, baseline: 16 };
const PADDING = 14;
const COLOURS = new Map<number, string>([
  ...PALETTE.map(({ ansi256, hex }) => [ansi256, hex] as const),
  [MUTED.ansi256, '#808080'],
  [ALERT.ansi256, '#ff005f'],
]);

// As in most terminals, lines and blocks are drawn and not typeset, so that they meet exactly.
const LINES: Record<string, string> = {
  '─': 'M0 10.5H10',
  '│': 'M5.5 0V21',
  '├': 'M5.5 0V21M5 10.5H10',
  '┤': 'M5.5 0V21M0 10.5H5',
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
export function photograph(terminal: Terminal, theme = DARK): RenderedImage {
  const { active } = terminal.buffer;
  const shapes: string[] = [];
  for (let row = 0; row < terminal.rows; row++) {
    for (let column = 0; column < terminal.cols; column++) {
      const cell = active.getLine(active.baseY + row)?.getCell(column);
      const shape = cell && drawCell(cell, theme);
      if (shape)
        shapes.push(
          `<g transform="translate(${PADDING + column * CELL.width} ${PADDING + row * CELL.height})">${shape}</g>`,
        );
    }
  }
  const size = `width="${terminal.cols * CELL.width + 2 * PADDING}" height="${terminal.rows * CELL.height + 2 * PADDING}"`;
  const font = `font-family="DejaVu Sans Mono" font-size="${CELL.font}"`;
  return rasterise(
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} ${font}><rect ${size} fill="${theme.background}"/>${shapes.join('')}</svg>`,
  );
}

function drawCell(cell: IBufferCell, theme: typeof DARK): string {
  const glyph = cell.getChars().trim();
  const colour = (cell.isFgPalette() && COLOURS.get(cell.getFgColor())) || theme.foreground;
  const box = (width: number, height: number): string =>
    `<rect y="${CELL.height * (1 - height)}" width="${CELL.width * width}" height="${CELL.height * height}" fill="${colour}"/>`;
  const behind = cell.isInverse() ? box(1, 1) : '';
  if (glyph === '') return behind;
  if ('▁▂▃▄▅▆▇█'.includes(glyph)) return box(1, ('▁▂▃▄▅▆▇█'.indexOf(glyph) + 1) / 8);
  if (glyph in LINES) return `<path d="${LINES[glyph]}" stroke="${colour}" fill="none"/>`;
  const style = `fill="${cell.isInverse() ? theme.background : colour}" font-weight="${cell.isBold() ? 'bold' : 'normal'}"`;
  return `${behind}<text y="${CELL.baseline}" ${style}>${glyph.replace('&', '&amp;').replace('<', '&lt;')}</text>`;
}
