// The screen gives its space to what the run is about.
import { describe, expect, test } from 'vitest';
import { open } from '../support/driver.tsx';
import { bundled, equalJobs, LATECOMER } from '../support/simulate.ts';

const SIZES = [
  { columns: 80, rows: 24 },
  { columns: 160, rows: 48 },
];
const [, LARGE] = SIZES;
const EXERCISE = [8, 4, 9, 5].map((work, arrive) => ({ name: `P${arrive + 1}`, work, arrive }));
const POD = 'checkout-7d9f8b6c5';

const titles = (app) => app.controller.getScene().content.panels.map(({ title }) => title);
const cpuRow = (app) => /^│ cpu +(.*?) *│$/m.exec(app.screen)[1];
const numberLines = (app) => app.screen.split('\n').filter((line) => /^│.* [┌0]─*[≈\d].*┐/.test(line)).length;

describe('a queue of one', () => {
  test.each(SIZES)('gives way to the quota at $columns×$rows', async (size) => {
    const app = await open('cpu-limit', size).type(':250\r');
    expect(titles(app)).toEqual(['Run queue', 'Timeline', 'Quota left', 'Why']);
    expect(
      app
        .body('table')
        .columns.map(({ title }) => title)
        .filter(Boolean),
    ).toEqual(['job', 'cpu', 'got', 'throttled']);
    expect(app.body('plots').charts[0].rows).toBeGreaterThanOrEqual(size.rows / 5);
  });

  test('has no number line until a rival has joined it', async () => {
    const app = await open('nice-across-groups', { columns: 100, rows: 48 }).type(':150\r');
    expect([numberLines(app), app.screen.match(/no rival {2}/g).length]).toEqual([1, 2]);
    await app.type(':250\r');
    expect([numberLines(app), app.screen.match(/no rival {2}/g).length]).toEqual([2, 1]);
  });

  test('at the root leaves the heading to the queue below it', async () => {
    const app = await open({ groups: [{ name: 'g' }], jobs: equalJobs(2, { group: 'g' }) }).type(':5\r');
    const { rows } = app.body('table').columns.find(({ gauge }) => gauge).gauge;
    expect([numberLines(app), rows.map((row) => row.words ?? row.id)]).toEqual([1, ['no rival', 0, 1]]);
  });
});

describe('a run whose end is known', () => {
  test.each(SIZES)('fills the timeline at $columns×$rows, with a whole label on each turn', async (size) => {
    const app = await open({ policy: 'round-robin:quantum=1', jobs: EXERCISE }, size).type(':99\r');
    const { ruler, lanes } = app.body('timeline');
    expect([ruler.start, lanes[0].owners.length >= 0.85 * (ruler.columns - 2)]).toEqual([0, true]);
    // An arrival goes ahead of the job whose turn has just ended. P3 has its last 2 ms in one turn.
    expect(cpuRow(app).replaceAll(' ', '')).toBe(
      [...'121324132413241341341313'].map((number) => `P${number}`).join(''),
    );
    expect(lanes.flatMap(({ cells = [] }) => cells).every(({ share }) => share === 0 || share === 1)).toBe(true);
  });

  test('is shown whole if its turns are long, and a page at a time if they are short', async () => {
    const jobs = [100, 10, 10].map((work, index) => ({ name: 'ABC'[index], work }));
    expect(cpuRow(await open({ policy: 'fcfs', jobs }).type(':999\r'))).toMatch(/^A{56,57}B{5,6}C{5,6}$/);
    // The last page ends with the run.
    expect((await open({ duration: 160, jobs: LATECOMER }).type(':160\r')).body('timeline').ruler).toEqual({
      start: 92,
      scale: 1,
      columns: 70,
    });
  });

  test('says so if its ms differ in width, and keeps them even where that nearly fills the width', async () => {
    const uneven = await open(equalJobs(2, { work: 20 })).type(':99\r');
    expect(uneven.screen).toContain('1 or 2 columns a ms');
    expect(uneven.body('timeline').lanes[0].owners.length).toBeGreaterThanOrEqual(67);
    expect(cpuRow(await open(equalJobs(2, { work: 11 })).type(':99\r'))).toBe('A  B  '.repeat(11).trimEnd());
  });

  test('is done when its last job is, even if an undo leaves the clock later', async () => {
    const app = await open({ policy: 'fcfs', jobs: EXERCISE }).type(':10\ra:60\ru');
    expect(app.screen).toContain('all jobs are done at 26 ms');
  });

  test('is fitted again after a zoom out and in, and after an edit', async () => {
    const app = await open({ policy: 'fcfs', jobs: EXERCISE }).type(':20\r');
    const msInView = () => Math.round(app.body('timeline').ruler.scale * 68);
    expect([msInView(), (await app.press(',')) && msInView(), (await app.press('.')) && msInView()]).toEqual([
      26, 34, 26,
    ]);
    // P4 is killed before it has run, which leaves 21 ms of 3 columns each.
    expect((await app.press('up x')).body('timeline').ruler.scale).toBeCloseTo(1 / 3);
  });
});

