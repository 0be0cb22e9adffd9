import { describe, expect, test, vi } from 'vitest';
import { POLICIES } from '../../source/policies/bundled-policies.ts';
import { open } from '../support/driver.tsx';
import { equalJobs, TRIO } from '../support/simulate.ts';

describe('the new-job problem', () => {
  test('a newcomer takes the CPU, n fixes it, and a lottery has nothing to fix', async () => {
    const app = await open().press('right*80 a right*12');
    expect(app.cells('D', 'order', 'tickets', 'stride', 'pass', 'cpu', 'fair', 'owed')).toEqual([
      'runs',
      '100',
      '100',
      '1200',
      '12',
      '2.4',
      '-9.6',
    ]);
    expect([...'ABC'].flatMap((name) => app.cells(name, 'pass'))).toEqual(['2000', '2000', '2000']);
    expect(app.screen).toContain('It has held the CPU for 12 ms, with 8 ms to go.');
    expect(app.screen).toMatchSnapshot();

    await app.press('n');
    expect(app.screen).toMatch(/newcomers start at the lowest +92 ms/);
    expect(app.screen).toContain('ABCDCCADCCAB');
    expect(app.screen).not.toContain('to go');

    await app.press('p n');
    expect(app.screen).toContain('Nothing to fix: a lottery keeps no counter');
    expect(app.screen).toMatchSnapshot();
  });

  test('a large terminal is filled, with a plot and the events', async () => {
    const app = await open(undefined, { columns: 120, rows: 40 }).press('right*80 a right*12');
    expect(app.screen.split('\n')).toHaveLength(40);
    expect(app.screen).toMatchSnapshot();
  });
});

describe('the run queue', () => {
  test.each(['cfs', 'linux-cfs', 'eevdf'])('%s has its own columns and reasons', async (policy) => {
    const jobs = [{ name: 'A' }, { name: 'B', nice: 3 }, { name: 'editor', run: 3, sleep: 30 }];
    const app = await open({ policy, jobs }).press(': 7 0 enter a');
    expect(app.screen).toMatchSnapshot();
  });

  test('sorted, EEVDF lists the eligible jobs by deadline, and then the others, however early theirs', async () => {
    // R's deadline is 0.5, so it runs to the timer tick at 4 ms. That puts V at 1, and its next deadline at 5.
    const jobs = [
      { name: 'P', slice: 60 },
      { name: 'Q', slice: 40 },
      { name: 'R', slice: 1 },
      { name: 'S', slice: 20 },
    ];
    const app = await open({ policy: 'eevdf', jobs }, { columns: 160 }).press('right S');
    const names = app.body('table').columns[0].cells;
    const rows = names.map((name) => [name, ...app.cells(name, 'order', 'eligible', 'deadline')].join(' '));
    expect(rows).toEqual(['S runs yes 10.00', 'Q 2nd yes 20.00', 'P 3rd yes 30.00', 'R 4th no 5.00']);
  });

  test('sleeping, finished, killed and future jobs are told from waiting ones', async () => {
    const jobs = [
      { name: 'A' },
      { name: 'B', work: 1 },
      { name: 'C', run: 1, sleep: 50 },
      { name: 'D' },
      { name: 'E', arrive: 99 },
    ];
    const app = await open({ jobs, events: [{ at: 20, job: 'D', do: 'kill' }] }).press('right*30');
    for (const text of ['asleep to 53', 'joins at 99', 'finished at 2', 'killed at 20', '× D is killed'])
      expect(app.screen).toContain(text);
  });

  test('with more jobs than rows it scrolls, and says how many are hidden', async () => {
    const app = open([{ name: 'w', count: 50 }]);
    expect([app.body('table').columns[0].cells, app.screen.match(/\+4[56] /g).length]).toEqual([
      ['w1', 'w2', 'w3', 'w4', '+46'],
      2,
    ]);
    // They hold 46 of 50 equal weights.
    expect((await app.resize({ columns: 100, rows: 24 })).cells('+46', 'share')).toEqual(['92.0%']);
    await app.press('up');
    expect(app.body('table').columns[0].cells).toEqual(['w47', 'w48', 'w49', 'w50', '+46']);
    expect(app.screen).toContain('[w50]');
  });

  test('after an hour the bars still show differences, on a scale that seldom moves', async () => {
    const app = await open().press(': 6 0 m i n enter');
    const scales = new Set();
    for (let step = 0; step < 16; step++)
      scales.add(/≈─*┬(\d+─+\+?\d+)┐/.exec((await app.press('right')).screen)[1].replace(/─+/, ' '));
    expect([...scales]).toEqual(['90000000 90000750', '90000250 90001000']);
  });
});

