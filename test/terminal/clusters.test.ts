import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Chalk } from 'chalk';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { Emulator } from '../../scripts/emulator.ts';
import { Painter } from '../../source/terminal/painter.ts';
import { padEnd, truncate } from '../../source/text/width.ts';
import { seeded } from '../support/arbitraries.ts';
import { ENV, scratch } from '../support/cli.ts';

const SIZE = { columns: 16, rows: 1 };
const chalk = new Chalk({ level: 2 });

// biome-ignore format: a table
const NAMES = ['q\u0301', 'x\u0323\u0308', '\u0301', 'किताब', 'क्षि', 'น้ำ', '👩‍💻', '👨‍👩‍👧', 'a\u200d', '❤\ufe0f', '⌚\ufe0e', '1\ufe0f\u20e3', '🇮🇳', '👍🏽', '🫠', '⚡', '编'];
const piece = fc
  .tuple(fc.oneof(fc.constantFrom(...NAMES), fc.constantFrom('a', '100', ' ', '   ', '│')), fc.boolean())
  .map(([text, isBadge]) => (isBadge ? chalk.inverse(text) : text));
/** Lines that differ by a piece from one to the next, as most of a frame stays the same. */
const history = fc
  .tuple(fc.array(piece, { minLength: 6, maxLength: 6 }), fc.array(fc.tuple(fc.nat(5), piece), { minLength: 2 }))
  .map(([pieces, changes]) =>
    changes.map(([at, next]) => {
      pieces[at] = next;
      return padEnd(truncate(pieces.join(''), SIZE.columns), SIZE.columns);
    }),
  );

/** Each history as the bytes that paint a row of its own: in turn, and with only its last line. */
function paintings(rows) {
  const histories = fc.sample(history, { ...seeded(), numRuns: rows });
  const paint = (choose) =>
    histories.map((lines, y) => {
      const painter = new Painter({ charset: 'unicode', colours: 'full' });
      const size = { ...SIZE, rows: y + 1 };
      const frames = choose(lines).map((line) => '\n'.repeat(y) + line);
      // The rows above are not this painter's to erase.
      painter.paint('', size);
      return frames.map((frame) => painter.paint(frame, size)).join('');
    });
  return [paint((lines) => lines), paint((lines) => lines.slice(-1))].map((each) => `\x1b[?7l${each.join('')}`);
}

test('whatever width xterm.js gives a cluster, none of it outlasts its frame', async () => {
  const [inTurn, afresh] = await Promise.all(
    paintings(300).map(async (bytes) => {
      const screen = new Emulator(SIZE.columns, 300);
      await screen.write(bytes);
      return screen.text;
    }),
  );
  expect(afresh).toContain('q\u0301');
  expect(inTurn).toBe(afresh);
});

// tmux breaks a joined emoji that is split between two of its reads, so each frame waits for the answer to a status request.
const FEED = String.raw`
  const fs = require('node:fs');
  for (const frame of fs.readFileSync(process.argv[2], 'utf8').split(/(?<=2026l)/)) {
    fs.writeSync(1, frame + '\x1b[5n');
    for (let due = 4; due > 0; ) due -= fs.readSync(0, Buffer.alloc(due));
  }`;

test.skipIf(spawnSync('tmux', ['-V']).error)('nor in tmux', () => {
  const cwd = scratch();
  const env = { ...ENV, TMUX_TMPDIR: cwd };
  const tmux = (...args) =>
    spawnSync('tmux', ['-u', '-L', 'term', '-f', '/dev/null', ...args], {
      cwd,
      env,
      encoding: 'utf8',
      timeout: 20_000,
    });
  onTestFinished(() => void tmux('kill-server'));
  const [inTurn, afresh] = paintings(300).map((bytes, index) => {
    const name = `frames${index}`;
    writeFileSync(join(cwd, name), bytes);
    writeFileSync(join(cwd, 'feed.cjs'), FEED);
    const script = `stty raw -echo; '${process.execPath}' feed.cjs ${name}; tmux wait -S ${name}; cat`;
    tmux('new', '-d', '-s', name, '-x', String(SIZE.columns), '-y', '300', 'sh', '-c', script, ';', 'wait', name);
    return tmux('capture-pane', '-p', '-t', name).stdout;
  });
  expect(afresh).toContain('q\u0301');
  expect(inTurn).toBe(afresh);
});

test('a change far from a cluster costs no more than any other', () => {
  const painter = new Painter({ charset: 'unicode', colours: 'full' });
  painter.paint('q\u0301       12', SIZE);
  expect(painter.paint('q\u0301       13', SIZE)).toBe('\x1b[?2026h\x1b[1;10H3\x1b[?2026l');
});
