import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { drawFigure } from '../../source/dashboard/figure/figure.ts';
import { saveRun } from '../../source/dashboard/keys/actions/save.ts';
import { BUNDLED_SCENARIOS } from '../../source/input/bundled.ts';
import { titleOfOtherRun } from '../../source/scenario/commentary.ts';
import { cli, scratch } from '../support/cli.ts';
import { open } from '../support/driver.tsx';
import { bundled, read } from '../support/simulate.ts';

/** The text of an SVG, as running prose. */
const proseOf = (svg) =>
  svg
    .replace(/<[^>]*>/g, ' ')
    .replace(/&(quot|#34);/g, '"')
    .replace(/&(apos|#39);/g, "'")
    .replace(/\s+/g, ' ');

/** The scenario's own words that stand in a text as if they were true. Their start is enough, as they may be cut. */
function wordsFoundIn(text, { title, description, notes }) {
  const unquoted = text.replaceAll(`Based on "${title}"`, '');
  const starts = [title, description, ...notes.map((note) => note.text)].map((words) => words.slice(0, 40));
  return starts.filter((start) => unquoted.includes(start));
}

describe.each(BUNDLED_SCENARIOS)('%s', (name) => {
  const scenario = bundled(name);
  const noteTimes = [...new Set(scenario.notes.map(({ at }) => at))];
  const goTo = async (app, time) => {
    await app.pressWithoutDrawing(`: ${[...String(time)].join(' ')}`);
    await app.press('enter');
  };

  test('has its words on its own slide, and on none of a run that a flag has changed', () => {
    const slide = (flags) => proseOf(cli(`run ${name} ${flags} --format svg`).stdout);
    expect(wordsFoundIn(slide(''), scenario)).toEqual([scenario.title.slice(0, 40), scenario.description.slice(0, 40)]);
    for (const flags of ['--policy round-robin', '--job extra'])
      expect(wordsFoundIn(slide(flags), scenario)).toEqual([]);
    expect(wordsFoundIn(cli(`run ${name} --policy round-robin`).stdout, scenario)).toEqual([]);
  });

  test.each([
    ['another policy', 'p'],
    ['an edit', 'a'],
  ])('has none of its words on screen, in a figure or in a saved run after %s', async (_, key) => {
    const app = open(name, { columns: 120, rows: 30 });
    await goTo(app, noteTimes[0]);
    expect(wordsFoundIn(app.prose, scenario)).toContain(scenario.notes[0].text.slice(0, 40));
    await app.press(`0 ${key}`);
    for (const time of noteTimes) {
      await goTo(app, time);
      expect(wordsFoundIn(app.prose + proseOf(drawFigure(app.session)), scenario)).toEqual([]);
    }

    const path = join(scratch(), 'changed.yaml');
    saveRun(app.session, path);
    const saved = read(readFileSync(path, 'utf8'));
    expect([saved.title, saved.description, saved.notes]).toEqual([`Based on "${scenario.title}"`, undefined, []]);
    // None of the author's words is lost.
    expect(saved.outdated).toEqual([{ at: 0, text: scenario.description }, ...scenario.notes]);
  });
});

test.each([
  ['latecomer --policy stride', true],
  ['latecomer --seed 7', true],
  ['cpu-limit --group api:quota=10', true],
  ['latecomer --policy stride:join=min', false],
  ['latecomer --policy stride --policy cfs', false],
  ['latecomer --duration 50', false],
  ['latecomer --event D:at=81,do=kill', false],
  ['lottery-luck --seed 7', false],
  ['cpu-limit --group api:quota=50', false],
])('the slide of run %s has the description: %s', (line, isShown) => {
  const { description } = bundled(line.split(' ')[0]);
  expect(proseOf(cli(`run ${line} --format svg`).stdout).includes(description)).toBe(isShown);
});

test('undoing the change brings the notes back', async () => {
  const app = await open('cpu-limit').type('L50\r:50\r');
  expect(app.prose).not.toContain('Now it is throttled');
  expect((await app.press('u')).prose).toContain('Now it is throttled');
});

test('--record saves a run that flags have changed with its words set aside', () => {
  const cwd = scratch();
  cli('latecomer --policy stride:join=min --record fix.yaml', { cwd });
  expect(wordsFoundIn(proseOf(cli('run fix.yaml --format svg', { cwd }).stdout), bundled('latecomer'))).toEqual([]);
});

test('words that were set aside survive another save', async () => {
  const path = join(scratch(), 'twice.json');
  const source = { jobs: [{ name: 'A' }], notes: [{ at: 9, text: 'New.' }], outdated: [{ at: 1, text: 'Old.' }] };
  await open(source).type(`as${path}\r`);
  expect(read(readFileSync(path, 'utf8')).outdated.map(({ text }) => text)).toEqual(['Old.', 'New.']);
});

test('a title is quoted once, and never grows past what a file may hold', () => {
  const retitled = (title) => titleOfOtherRun(bundled('trio'), { ...bundled('latecomer'), title });
  expect(retitled(retitled('Mine'))).toBe('Based on "Mine"');
  const title = retitled('😀'.repeat(100));
  expect(read(JSON.stringify({ title, jobs: [{ name: 'A' }] })).title).toBe(title);
});

test('the title of a scenario that names no policy holds for as long as its jobs do', async () => {
  const app = open(undefined, { columns: 120 });
  expect((await app.press('p')).screen).toMatch(/^ Three jobs /);
  expect((await app.press('a')).screen).toMatch(/^ Based on "Three jobs" /);
});
