import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { drawGauge } from '../../source/dashboard/components/draw/gauge.ts';
import { drawMarkers } from '../../source/dashboard/components/draw/markers.ts';
import { Simulation } from '../../source/engine/simulation.ts';
import { POLICIES } from '../../source/policies/bundled-policies.ts';
import { barColumnOf } from '../../source/policies/policy-columns.ts';
import { stripStyles } from '../../source/text/width.ts';
import { seeded } from '../support/arbitraries.ts';
import { open } from '../support/driver.tsx';
import { equalJobs, LATECOMER, runOf, TRIO } from '../support/simulate.ts';

const NAMES = POLICIES.map(({ name }) => name);
const SIZES = [
  [100, 30],
  [160, 50],
];

describe('the run queue', () => {
  const names = (app) => app.body('table').columns[0].cells.join('');

  test('rows keep their place, with the order beside them, until S sorts them', async () => {
    // After A and B, the passes are 100, 200 and 0.
    const app = await open().press('right*2');
    expect([names(app), [...'ABC'].flatMap((name) => app.cells(name, 'order'))]).toEqual([
      'ABC',
      ['2nd', '3rd', 'runs'],
    ]);
    expect([app.line('C').slice(2, 5), app.line('A').slice(2, 6)]).toEqual(['▶ C', ' [A]']);
    expect(names(await app.press('S'))).toBe('CAB');
    expect(names(await app.press('S'))).toBe('ABC');
  });

  test('a pass of 4000 has a long bar, broken to show that the scale does not start at 0', async () => {
    const app = await open().press(': 1 6 0 enter');
    expect([app.cells('A', 'pass'), /▇+≈▇+/.exec(app.line('A'))[0].length >= 8]).toEqual([['4000'], true]);
    expect(app.screen).toMatch(/0─+≈─┬4000─+4750┐/);
    expect((await app.press('a')).line('D')).not.toContain('▇');
  });

  test('a bar ends before its mark, at it or after it, as its number does', () => {
    const amount = fc.integer({ min: 0, max: 1000 });
    fc.assert(
      fc.property(
        amount,
        fc.oneof(fc.integer({ min: -3, max: 3 }), amount),
        fc.integer({ min: 8, max: 40 }),
        (cpu, more, width) => {
          const fair = Math.max(0, Math.min(1000, cpu + more));
          const gauge = { kind: 'share', low: 0, high: 1000, rows: [{ id: 0, from: 0, to: cpu, mark: fair }] };
          expect(stripStyles(drawGauge(gauge, width)[2])).toMatch(
            cpu > fair ? /^▇+┃▇/ : cpu < fair ? /^▇*·+┃·+$/ : /^[▇·]*┃·+$/,
          );
        },
      ),
      seeded(),
    );
  });

  test('EEVDF draws each job from its vruntime to its deadline, against V', async () => {
    // C has run 4 ms, so V is 4/3. The deadlines are 12, 10 and 8.
    const app = await open('eevdf-queue').press('right');
    const [a, b, c] = [...'ABC'].map((name) => app.line(name));
    expect([a, b, c].map((line) => /[▇░┃].*◆/.exec(line)[0].replace(/(.)\1+/g, '$1'))).toEqual([
      '▇┃▇◆',
      '▇┃▇◆',
      '┃·░◆',
    ]);
    expect(a.indexOf('◆') > b.indexOf('◆') && b.indexOf('◆') > c.indexOf('◆')).toBe(true);
    expect(app.screen.split('\n')[2].indexOf('▼ V 1.33')).toBe(a.indexOf('┃'));
  });

  test.each(['cfs', 'linux-cfs', 'eevdf'])(
    '%s keeps nice, weight and share in view at 80 columns, and gives units',
    async (policy) => {
      const app = await open({ policy, jobs: [{ name: 'compiler' }, { name: 'B', nice: 19 }] }).press(
        ': 9 9 9 9 9 enter',
      );
      expect(app.cells('B', 'nice', 'weight', 'share')).toEqual(['19', '15', '1.4%']);
      await app.resize({ columns: 160, rows: 50 });
      const bare = app.body('table').columns.filter(({ unit, gauge }) => !unit && !gauge);
      expect(['job', 'order', 'nice', 'weight', 'eligible', 'share']).toEqual(
        expect.arrayContaining(bare.map(({ title }) => title)),
      );
    },
  );

  test.each([
    ['stride', ['stride', 'pass'], 'deadline'],
    ['lottery', ['tickets', 'holds'], 'pass'],
    ['linux-cfs', ['vruntime', 'min_vruntime', 'cut in', 'timer'], 'tickets'],
    ['eevdf', ['vruntime', 'V', 'lag', 'eligible', 'deadline', 'delayed'], 'stride'],
  ])('help defines the words of %s, whole, on its first page', async (policy, words, foreign) => {
    const { screen } = await open({ policy, jobs: TRIO }).press('?');
    for (const word of words) expect(screen).toMatch(new RegExp(`^│ ${word} +[A-Z].*\\. +│$`, 'm'));
    expect(screen).not.toMatch(new RegExp(`^│ ${foreign} |…`, 'm'));
  });
});

