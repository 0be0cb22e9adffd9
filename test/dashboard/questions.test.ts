import { cpSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { drawFigure } from '../../source/dashboard/figure/figure.ts';
import { scratch } from '../support/cli.ts';
import { open } from '../support/driver.tsx';
import { inkOf } from '../support/ink.ts';
import { read, TRIO } from '../support/simulate.ts';

const EXERCISE = [5, 3, 8].map((work, arrive) => ({ name: `P${arrive + 1}`, work, arrive }));

function inFolderOfTables() {
  const [home, folder] = [process.cwd(), scratch()];
  cpSync('test/fixtures/tables', folder, { recursive: true });
  process.chdir(folder);
  onTestFinished(() => process.chdir(home));
}

test('the summary has each wait, and the means, over a timeline that shows a short run', async () => {
  const app = await open({ policy: 'stride:quantum=100', jobs: EXERCISE }).type(':99\r');
  expect([app.cells('P3', 'resp.', 'wait', 'turnar.'), app.cells('mean', 'resp.', 'wait', 'turnar.')]).toEqual([
    ['6', '6', '14'],
    ['3.33', '3.33', '8.67'],
  ]);
  expect(app.screen).toMatchSnapshot();
});

test('so has the summary of a comparison', async () => {
  const app = await open({ policy: ['stride:quantum=100', 'round-robin'], jobs: EXERCISE }).type(':99\r');
  expect(app.prose).toMatch(/ wait turnaround .* mean 3.33 ms◀ 8.67 ms◀ /);
});

test('draws, a pass and lists of bursts can be typed, and are saved', async () => {
  inFolderOfTables();
  const app = open({ policy: ['lottery', 'stride'], jobs: TRIO });
  await app.type('ekk/', '120,3,399\r', 'e', 'A\t\t\t\t', '4,2\t3,0\t\t', '255\r', 's\r');
  expect(app.session.run.cpus[0].running.name).toBe('B');
  const saved = read(readFileSync('run.yaml'));
  expect([saved.policies[0].options, saved.jobs[3]]).toEqual([
    { draws: [120, 3, 399] },
    { name: 'D', run: [4, 2], sleep: [3, 0], pass: 255 },
  ]);
  expect((await app.press('u u')).session.policy.options).toEqual({});
});

test('a typed value may have a unit, and a bad one keeps its form', async () => {
  const app = await open({ policy: 'linux-cfs', jobs: TRIO }).type('e/6000000ns\r', 'kk/50\r');
  expect(app.session.policy.options).toEqual({ latency: 6 });
  expect(app.prose).toContain('"50" is out of range. Give a whole number from 100 to 1000.');
});

test('compensation tickets are on the line that is drawn from, and a yield is marked', async () => {
  const jobs = [
    { name: 'A', tickets: 400 },
    { name: 'B', tickets: 400, run: 2, sleep: 0 },
  ];
  const app = await open({ policy: 'lottery:quantum=10,compensate=true,draws=400,2399', jobs }).press('right');
  expect(app.cells('B', 'own', 'tickets', 'chance', 'holds')).toEqual(['400', '2000', '83.3%', '400..2399']);
  expect(app.screen).toMatchSnapshot();
});

test('a policy that ignores a pass says so', async () => {
  const app = await open([{ name: 'A', pass: 5 }]).press('p');
  expect(app.prose).toContain("a job's pass is ignored under lottery");
});

test('o lists tables, and asks for the columns of one that needs them', async () => {
  inFolderOfTables();
  const app = await open().press('o');
  const { choices } = app.session.dialog;
  const names = choices.map(({ name }) => name);
  expect([names.includes('aligned.txt'), names.includes('ftrace.txt')]).toEqual([true, false]);
  await app.press(`down*${names.indexOf('priority.csv')} enter`);
  expect(app.prose).toContain('"priority" may mean tickets, nice or neither.');
  await app.type('--columns name,arrive,work,tickets\r');
  expect(app.session.run.jobs.map(({ name, weight }) => name + weight)).toEqual(['P110', 'P220']);
  expect((await app.type('spriority.csv\r')).prose).toContain('a run is saved as YAML or JSON');
});

test("a figure's text fits, in capitals too", async () => {
  const [title, text] = ['WHY NEWCOMERS MONOPOLISE A WORKSTATION', 'MEMORY WOMAN HOMEWORK '.repeat(9)];
  const app = await open({ title, jobs: [{ name: 'WWW-MEMORY' }, { name: 'B' }], notes: [{ at: 30, text }] }).type(
    ':30\r',
  );
  const svg = drawFigure(app.session);
  expect(inkOf(svg, /<text.*<\/text>/g).right).toBeLessThanOrEqual(1280 - 40);
  const clock = 1280 - 48 - 26 * '30 ms'.length * 0.75;
  expect(inkOf(svg, /<text.*WHY NEW.*<\/text>/g).right).toBeLessThan(clock);
});
