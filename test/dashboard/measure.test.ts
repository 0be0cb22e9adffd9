import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { bundledBytes } from '../../source/input/bundled.ts';
import { CannotMeasureError } from '../../source/measure/measurement.ts';
import { scratch } from '../support/cli.ts';
import { open } from '../support/driver.tsx';
import { idealMeasurer, load, savedText } from '../support/real.ts';
import { read, TRIO } from '../support/simulate.ts';

const EEVDF = { policy: 'eevdf', jobs: TRIO };
const measuring = (source = EEVDF, settings = {}) => open(source, { measurer: idealMeasurer, ...settings });
const strip = (app, name) => new RegExp(`^│ ${name} +(\\S+)`, 'm').exec(app.screen)?.[1];

async function saved(size = {}) {
  const app = open(undefined, size);
  app.session.open(load(savedText()));
  return app.press(': 9 0 enter');
}

/** A measurer that ends when the test says so. */
function slow() {
  const calls = [];
  const measurer = (scenario, signal, onProgress) =>
    new Promise((resolve) => calls.push({ signal, onProgress, end: () => resolve(idealMeasurer(scenario)) }));
  return { calls, measurer };
}

test('m measures the jobs on screen, edits included, and puts the real timeline under the simulated ones', async () => {
  const app = await measuring({ jobs: TRIO }).press(': 8 0 enter a right*12 m');
  expect(app.session.screen.result.measurement.recording.scenario.jobs.at(-1)).toMatchObject({
    name: 'D',
    arrive: 80,
    nice: 4,
  });
  expect(app.screen).toMatch(/^│ stride +\S+D{12} +│\n│ model .*\n│ real /m);
  expect(strip(app, 'real')).toBe(strip(app, 'model'));
  expect(app.prose).toContain('Kernel and model agree');
  expect(app.prose).toContain('Tickets became the nearest nice values. An arrival is a wake-up, not a fork.');
});

test('a saved measurement, small and large', async () => {
  expect((await saved()).screen).toMatchSnapshot();
  expect((await saved({ columns: 160, rows: 50 })).screen).toMatchSnapshot();
});

test('steps go from switch to switch, the clock stops at the end, and zooming shows more', async () => {
  const app = await measuring({ policy: 'eevdf', duration: 100, jobs: [{ name: 'A' }, { name: 'B' }] }).press('m');
  const times = [];
  for (const key of ['right', 'pagedown', 'right', 'left', 'pageup']) times.push((await app.press(key)).session.now);
  expect(times).toEqual([4, 8, 12, 8, 4]);
  expect(strip(app, 'real')).toMatch(/^(AAAABBBB)+/);
  expect(strip(await app.press(','), 'real')).toBe(`${'AABB'.repeat(12)}AA`);
  await (await app.press('+*5 space')).wait(2);
  expect(app.screen).toContain('100 ms  ended');
  expect((await app.press('right')).prose).toContain('The measurement ends here.');
  expect((await app.press('0 : 9 9 9 enter')).session.now).toBe(100);
});

test('real jobs may outlast the simulated ones', async () => {
  const late = async (scenario) => {
    const recording = await idealMeasurer(scenario);
    const [arrive, finish] = recording.changes;
    return {
      ...recording,
      duration: 15.5,
      changes: [arrive, { ...finish, at: 15.5 }],
      timeline: [{ start: 5.5, end: 15.5, job: 0 }],
    };
  };
  const app = await measuring([{ name: 'A', work: 10 }], { measurer: late }).press('m');
  await (await app.press('space')).wait(6);
  expect(app.screen).toContain('16 ms  ended');
  // Others had 5.5 ms of the 16 that fill the timeline.
  const [, others] = /^(\?+)A$/.exec(strip(app, 'real'));
  expect(others.length / app.body('timeline').ruler.columns).toBeCloseTo(5.5 / 16, 1);
  expect(app.prose).toContain('too disturbed to mean much: others took 35%');
  expect(app.screen).toMatch(/finish +finish.* 10\.0 +15\.5/s);
  expect((await app.press('A')).screen).toContain('too disturbed');
});

test('an edit makes it stale, and undoing the edit brings it back', async () => {
  const app = await measuring().press('right*5 m a');
  expect(app.screen).toContain('real is stale: the jobs have changed');
  expect(app.screen).toContain('Run queue');
  expect((await app.press('c')).screen).toContain('real is stale');
  expect((await app.press('c u p')).screen).toContain('measured on Linux 6.12.5');
  expect((await app.press('x m')).session.screen.result.measurement.recording.scenario.events).toMatchObject([
    { do: 'kill' },
  ]);
});

test('Esc closes it, and m shows it again before it measures anew', async () => {
  let count = 0;
  const app = await measuring(EEVDF, { measurer: (scenario) => ++count && idealMeasurer(scenario) }).press('m');
  expect((await app.press('i')).screen).toContain('Run queue');
  expect((await app.press('escape')).screen).toContain('Findings');
  expect(strip(await app.press('escape'), 'real')).toBeUndefined();
  expect([(await app.press('m')).screen.includes('Findings'), count]).toEqual([true, 1]);
  await app.press('m');
  expect(count).toBe(2);
});

test("an edit past the scenario's end is measured too", async () => {
  const app = await measuring('latecomer').press(': 3 0 0 0 enter a m');
  expect(app.session.screen.result.measurement.recording.duration).toBe(3500);
});