describe('names', () => {
  test('that do not fit a turn are left out of it', async () => {
    const jobs = ['A1', 'B1', 'C'].map((name) => ({ name }));
    expect(cpuRow(await open(jobs).type(':9\r'))).toBe('C  C  C');
  });

  const pods = ['x2k4p', 'q8w7z'].map((id, index) => ({ name: `${POD}-${id}`, arrive: 5 * index }));

  test('are whole where there is room', async () => {
    const { screen } = await open(pods, LARGE).type(':9\r');
    expect(screen).not.toContain('…');
    // The run queue, the timeline, its marker, the plot and the events.
    expect(screen.split('\n').filter((line) => line.includes(`${POD}-q8w7z`)).length).toBeGreaterThanOrEqual(5);
  });

  test('come before the bars of a comparison', async () => {
    const { columns } = (await open(pods, LARGE).type(':9\rc')).body('table');
    expect(columns[0].cells).toEqual(pods.map(({ name }) => name));
  });

  test.each([':9\r', ':9\rc'])('keep the part that differs after %j', async (keys) => {
    const app = await open(pods).type(keys);
    expect(app.body('table').columns[0].cells.map((name) => name.slice(-5))).toEqual(['x2k4p', 'q8w7z']);
  });
});

describe('no job is folded while a row is blank', () => {
  const isWasteful = ({ screen }) => /^│ +(▶ )?\+\d+ /m.test(screen) && /^│ +│$/m.test(screen);

  test("under the tour's closing message", async () => {
    const app = await open().press('t*19');
    expect(app.prose).toContain('That was the tour');
    expect(app.body('timeline').lanes.map(({ label }) => label[0].text)).toEqual(['cpu', 'A', 'B', 'C', 'D']);
  });

  test.each([5, 6, 7, 9, 30])('with %i jobs', async (count) => {
    const app = open({ policy: 'cfs', duration: 99, jobs: [{ name: 'w', count }] });
    for (const keys of [':30\r', 'i', 'ic', 'cA', '\t\r', ':99\r'])
      expect(isWasteful(await app.type(keys)), app.screen).toBe(false);
  });

  test("under the strips of a crowd's comparison, which stay a row apart", async () => {
    const app = await open([{ name: 'w', count: 300 }], { columns: 160, rows: 50 }).type(':40\rc');
    const [timeline] = app.controller.getScene().content.panels;
    // Four strips, the three rows between them, and the axis.
    expect([timeline.body.lanes.length, timeline.rows]).toEqual([7, 8]);
  });

  test.each(['heavy-and-light', 'cfs-ten', 'build-ungrouped'])('at the notes of %s', async (name) => {
    const app = open(name);
    for (const { at } of bundled(name).notes) expect(isWasteful(await app.type(`:${at}\r`)), app.screen).toBe(false);
  });
});

test('a job never stands under a group that is not its own', async () => {
  const groups = ['x', 'y', 'z'].map((name) => ({ name, quota: 50 }));
  const app = await open({ groups, jobs: groups.map(({ name }) => ({ name: `in-${name}`, group: name })) }).press('c');
  for (let step = 0; step < 4; step++) {
    const names = (await app.press('right')).body('table').columns[0].cells;
    for (const [row, name] of names.entries())
      if (name.startsWith('in-')) expect(names[row - 1]).toBe(`${name.at(-1)}/`);
  }
});

test('a policy that ignores weights has waits where another has shares', async () => {
  const app = await open({ policy: 'fcfs', jobs: EXERCISE }, LARGE).type(':10\r');
  const columns = app.body('table').columns.map(({ title }) => title);
  expect(columns.filter(Boolean)).toEqual(['job', 'place', 'cpu', 'response', 'wait']);
  // P2 came at 1 ms, and had the CPU from 8 ms.
  expect(app.cells('P2', 'response', 'wait')).toEqual(['7', '7']);
});