describe('a crowd', () => {
  test('does not push the starved jobs out of either panel, and is named at its mark', async () => {
    const app = await open().press(': 8 0 enter a*5 right*12');
    expect(app.body('table').columns[0].cells).toEqual(['A', 'B', 'C', 'H', '+4']);
    expect(app.body('timeline').lanes.map(({ label }) => label[0].text)).toEqual(['cpu', 'A', 'B', 'C', 'H', '+4']);
    expect(app.screen).toContain('▲ D E F G H join');
    expect(app.screen).toMatchSnapshot();
    expect((await app.press('up*2')).body('table').columns[0].cells).toEqual(['A', 'B', 'C', 'F', '+4']);
  });

  test('gives its rows to the jobs that are left, and sums the rest over one stretch of time', async () => {
    const jobs = equalJobs(12).map((job, index) => ({ ...job, work: 5, arrive: 5 * index }));
    const app = await open(jobs).press(': 5 7 enter');
    expect(app.line('L')).toContain('runs');
    // Eight jobs of 5 ms each, from 15 ms to 55.
    expect((await app.resize({ columns: 120, rows: 24 })).cells('+8', 'cpu', 'got')).toEqual(['40', '100%']);
  });

  test('of numbered jobs keeps their numbers where their names are cut', async () => {
    const app = await open([{ name: 'a-compiler-with-a-long-name', count: 2 }]).press('right*9');
    expect([app.body('table').columns[0].cells[1], app.body('timeline').lanes[2].label[0].text]).toEqual([
      expect.stringMatching(/^a-comp.*…name2$/),
      expect.stringMatching(/^a-comp.*…name2$/),
    ]);
  });

  test('that loses a member has still held the CPU for the turns of the rest', async () => {
    expect((await open().type(':200\raaaaa:212\rx')).prose).toContain('They have held the CPU for 10 ms');
  });

  test('a label covers no mark, and touches no other', () => {
    const kind = fc.constantFrom('arrive', 'finish', 'kill', 'sleep', 'wake', 'reweigh');
    const flags = fc.array(fc.record({ at: fc.nat(69), kind, id: fc.nat(3) }), { maxLength: 12 });
    fc.assert(
      fc.property(flags, (marks) => {
        const named = marks
          .toSorted((a, b) => a.at - b.at)
          .map((mark) => ({ ...mark, name: 'ABCD'[mark.id], shortName: 'ABCD'[mark.id] }));
        const { indent, text } = drawMarkers(named, { start: 0, scale: 1, columns: 70 });
        const line = ' '.repeat(indent) + stripStyles(text);
        expect([...line.matchAll(/[▲●×↓↑~]/g)].map(({ index }) => index)).toEqual([
          ...new Set(named.map(({ at }) => at)),
        ]);
        const label =
          /[A-D4](?:(?:, | and | )[A-D])*(?: jobs)? (?:joins?|finish(?:es)?|(?:is|are) killed|changes? weight|wakes?|sleeps?)(?= |$)/g;
        expect(line.replace(/[23] jobs/g, '4 jobs').replace(label, '')).toMatch(/^[ ▲●×↓↑~]*$/);
        expect(line.length).toBeLessThanOrEqual(70);
      }),
      seeded(),
    );
  });

  test('marks leave the axis whole', async () => {
    expect((await open('linux-editor').press(': 1 0 2 enter')).screen).toMatch(
      /ms +60 +70 +80 +90 +100 +110 .*\n│ +↑↓/,
    );
  });

  test.each([',*2', ',*3', ',*5'])(
    'zoomed out by %s, the cpu row gives half the columns to half the CPU',
    async (zoom) => {
      const app = await open([{ name: 'H', tickets: 200 }, ...equalJobs(4, { tickets: 50 })]).press(
        `${zoom} : 9 0 0 0 enter`,
      );
      const { owners } = app.body('timeline').lanes[0];
      expect(Math.abs(owners.filter(({ name }) => name === 'H').length - owners.length / 2)).toBeLessThanOrEqual(1);
    },
  );
});

