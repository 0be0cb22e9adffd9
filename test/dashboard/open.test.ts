import { writeFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratch } from '../support/cli.ts';
import { open } from '../support/driver.tsx';
import { SAVED, savedText } from '../support/real.ts';

function inFolderOf(files) {
  const home = process.cwd();
  process.chdir(scratch());
  onTestFinished(() => process.chdir(home));
  for (const [name, text] of Object.entries(files)) writeFileSync(name, text);
}

const namesOnScreen = (app) => [...app.screen.matchAll(/^│ [▶ ] (\S+(?: \S+)?) {2}/gm)].map(([, name]) => name);

test("at 80×24, o shows the user's own files first, and another program's JSON last", async () => {
  inFolderOf({
    'broken.json': '{ "jobs": [',
    'measured.json': savedText(),
    'mine.yaml': 'jobs: [{ name: X }]',
    'package.json': '{ "name": "other" }',
    'week3.csv': 'name,arrive,work\nP1,0,5\n',
  });
  const app = await open().press('o');
  expect(namesOnScreen(app).slice(0, 5)).toEqual([
    'broken.json',
    'measured.json',
    'mine.yaml',
    'week3.csv',
    'lottery-luck',
  ]);
  expect(namesOnScreen(await app.press('up')).slice(-2)).toEqual(['package.json', 'another file...']);
  expect((await app.press('down*3 enter')).line('X')).toBeDefined();
});

test('the latest unsaved run stands above the bundled scenarios, and the older runs below them', async () => {
  inFolderOf({});
  vi.stubEnv('XDG_STATE_HOME', scratch());
  onTestFinished(() => vi.unstubAllEnvs());
  const app = await open(undefined, { keepsUnsaved: true }).press('a o enter y a o down enter y o');
  expect(namesOnScreen(app).slice(0, 2)).toEqual(['unsaved 1', 'lottery-luck']);
  expect(namesOnScreen(await app.press('up')).at(-2)).toBe('unsaved 2');
});

test('in the list of recordings, / opens a measurement by its path, as the footer says', async () => {
  const app = await open().press('m');
  expect(app.screen).toMatch(/Recordings of real kernels.*\/ type a path/s);
  expect((await app.type(`/${SAVED}\r`)).screen).toContain('measured on Linux');
});
