import { join } from 'node:path';
import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, onTestFinished, test } from 'vitest';
import { CATALOG } from '../../source/catalog.ts';
import { saveRun } from '../../source/dashboard/keys/actions/save.ts';
import { dispatch } from '../../source/dashboard/keys/dispatch.ts';
import { KEYMAP } from '../../source/dashboard/keys/keymap.ts';
import { Session } from '../../source/dashboard/state/session.ts';
import { isLargeEnough } from '../../source/dashboard/state/view.ts';
import { PythonRandom } from '../../source/engine/random.ts';
import { play } from '../../source/headless/play.ts';
import { createRunConfig } from '../../source/headless/run-config.ts';
import { loadScenario } from '../../source/input/load.ts';
import { POLICIES } from '../../source/policies/bundled-policies.ts';
import { NO_NEEDS } from '../../source/replay/counter-samples.ts';
import { tapeLength } from '../../source/timeline/tape.ts';
import { anyScenario, anyTree, IS_THOROUGH, POLICY_SPECS, seeded } from '../support/arbitraries.ts';
import { scratch } from '../support/cli.ts';
import { open } from '../support/driver.tsx';
import { HOST, idealMeasurer, idealRecording } from '../support/real.ts';
import { runOf, scenarioOf } from '../support/simulate.ts';

const KEYS = Object.values(KEYMAP)
  .flatMap(({ actions }) => [...actions.keys()])
  .filter((key) => key !== 'q' && key !== 'ctrl-c');
const TYPING = ['1', '7', 'y', '编', 'backspace', 'enter', 'escape', 'escape', 'escape', 'right*9', 'right*9'];
// Keys that leave the scenario are pressed seldom, or the awkward jobs below would soon be gone.
const USUAL = [...KEYS.filter((key) => !'tToprc'.includes(key)), ...TYPING, 'c'];

const known = new Map();
/** Measured by the library and not by our own shortcut, a character at a time for speed. */
const columnsOf = (line) =>
  [...line].reduce((sum, glyph) => sum + (known.get(glyph) ?? known.set(glyph, stringWidth(glyph)).get(glyph)), 0);

const AWKWARD = [
  { name: '编译编译编译编译编译', tickets: 1e9, run: 3, sleep: 17 },
  { name: 'a rather long name for a job', tickets: 1, work: 90 },
  { name: '😀', nice: -20, arrive: 30, slice: 0.1 },
  { name: 'w', count: 12, work: 40 },
];

const AWKWARD_TREE = {
  groups: [
    { name: '容器容器容器容器容器', 'cpu.weight': 1, quota: 7, period: 30 },
    ...Array.from({ length: 15 }, (_, level) => ({
      name: `level ${level}`,
      group: level > 0 ? `level ${level - 1}` : '容器容器容器容器容器',
    })),
    { name: 'empty', quota: 1e8, period: 1e8 },
    { name: 'crowd', tickets: 1e9, quota: 1 },
  ],
  jobs: AWKWARD.map((job, index) => ({ ...job, group: ['level 14', 'level 2', undefined, 'crowd'][index] })),
};

/** It plays even what a kernel could not, so that the awkward jobs are seen measured too. */
const measurer = async (scenario) =>
  scenario.groups.length > 0 || scenario.cpus > 1 || scenario.jobs.some(({ every }) => every)
    ? idealMeasurer(scenario)
    : idealRecording({ ...scenario, duration: 2000, policies: [HOST.model] }, ['A long difference. '.repeat(20)]);

/** Every scene is checked. A frame costs five times as much, so only a thorough run draws them all. */
const [STEPS, DRAW_EVERY] = IS_THOROUGH ? [1500, 1] : [450, 10];

/** The values anywhere in a scene that come of a sum gone wrong. */
function nonsenseIn(value) {
  if (typeof value === 'object' && value !== null) return Object.values(value).flatMap(nonsenseIn);
  return Number.isNaN(value) || (typeof value === 'string' && /NaN|Infinity|undefined/.test(value)) ? [value] : [];
}

function checkScene({ size, content }) {
  expect(nonsenseIn(content)).toEqual([]);
  if (content.kind !== 'dashboard') return;
  // The header, the footer and the last border take three rows, and each panel has a border above it.
  expect(content.panels.reduce((sum, { rows }) => sum + rows + 1, 3)).toBe(size.rows);
  for (const { body } of content.panels.filter(({ body }) => body.kind === 'table'))
    expect(body.columns.reduce((sum, { width }) => sum + width + body.gap, -body.gap)).toBeLessThanOrEqual(
      size.columns - 4,
    );
}

function checkFrame(app, size) {
  const lines = app.screen.split('\n');
  const widths = lines.map(columnsOf);
  // Every line of a panel must reach its right border, and none may pass it.
  const isBroken = (line, row) =>
    widths[row] > size.columns || (/^[│╭├╰]/.test(line) && (widths[row] !== size.columns || !/[│╮┤╯]$/.test(line)));
  expect(lines.filter(isBroken), app.screen).toEqual([]);
  expect(lines, app.screen).toHaveLength(size.rows);
  expect(app.screen).not.toMatch(/NaN|Infinity|undefined|ERROR/);
  // Whenever a key could act on the selected job, the screen shows which that is.
  const { display, dialog } = app.session;
  if (isLargeEnough(display) && (!dialog || dialog.kind === 'tuner')) expect(app.screen).toMatch(/\[.+\]/);
}