describe('plots', () => {
  const valuesOf = (chart, name) => chart.series.find((line) => line.name === name).values;

  test("the newcomer's pass climbs from 0 to meet the others, on the timeline's axis", async () => {
    const app = await open(LATECOMER, { columns: 100, rows: 30 }).press(': 1 0 0 enter');
    const [chart] = app.body('plots').charts;
    expect([chart.ruler, chart.gutter]).toEqual([app.body('timeline').ruler, app.body('timeline').gutter]);
    expect(valuesOf(chart, 'D').slice(79 - chart.ruler.start)).toEqual([
      undefined,
      ...Array.from({ length: 21 }, (_, ms) => 100 * ms),
    ]);
    expect(valuesOf(chart, 'A').slice(-21)).toEqual(Array(21).fill(2000));
    expect(app.screen).toMatchSnapshot();
    expect((await app.press('f')).screen).toContain('CPU owed');
  });

  test.each([...NAMES.filter((name) => name !== 'lottery'), 'mlfq'])(
    'under %s, any route plots the counters of a fresh run',
    async (policy) => {
      const app = open({ policy, jobs: [...TRIO, { name: 'S', run: 3, sleep: 11 }, { name: 'w', count: 9 }] });
      for (const keys of [
        'v : 5 0 0 0 enter',
        'left*9',
        ',',
        'a right*9',
        'up*3',
        ': 4 9 0 0 enter z',
        'i right*9',
        '. . u',
        ': 5 0 2 0 enter',
      ]) {
        const [{ ruler, series }] = (await app.press(keys)).body('plots').charts;
        const { scenario } = app.session.experiment;
        const run = runOf(scenario, scenario.policies[0]);
        const counter = (id, time) => {
          while (run.now < time) run.step();
          return run.jobs[id].state === 'runnable' ? barColumnOf(run).value(run.jobs[id], run) : undefined;
        };
        for (let column = 0; column < series[0].values.length - 1; column += ruler.scale < 1 ? 2 : 1) {
          const time = ruler.start + column * ruler.scale;
          expect(
            series.map(({ values }) => values[column]),
            `${keys} at ${time}`,
          ).toEqual(series.map(({ id }) => counter(id, time)));
        }
      }
    },
  );

  test.each([
    ['tiny passes', { jobs: equalJobs(2, { tickets: 1e9 }) }, /× 0\.0+1/],
    ['huge passes', { jobs: equalJobs(2, { tickets: 1 }) }, /49\.7M┤/],
    ['an empty queue', { policy: 'eevdf', jobs: equalJobs(2, { arrive: 20_000 }) }, /┌0─/],
  ])('the scales can be read with %s', async (_, source, label) => {
    const { screen } = await open(source).press(': 1 e 4 enter v');
    expect(screen).toMatch(label);
    expect(screen).not.toMatch(/NaN|…┤/);
  });

  test.each([110, 400])('at %i ms, compared plots share both axes, and hold the arrival', async (time) => {
    const { charts } = (await open().type(`:80\ra:${time}\rcf`)).body('plots');
    const [{ ruler, range }] = charts;
    for (const chart of charts) expect([chart.ruler, chart.range]).toEqual([ruler, range]);
    expect([ruler.start < 80, ruler.start + ruler.scale * ruler.columns > time]).toEqual([true, true]);
    // From zero, D takes 20 ms of which it is due 4. From the lowest pass it stays within a turn.
    const worst = (chart) => Math.max(...valuesOf(chart, 'D').map((value) => Math.abs(value ?? 0)));
    expect([Math.round(worst(charts[0])), worst(charts[1]) < 1]).toEqual([16, true]);
  });

  test.each(NAMES.flatMap((policy) => SIZES.map((size) => [policy, ...size])))(
    '%s leaves no gap at %i×%i',
    async (policy, columns, rows) => {
      const app = await open({ policy, jobs: LATECOMER }, { columns, rows }).press(': 9 2 enter');
      expect(app.body('plots')).toBeDefined();
      expect((app.screen.match(/^│ +│$/gm) ?? []).length, app.screen).toBeLessThanOrEqual(3);
    },
  );
});

test('drawing never runs the simulation, and a long way back comes in slices', async () => {
  const app = await open().press(': 4 e 6 enter');
  const step = vi.spyOn(Simulation.prototype, 'step');
  // There is a checkpoint at this very instant, and none for long before it.
  for (const key of [...':2e6', 'enter']) app.controller.press(key);
  expect([app.controller.isBusy, step.mock.calls.length <= 100_000]).toEqual([true, true]);
  step.mockRestore();
  expect((await app.press('escape')).session.now).toBeLessThan(2e6);
  expect(app.body('timeline').lanes[0].owners).not.toContain(undefined);
});
