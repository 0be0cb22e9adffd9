import { Chalk } from 'chalk';
import { expect, test } from 'vitest';
import { Emulator } from '../../scripts/emulator.ts';
import { coloursOf, DARK, LIGHT, SOLARIZED_DARK } from '../../scripts/picture.ts';
import { detectCapabilities } from '../../source/terminal/capabilities.ts';
import { Painter } from '../../source/terminal/painter.ts';
import { ALERT, MUTED, PALETTE } from '../../source/text/palette.ts';

const chalk = new Chalk({ level: 2 });

/** As WCAG defines it. */
function contrast({ foreground, background }) {
  const [high, low] = [foreground, background]
    .map((hex) => [...Buffer.from(hex.slice(1), 'hex')].map((byte) => byte / 255))
    .map((rgb) => rgb.map((level) => (level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4)))
    .map(([red, green, blue]) => 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05)
    .sort((a, b) => b - a);
  return high / low;
}

async function inSixteen(glyphs) {
  const screen = new Emulator(glyphs.length, 1);
  const painter = new Painter({ charset: 'unicode', colours: 'basic' });
  await screen.write(painter.paint(glyphs.join(''), { columns: glyphs.length, rows: 1 }));
  return glyphs.map((_, x) => screen.terminal.buffer.active.getLine(0).getCell(x));
}

test.each([
  ['white', LIGHT, 3],
  ['Solarized Dark', SOLARIZED_DARK, 3],
  ['Tango, whose own magenta is dull', DARK, 2.5],
])('in 16 colours every letter reads on %s, bold or inverse too', async (_, theme, least) => {
  const cells = await inSixteen(
    [...PALETTE, MUTED, ALERT].flatMap(({ ansi256 }) =>
      [chalk, chalk.bold, chalk.inverse, chalk.bold.inverse].flatMap((base) => [
        base.ansi256(ansi256)('A'),
        base.bgAnsi256(ansi256)('A'),
      ]),
    ),
  );
  expect(cells.filter((cell) => cell.isDim() || cell.getFgColor() > 15 || cell.getBgColor() > 15)).toEqual([]);
  expect(Math.min(...cells.map((cell) => contrast(coloursOf(cell, theme))))).toBeGreaterThan(least);
});

test('in 16 colours the first six jobs have six hues, alike in bar and badge', async () => {
  const inks = PALETTE.slice(0, 6).map(({ ansi256 }) => chalk.ansi256(ansi256));
  const bars = (await inSixteen(inks.map((ink) => ink.bold('▇')))).map(
    (cell) => coloursOf(cell, SOLARIZED_DARK).foreground,
  );
  const badges = await inSixteen(inks.map((ink) => ink.inverse('A')));
  expect(badges.map((cell) => coloursOf(cell, SOLARIZED_DARK).background)).toEqual(bars);
  expect(bars.toSorted()).toEqual(SOLARIZED_DARK.basic.slice(1, 7).toSorted());
});

test.each([
  ...['vt100', 'vt220-8bit', 'vt102-w', 'xterm-mono', 'linux-m', 'putty-m2', 'ansi-m', 'xtermm', 'wy60'].map((TERM) => [
    { TERM },
    undefined,
    'none',
  ]),
  ...['vte-256color', 'xterm-kitty', 'mintty', 'screen.xterm-256color'].map((TERM) => [{ TERM }, undefined, 'full']),
  [{ TERM: 'rxvt-16color' }, undefined, 'basic'],
  [{ FORCE_COLOR: '0' }, undefined, 'none'],
  [{ FORCE_COLOR: 'false' }, undefined, 'none'],
  [{ FORCE_COLOR: '' }, undefined, 'full'],
  [{ FORCE_COLOR: '1', NO_COLOR: '1' }, undefined, 'basic'],
  [{ FORCE_COLOR: '3', TERM: 'vt100' }, undefined, 'full'],
  [{ FORCE_COLOR: '3' }, false, 'none'],
  [{ FORCE_COLOR: '0' }, true, 'full'],
  [{ TERM: 'vt100' }, true, 'basic'],
])('%j with --color %s has %s colours', (env, color, colours) => {
  expect(detectCapabilities({ color }, { TERM: 'xterm-256color', ...env }).colours).toBe(colours);
});