test('keys work while it is under way, and what stops it drops its result', async () => {
  const { calls, measurer } = slow();
  const app = await measuring(EEVDF, { measurer }).press('m');
  calls[0].onProgress({ activity: '3 threads', fraction: 0.5 });
  expect((await app.press('right m')).screen).toMatch(/▇{10}·{10} +50% {2}3 threads.*A measurement is under way/s);
  await app.press('escape');
  calls[0].end();
  expect((await app.wait(0.25)).session.measurements.result).toBeUndefined();

  await app.press('m a');
  calls[1].end();
  expect((await app.wait(0.25)).prose).toContain('Measured, but the jobs have changed meanwhile.');
  await app.press('m t y m q');
  expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, false, true, true]);
});

test('Ctrl-C stops a measurement, and only then quits', async () => {
  const { calls, measurer } = slow();
  const app = await measuring(EEVDF, { measurer }).press('m ctrl-c');
  expect([calls[0].signal.aborted, app.session.hasQuit]).toEqual([true, false]);
  expect((await app.press('ctrl-c')).session.hasQuit).toBe(true);
});

test('on the tour, space at the end of a measurement does not drop it', async () => {
  const app = await measuring().press('t m');
  expect((await app.press(': 9 9 9 9 enter space')).prose).toContain('The measurement ends here.');
});

test('what cannot be played is refused with its reason', async () => {
  expect((await measuring('cpu-limit').press('m')).prose).toContain('Cannot measure this: groups (api) need cgroups');
  expect((await measuring().press('right ] m')).prose).toContain('Cannot measure this: A gains weight at 4 ms');
});

test('where nothing can be measured, m offers the recordings', async () => {
  const measurer = () => Promise.reject(new CannotMeasureError('measuring needs Linux.'));
  const app = await measuring(EEVDF, { measurer }).press('m');
  expect(app.prose).toContain('Cannot measure here: measuring needs Linux. You can open a recording instead.');
  expect((await app.press('down enter')).screen).toMatch(/Nice -5 against nice 0 +measured on Linux 6\.1\b/);
});

test('s saves the measurement, its jobs or a figure', async () => {
  const home = process.cwd();
  const app = await saved();
  process.chdir(scratch());
  onTestFinished(() => process.chdir(home));
  await app.type('s\r', 'sjobs.yaml\r', 'sslide.svg\r');
  const [measurement, jobs, figure] = ['measurement.json', 'jobs.yaml', 'slide.svg'].map((name) =>
    readFileSync(name, 'utf8'),
  );
  expect(load(measurement).recording).toEqual(app.session.screen.result.measurement.recording);
  expect(read(jobs).jobs).toEqual(app.session.screen.result.measurement.recording.scenario.jobs);
  expect(figure).toContain("kernel's vruntime");
});

describe('events', () => {
  const LATE = {
    policy: 'eevdf',
    duration: 900,
    jobs: [{ name: 'A' }, { name: 'E', run: 1, sleep: 21 }, { name: 'B', arrive: 300 }],
    events: [{ at: 600, job: 'A', do: 'kill' }],
  };

  function recorded(name) {
    const app = open();
    app.session.open(load(bundledBytes(name)));
    return app.redraw();
  }

  async function timesAfter(app, keys) {
    const times = [];
    for (const key of keys.split(' ')) times.push((await app.press(key)).session.now);
    return times;
  }

  test.each([
    ['real-latecomer', 501, '▲ C joins'],
    ['real-latecomer-cfs', 501, '▲ C joins'],
    ['real-editor', 34, 'E wakes'],
    ['real-nice', 0, 'Findings'],
  ])('%s opens paused at %i ms, and r goes back there', async (name, time, text) => {
    const app = await recorded(name);
    expect(app.screen).toContain(` ${time} ms  paused`);
    expect([app.screen.includes(text), app.screen.includes(`Opened at ${time} ms`)]).toEqual([true, time > 0]);
    expect((await app.press('right r')).session.now).toBe(time);
  });

  test('a recording that is chosen from a list opens at its event too', async () => {
    expect((await open().press('m down*2 enter')).screen).toMatch(/A third job joins .* 501 ms {2}paused/);
  });

  test('PgDn and PgUp go from event to event, past the wake-ups, and step beyond the first and the last', async () => {
    const app = await (await measuring(LATE).press('m')).press('0');
    expect(app.screen).toContain('PgDn next event');
    expect(await timesAfter(app, 'pagedown pagedown pageup pagedown')).toEqual([300, 600, 300, 600]);
    expect(app.screen).not.toContain('PgDn');
    const [stepOn] = await timesAfter(app, 'right left');
    expect(await timesAfter(app, 'pagedown pageup pageup')).toEqual([stepOn, 600, 300]);
    const [stepBack] = await timesAfter(app, 'left right');
    expect(await timesAfter(app, 'pageup')).toEqual([stepBack]);
    expect((await app.press('0 space pagedown')).screen).toContain(' 300 ms  paused');
  });

  test('with nothing planned, the events are the wake-ups, or else the finishes before the last', async () => {
    expect(await timesAfter(await recorded('real-editor'), 'pagedown pageup')).toEqual([58, 34]);
    const jobs = [
      { name: 'A', work: 1 },
      { name: 'B', work: 50 },
    ];
    const { session } = await measuring({ policy: 'eevdf', jobs }).press('m');
    expect([session.now, session.screen.result.eventTimes]).toEqual([1, [1]]);
  });

  test.each([
    ['before any event, to the first', '1 0', 300],
    ['just after an event, nowhere', '3 1 2', 312],
    ['long after an event, back to it', '8 0 0', 600],
    ['past the end, back to the last event', '9 5 0', 600],
  ])('a new measurement moves the clock, from %s', async (_, digits, time) => {
    expect((await measuring(LATE).press(`: ${digits} enter m`)).session.now).toBe(time);
  });

  test('a measurement that is brought back stays where the user was', async () => {
    const app = await measuring(LATE).press('m');
    expect((await app.press(': 8 0 0 enter escape m')).session.now).toBe(800);
  });
});
