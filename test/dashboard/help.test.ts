import { expect, test } from 'vitest';
import { KEY_SECTIONS, KEYMAP } from '../../source/dashboard/keys/keymap.ts';
import { glossaryOf } from '../../source/dashboard/screens/dialogs/glossary.ts';
import { open } from '../support/driver.tsx';

const footer = (app) => app.screen.split('\n').at(-1).trim();
const blankRows = (app) => app.screen.split('\n').filter((line) => /^│ +│$/.test(line)).length;

test('at 80×24, help opens on the six keys that a new user needs, and says how to reach the others', async () => {
  const app = await open().press('?');
  const [, border, ...rows] = app.screen.split('\n');
  expect(border).toMatch(/─ Start here ─+ press ↓ for the other keys ─/);
  expect(rows.slice(0, 7).map((row) => row.split(' ')[1])).toEqual(['space', '→', 'a', 'n', 'p', 't', 'Words']);
  expect(footer(app)).toBe('↓ see the other keys  q Esc close');

  await app.press('down');
  for (const { heading } of KEY_SECTIONS.slice(1)) expect(app.screen).toContain(`─ ${heading} ─`);
  expect(footer(app)).toBe('↑ go back a page  q Esc close');
  expect((await app.press('pageup')).screen).toContain('Start here');
});

test.each([
  ['one policy', 'trio', '?'],
  ['groups under four policies', 'cpu-limit', 'c ?'],
])('at 160×48, the help for %s is one page, and offers no other', async (_, name, keys) => {
  const app = await open(name, { columns: 160, rows: 48 }).press(keys);
  expect(footer(app)).toBe('q Esc close');
  expect(app.screen).not.toContain('later page');
});

test.each([
  [80, 24, false],
  [80, 24, true],
  [80, 31, false],
  [100, 30, false],
  [103, 24, true],
  [118, 24, true],
  [120, 36, false],
  [156, 30, true],
  [160, 48, false],
  [240, 70, false],
])('at %i×%i (ASCII: %s), the pages have every key and every word, uncut', async (columns, rows, isAscii) => {
  const app = open('cpu-limit');
  await app.resize({ columns, rows, isAscii });
  const pages = [(await app.press('c ?')).screen];
  while (footer(app).includes(' see ')) {
    expect(blankRows(app), app.screen).toBeLessThan(rows / 2);
    pages.push((await app.press('down')).screen);
  }
  const text = pages.join('\n');
  for (const { does } of Object.values(KEYMAP)) expect(text).toContain(`  ${does} `);
  for (const word of Object.keys(glossaryOf(app.session).terms))
    expect(text).toMatch(new RegExp(`[│ ] ${word} +[A-Z]`));
  expect(text).not.toContain('…');
});