const SERVED = { name: 'served', count: 3, run: [9, 2], every: 11, jitter: 4, affinity: [0, 1] };
const MACHINES = [
  ...POLICIES.map(({ name }, seed) => [name, 1, seed]),
  ['stride', 2, 5],
  ['lottery', 4, 6],
  ['eevdf', 7, 8],
  ...(IS_THOROUGH
    ? [
        ['linux-cfs', 64, 10],
        ['mlfq', 3, 11],
      ]
    : []),
];

test.each(MACHINES)(
  'random keys and resizes never break the screen, from %s with %d CPUs',
  async (policy, cpus, seed) => {
    const { jobs, groups } = seed % 2 === 0 ? AWKWARD_TREE : { jobs: AWKWARD };
    const home = process.cwd();
    process.chdir(scratch());
    onTestFinished(() => process.chdir(home));
    const random = new PythonRandom(seed);
    const below = (limit) => Math.floor(random.next() * limit);
    let size = { columns: 80, rows: 24 };
    const app = open(
      {
        policy,
        title: '标题 '.repeat(40),
        cpus,
        groups,
        jobs: cpus > 1 ? [...jobs, SERVED] : jobs,
        notes: [{ at: 9, text: 'A long note. '.repeat(150) }],
      },
      { measurer },
    );

    for (let count = 0; count < STEPS; count++) {
      const keys = count < (STEPS * 8) / 15 ? USUAL : [...KEYS, ...TYPING];
      const roll = below(30);
      const isDrawn = roll <= 1 || count % DRAW_EVERY === 0;
      if (roll === 0) {
        size = [
          { columns: 80, rows: 24 },
          { columns: 80 + below(140), rows: 24 + below(45) },
          { columns: 1 + below(130), rows: 2 + below(40) },
        ][Math.min(below(4), below(4), 2)];
        await app.resize(size);
      } else if (roll === 1) await (await app.redraw()).wait(0.5);
      else if (isDrawn) await app.press(keys[below(keys.length)]);
      else await app.pressWithoutDrawing(keys[below(keys.length)]);

      checkScene(app.controller.getScene());
      if (isDrawn) checkFrame(app, size);
    }
  },
);

/** Who had each CPU in each ms on screen. The tape holds only so much, so a long run is read a part at a time. */
function scheduleOf(history, now) {
  const { length: cpuCount } = history.simulation.cpus;
  const trackMs = tapeLength(cpuCount);
  const names = Array(now * cpuCount).fill('-');
  for (let end = now; end > 0; end -= trackMs) {
    history.seek(end);
    history.setNeeds({ ...NO_NEEDS, trackMs });
    if (history.rewindIfUnrecorded()) history.seek(end);
    const { segments, jobs } = history.track(Math.max(0, end - trackMs));
    for (const { start, end, job, cpu } of segments)
      for (let time = start; time < end; time++) names[time * cpuCount + cpu] = jobs[job].name;
  }
  return names.join('');
}

test('whatever keys were pressed, the saved file replays the same schedule, tick for tick', () => {
  const path = join(scratch(), 'run.yaml');
  const keys = fc.array(
    fc.constantFrom(
      ...'lllllhaaxzz[]jjunpc0',
      'tab',
      'l'.repeat(40),
      'A\t7\r',
      ':1500\r',
      'el\r',
      'ekl\r',
      'ekh\r',
      'ekkl\r',
      'G\r',
      'L9\r\x1b',
    ),
    { maxLength: 60, size: 'max' },
  );
  const named = { '\t': 'tab', '\r': 'enter', '\x1b': 'escape' };
  fc.assert(
    fc.property(fc.oneof(anyScenario, anyTree), fc.constantFrom(...POLICY_SPECS), keys, (source, policy, typed) => {
      const session = new Session({ scenario: scenarioOf({ ...source, policy }) }, { paused: true });
      for (const key of [...typed, 'l'].flatMap((text) => (text === 'tab' ? text : [...text]))) {
        dispatch(session, named[key] ?? key);
        while (!session.experiment.continueSeek());
      }
      saveRun(session, path);

      const { now } = session;
      const config = createRunConfig(loadScenario(path, CATALOG).scenario, []);
      session.experiment.histories.forEach((history, index) => {
        const seen = scheduleOf(history, now);
        const run = runOf(config.scenario, config.scenario.policies[index]);
        const watch = () => run.cpus.map(({ running }) => running?.name ?? '-').join('');
        const replayed = [...play(run, config, { watch, every: 1 })].join('');
        expect(replayed.padEnd(seen.length, '-').slice(0, seen.length)).toBe(seen);
      });
    }),
    seeded(),
  );
});
