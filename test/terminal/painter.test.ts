import { Chalk } from 'chalk';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Emulator } from '../../scripts/emulator.ts';
import { Painter } from '../../source/terminal/painter.ts';
import { truncate } from '../../source/text/width.ts';
import { seeded } from '../support/arbitraries.ts';

const chalk = new Chalk({ level: 2 });
const STYLES = [
  (text) => text,
  chalk.bold,
  chalk.ansi256(33),
  chalk.inverse.ansi256(166),
  chalk.bold.ansi256(244),
  chalk.inverse,
  chalk.red,
  chalk.dim.italic,
  chalk.bold.dim.bgBlue,
  chalk.underline.bgAnsi256(17),
  chalk.strikethrough.greenBright,
];
const FULL = { charset: 'unicode', colours: 'full' };
const SIZE = { columns: 20, rows: 2 };

const piece = fc
  .tuple(fc.constantFrom('a', 'bc', ' ', '   ', '▇', '─', '编', '译x', 'e\u0301', '编译'), fc.constantFrom(...STYLES))
  .map(([text, style]) => style(text));
const frame = fc.array(
  fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join('')),
  { maxLength: 6 },
);
const size = fc.record({ columns: fc.integer({ min: 2, max: 20 }), rows: fc.integer({ min: 1, max: 6 }) });

/** What can be seen of each cell. A blank shows no colour unless it is inverse, filled or ruled. */
function cells({ terminal }) {
  return Array.from({ length: terminal.rows }, (_, y) =>
    Array.from({ length: terminal.cols }, (_, x) => {
      const cell = terminal.buffer.active.getLine(y).getCell(x);
      const glyph = cell.getChars().trim();
      const marks = [cell.isInverse(), cell.isUnderline(), cell.isStrikethrough(), !cell.isBgDefault()];
      const flags = [...marks, cell.isBold(), cell.isDim(), cell.isItalic()].map(Boolean);
      return glyph || marks.some(Boolean) ? [glyph, cell.getFgColor(), cell.getBgColor(), ...flags].join() : '';
    }),
  );
}

test('after any frames and resizes, a terminal shows exactly the last frame', async () => {
  const steps = fc.array(fc.tuple(frame, fc.option(size, { freq: 2 })), { minLength: 1, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(size, steps, async (first, frames) => {
      let { columns, rows } = first;
      const painter = new Painter(FULL);
      const screen = new Emulator(columns, rows);
      await screen.write('\x1b[?1049h\x1b[?7lleft over');
      let lines = [];
      for (const [next, resize] of frames) {
        if (resize) {
          ({ columns, rows } = resize);
          screen.terminal.resize(columns, rows);
          painter.invalidate();
        }
        lines = next.slice(0, rows).map((line) => truncate(line, columns, ''));
        await screen.write(painter.paint(lines.join('\n'), { columns, rows }));
      }
      const plainly = new Emulator(columns, rows);
      await plainly.write(lines.join('\r\n'));
      expect(cells(screen)).toEqual(cells(plainly));
    }),
    seeded(500),
  );
});

test('it writes only the cells that changed', () => {
  const painter = new Painter(FULL);
  painter.paint('one\n12 ms', SIZE);
  expect(painter.paint('one\n12 ms', SIZE)).toBe('');
  expect(painter.paint('one\n13 ms', SIZE)).toBe('\x1b[?2026h\x1b[2;2H3\x1b[?2026l');
});

test('it keeps to what the terminal has', () => {
  const paint = (capabilities) => new Painter(capabilities).paint(chalk.ansi256(35)('╭▇'), SIZE);
  expect(paint({ charset: 'ascii', colours: 'none' })).toContain('\x1b[K+#');
  expect(paint({ charset: 'console', colours: 'basic' })).toContain('\x1b[32m┌█');
});
