import { expect, test } from 'vitest';
import { open } from '../support/driver.tsx';
import { TRIO } from '../support/simulate.ts';

const textOf = (line = []) => line.map(({ text }) => text).join('');
const whyBlocks = (app) => app.controller.getScene().content.panels.find(({ title }) => title === 'Why').body.blocks;

/** The rows of Events at 20 ms, in a run of these jobs beside one that is there from the start. */
async function eventRows(jobs, events = [], columns = 160) {
  const app = await open({ jobs: [{ name: 'Z' }, ...jobs], events }, { columns, rows: 48 }).press(': 2 0 enter');
  const rows = whyBlocks(app)[1].entries.map(({ label, text }) => (textOf(label) + textOf(text)).trim());
  for (const row of rows) expect(app.screen).toContain(row);
  return rows;
}

test('the jobs that a run starts with are no events, and Why has the whole width until there is one', async () => {
  const app = await open({ jobs: TRIO }, { columns: 160, rows: 48 }).press('right*5');
  expect([whyBlocks(app).length, app.screen.includes('Events')]).toEqual([1, false]);
  expect((await app.press('a')).screen).toMatch(/─ Events ─.*\n.* 5 ms ▲ D joins +│/);
});

test('an instant takes one row, however much happens at it', async () => {
  const jobs = [
    { name: 'A', arrive: 3 },
    { name: 'B', arrive: 3 },
    { name: 'C', arrive: 3 },
    { name: 'w', arrive: 9, count: 1200 },
  ];
  const events = [
    { at: 12, job: 'A', do: 'kill' },
    { at: 12, job: 'B', do: 'sleep' },
    { at: 15, job: 'C', tickets: 5 },
    { at: 15, job: 'C', tickets: 7 },
  ];
  expect(await eventRows(jobs, events)).toEqual([
    '3 ms ▲ A, B and C join',
    '9 ms ▲ 1,200 jobs join',
    '12 ms × A is killed, ↓ B sleeps',
    expect.stringMatching(/^15 ms ~ C weight \d+ → 7$/),
  ]);
});

test('a row that is too long counts its jobs, then keeps its main part, and only then cuts a name', async () => {
  const jobs = [
    { name: 'request-handler', arrive: 3 },
    { name: 'garbage-collector', arrive: 3 },
    { name: 'A', arrive: 9 },
    { name: 'a-name-that-is-longer-than-any-row', arrive: 15 },
  ];
  const events = [
    { at: 9, job: 'request-handler', do: 'sleep' },
    { at: 9, job: 'Z', do: 'kill' },
    { at: 12, job: 'request-handler', do: 'wake' },
  ];
  expect(await eventRows(jobs, events, 120)).toEqual([
    '3 ms ▲ 2 jobs join',
    '9 ms ▲ A joins, and 2 more',
    '12 ms ↑ request-handler wakes',
    expect.stringMatching(/^15 ms ▲ a-name.*….* joins$/),
  ]);
});
