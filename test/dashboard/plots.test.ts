import { describe, expect, test } from 'vitest';
import { joinCoinciding } from '../../source/dashboard/components/draw/coinciding-lines.ts';
import { drawChartLines } from '../../source/dashboard/components/draw/line-chart.ts';
import { stripStyles } from '../../source/text/width.ts';
import { columnOf } from '../../source/timeline/ruler.ts';
import { open } from '../support/driver.tsx';
import { LATECOMER, TRIO } from '../support/simulate.ts';

const LARGE = { columns: 160, rows: 48 };

function chartOf(lines, { rows = 3, high = 2, columns = 16 } = {}) {
  const series = Object.entries(lines).map(([name, values], id) => ({ id, name, values }));
  return { rows, ruler: { start: 0, scale: 1, columns }, range: { low: 0, high }, series, kind: 'counters' };
}
const drawn = (chart) =>
  drawChartLines(chart).map(({ indent, text }) => (' '.repeat(indent) + stripStyles(text)).trimEnd());
const joined = (lines) => joinCoinciding(chartOf(lines, { high: 100 })).map(({ values }) => values);
const plotTitles = (app) =>
  app.controller
    .getScene()
    .content.panels.filter(({ body }) => body.kind === 'plots')
    .map(({ title }) => title);

describe('lines', () => {
  test('are thin, and where they coincide are one line with all their names', () => {
    const flat = Array(7).fill(2);
    expect(drawn(chartOf({ A: flat, B: flat, D: [undefined, 0, 0, 1, 1, 2, 2] }))).toEqual([
      '─────┬─ A B D',
      '   ╭─╯',
      ' ──╯',
    ]);
  });

  test('that keep overtaking each other are one, and those that never meet are two', () => {
    expect(joined({ A: [0, 10, 10, 10, 20], B: [0, 0, 0, 20, 20] })).toEqual(Array(2).fill([0, 5, 5, 15, 20]));
    const parallel = { A: [10, 20, 30], B: [5, 15, 25] };
    expect(joined(parallel)).toEqual(Object.values(parallel));
  });

  test('that part far are two from where they last met', () => {
    const parting = { A: [0, 0, 5, 10, 20], B: [0, 0, 0, 0, 0] };
    expect(joined(parting)).toEqual(Object.values(parting));
  });

  test('that end further apart than they have been are two, however close', () => {
    const parting = { A: [0, 3, 3, 6, 9], B: [0, 0, 3, 1, 1] };
    expect(joined(parting).map((values) => values.at(-1))).toEqual([9, 1]);
  });

  test('do not waver between two rows, but do settle in the nearest', () => {
    expect(drawn(chartOf({ A: [0.4, 0.6, 0.4, 0.6, 0.4] }))).toEqual(['', '', '───── A']);
    expect(drawn(chartOf({ A: [0.4, 0.6, 0.6] }))).toEqual(['', ' ╭─ A', '─╯']);
  });

  test('that end together with long names have one short label, at their height', () => {
    const flat = Array(4).fill(1);
    const chart = chartOf({ 'checkout-7d9f8b6c5-x2k4p': flat, 'checkout-7d9f8b6c5-q8w7z': flat }, { columns: 22 });
    expect(drawn(chart)).toEqual(['', '──── ch…x2k4p ch…q8w7z', '']);
  });

  test('have their whole names, above them if they end at the edge', () => {
    expect(drawn(chartOf({ request: Array(16).fill(1) }))).toEqual([`${' '.repeat(9)}request`, '─'.repeat(16), '']);
  });
});

test.each([{ columns: 80, rows: 24 }, LARGE])(
  "at $columns×$rows, the latecomer's plot has the others' line, D's line, and nothing else",
  async (size) => {
    const [chart] = (await open(LATECOMER, size).type(':92\rv')).body('plots').charts;
    const rows = drawn(chart);
    const linesIn = (column) => rows.filter((row) => '─╯╮'.includes(row[column] ?? ' ')).length;
    const [arrival, now] = [80, 92].map((time) => columnOf(chart.ruler, time));
    expect(Array.from({ length: now + 1 }, (_, column) => linesIn(column))).toEqual([
      ...Array(arrival).fill(1),
      ...Array(now - arrival + 1).fill(2),
    ]);
    expect(rows.find((row) => row.endsWith(' A B C')).slice(arrival, now + 1)).toMatch(/^─+$/);
  },
);

test('what is owed is plotted only once someone is owed something', async () => {
  const app = await open(TRIO, LARGE).type(':80\r');
  expect(plotTitles(app)).toEqual(['pass over time']);
  expect(plotTitles(await app.type('a:90\r'))).toEqual(['pass over time', 'CPU owed']);
});

describe('a quota', () => {
  const limited = (policy, more) => ({
    policy,
    groups: [{ name: 'g', quota: 30 }],
    jobs: [{ name: 'A', group: 'g', ...more }],
  });

  test('is spent, and refilled in each period', async () => {
    const [{ series, ruler, throttled }] = (await open(limited('stride')).type(':250\r')).body('plots').charts;
    const period = [30, 20, 10, ...Array(7).fill(0)];
    expect([ruler.scale, series[0].values]).toEqual([10, [...period, ...period, ...period.slice(0, 6)]]);
    expect(throttled).toEqual([30, 130, 230].map((start) => ({ start, end: Math.min(250, start + 70) })));
  });

  test('reaches every refill, wherever the columns of a fitted run begin', async () => {
    const [{ series, ruler }] = (await open(limited('cfs', { work: 140 })).type(':999\r')).body('plots').charts;
    expect([100, 200, 300, 400].map((time) => series[0].values[columnOf(ruler, time)])).toEqual([30, 30, 30, 30]);
  });

  test("goes below 0 by the kernel's overrun, which the next refill pays", async () => {
    // At 250 Hz, the overrun of a quota of 10 ms is noticed at 12 ms.
    const [{ series, ruler }] = (await open('cpu-limit').type(':250\r')).body('plots').charts;
    expect([50, 100].map((time) => series[0].values[columnOf(ruler, time)])).toEqual([-2, 8]);
  });

  test('has a row over time where a plot has no room', async () => {
    const jobs = [{ name: 'A', group: 'g' }, ...[...'BCDE'].map((name) => ({ name, arrive: 900 }))];
    const { screen } = await open({ ...limited('stride'), jobs }).type(':200\r');
    expect(screen).toMatch(/^│ g\/ +(▇▅▂░{7}){2} /m);
  });
});

test('under a classic scheduler, the plot is of the work that each job has left', async () => {
  const jobs = [
    { name: 'A', work: 4 },
    { name: 'B', work: 2, arrive: 1 },
  ];
  const app = await open({ policy: 'srtf', jobs }, LARGE).type(':99\r');
  const [{ series, ruler }] = app.body('plots').charts;
  const atEachMs = ({ values }) => [0, 1, 2, 3, 4, 5, 6].map((time) => values[columnOf(ruler, time)]);
  expect([plotTitles(app), series.map(atEachMs)]).toEqual([
    ['Work left'],
    [
      [4, 3, 3, 3, 2, 1, 0],
      [undefined, 2, 1, 0, undefined, undefined, undefined],
    ],
  ]);
});