describe('editing', () => {
  test('the form adds a job, and shows a mistake without losing what was typed', async () => {
    const app = await open().type('llA编译\t0\r');
    expect(app.screen).toContain('! tickets: "0" is out of range.');
    await app.type('\x7f20\t\t30\t2\r');
    expect(app.prose).toContain('run is given without sleep');
    await app.type('\t5 ms\r');
    expect(app.session.experiment.scenario.jobs[3]).toEqual({
      name: '编译',
      tickets: 20,
      arrive: 2,
      work: 30,
      run: 2,
      sleep: 5,
    });
    expect((await app.type('AA\r')).screen).toContain('"A" is taken');
  });

  test('weight, sleep, wake and kill act on the selected job', async () => {
    const app = await open().press('down ] right z right z right x');
    expect(app.session.experiment.scenario.events).toEqual([
      { at: 0, job: 'B', tickets: 75 },
      { at: 1, job: 'B', do: 'sleep' },
      { at: 2, job: 'B', do: 'wake' },
      { at: 3, job: 'B', do: 'kill' },
    ]);
    expect((await app.press('z')).screen).toContain('B has ended.');
  });

  test('where weights are nice values, they move by one nice', async () => {
    const app = await open({ policy: 'cfs', jobs: [{ name: 'A', nice: -19 }] }).press('] ]');
    expect(app.cells('A', 'nice', 'weight')).toEqual(['-20', '88761']);
    expect(app.screen).toContain('A already has the most weight there is.');
  });

  test('when all jobs are done it shows the summary, and a still works', async () => {
    const app = await open(equalJobs(2, { work: 2 }), { paused: false }).wait(2);
    expect(app.screen).toContain('all jobs are done at 4 ms');
    expect(app.line('A').match(/[\d.]+/g)).toEqual(['0', '3', '2', '1.5', '0', '1', '3', '1', '1']);
    await (await app.press('a')).wait(1);
    expect(app.screen).toContain('ABABCCCC');
  });

  test('time goes on while the only job is held asleep', async () => {
    const app = await open(equalJobs(1)).press('right z : 5 enter z right');
    expect(app.screen).toContain('A____A');
  });

  test('a duration ends in the summary, and can be run past', async () => {
    const app = await open({ duration: 3, jobs: TRIO }, { paused: false }).wait(2);
    expect(app.screen).toContain('Summary after 3 ms');
    await (await app.press('space')).wait(1);
    expect(app.session.now).toBeGreaterThan(6);
  });
});

describe('keys and the clock', () => {
  test('every key of a burst counts, in order, even when an arrow is split', async () => {
    // No timer can fire between the parts, or a stall would make a lone Esc of the first.
    const app = await open().type('ll\x1b[Ca\x1b', '[', 'Clq');
    expect([app.session.now, app.session.run.jobs[3].arrive, app.session.hasQuit]).toEqual([5, 3, true]);
  });

  test('keys wait their turn behind a long replay', async () => {
    const app = await open().type(':900000\rnah');
    expect([app.session.now, app.session.run.jobs[3].arrive]).toEqual([899_999, 900_000]);
  });

  test('Esc stops a long jump where it has got to', async () => {
    const app = await open().press(': 1 e 8 enter escape');
    expect(app.session.now).toBeGreaterThan(0);
    expect(app.session.now).toBeLessThan(1e6);
  });

  test('and once it has gone on for a while, also from behind other keys, which are dropped', async () => {
    const app = open();
    app.press(': 1 e 8 enter a');
    const later = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 2000);
    const stopped = app.press('escape');
    later.mockRestore();
    await stopped;
    expect([app.session.now < 1e6, app.session.run.jobs.length]).toEqual([true, 3]);
  });

  test.each(POLICIES.map(({ name }) => name))(
    'the default speed makes one to four decisions a second under %s',
    async (policy) => {
      const app = await open({ policy, jobs: TRIO }, { paused: false }).wait(20);
      const { now } = app.session;
      await app.press('0');
      let decisions = 0;
      for (; app.session.now < now; decisions++) await app.press('right');
      expect(decisions).toBeGreaterThanOrEqual(19);
      expect(decisions).toBeLessThanOrEqual(80);
    },
  );

  test('the top speed is two minutes a second, and a pause leaves no timer', async () => {
    const app = await (await open().press('+*30 space')).wait(1);
    expect(app.session.now).toBe(120_000);
    await app.press('space');
    expect(vi.getTimerCount()).toBe(0);
  });

  test.each([
    ['left', 'This is the start'],
    ['u', 'no edit to undo'],
    ['.*2', 'closest view'],
    ['tab', 'only one policy'],
    ['escape', 'nothing to close'],
    ['w', 'w does nothing here'],
  ])('%s says why it cannot act', async (key, reason) => {
    expect((await open().press(key)).screen).toContain(reason);
  });
});

test('a small terminal is told so, and a resize brings the dashboard back', async () => {
  const app = await open().resize({ columns: 79, rows: 24 });
  expect(app.prose).toContain('The terminal is too small. It is 79×24, and schedtui needs 80×24.');
  expect((await app.resize({ columns: 100, rows: 30 })).screen.split('\n')[1]).toHaveLength(100);
});

test('help fits 80×24, with the words', async () => {
  expect((await open().press('?')).screen).toMatchSnapshot();
});
