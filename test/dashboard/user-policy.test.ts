import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatPolicy } from '../../source/policies/policy.ts';
import { open } from '../support/driver.tsx';
import { equalJobs, TRIO } from '../support/simulate.ts';
import { loadUserPolicy, MENDED, policyWithHooks, TEMPLATE } from '../support/user-policy.ts';

function openOwn(code, { compared = [], ...settings } = {}) {
  const { name, spec, catalog, save } = loadUserPolicy(code, settings);
  const app = open({ policy: [formatPolicy(spec), ...compared], jobs: TRIO }, { catalog });
  return Object.assign(app, {
    name,
    save(text) {
      save(text);
      return app.wait(0.25);
    },
  });
}

const policies = (app) => app.session.policies.map((spec) => formatPolicy(spec).replace(/^.*\//, ''));
const failsAt = (ms) => TEMPLATE.replace('charge(job) {', `charge(job, cpu) { if (cpu.now === ${ms}) oops();`);

describe('saving the file', () => {
  test('replays the same history, to the same instant, under the new code', async () => {
    const app = await openOwn(TEMPLATE).press(': 8 0 enter a right*12');
    expect(app.cells('D', 'weight', 'pass', 'cpu', 'fair', 'owed')).toEqual(['100', '1200', '12', '2.4', '-9.6']);
    expect(app.prose).toContain(
      'D joined at 80 ms with pass 0, and the others have waited since. It has held the CPU for 12 ms.',
    );
    expect(app.screen).toMatch(/┌0─.*─2000┐/);
    await app.save(MENDED);
    expect([app.session.now, app.prose.includes('has held')]).toEqual([92, false]);
    expect(app.screen).toContain('ABCDCCADCCAB');
    expect(app.prose).toMatch(/D joined at 80 ms with pass 2000\..* replayed under mine.js as saved/);
  });

  test('so does saving a file that it imports', async () => {
    const app = await openOwn(`import { ms } from './turn.js';\n${policyWithHooks('slice: () => ms')}`, {
      others: { 'turn.js': 'export const ms = 1;' },
    }).press(': 6 enter');
    expect(app.screen).toContain('ABCABC');
    writeFileSync(join(dirname(app.name), 'turn.js'), 'export const ms = 2; // longer');
    expect((await app.wait(0.25)).screen).toContain('AABBCC');
  });

  test.each([
    ['a syntax error', `${TEMPLATE}}`, 'mine.js:20: SyntaxError'],
    ['a throw in the past', failsAt(50), 'mine.js:13: in charge at 50 ms: ReferenceError: oops is not defined.'],
    [
      'a NaN that is only shown',
      TEMPLATE.replace(
        'show: {',
        'show: { x: (job) => job.name === "A" && job.cpu === 20 && job.weight / cpu,',
      ).replace('job.weight / cpu', '0 / 0'),
      'show.x is NaN for A',
    ],
  ])('with %s keeps the run and the keys, until the next save', async (_, code, message) => {
    const app = await openOwn(TEMPLATE, { compared: ['cfs'] }).press(': 8 0 enter a right*12');
    const { now } = app.session;
    await app.save(code);
    expect(app.prose).toContain(message);
    expect([app.session.now, app.prose.includes('last version that worked'), app.prose.includes('replayed')]).toEqual([
      now,
      true,
      false,
    ]);
    await app.press('left right');
    expect([app.session.now, app.prose.includes(message), app.screen.includes('D'.repeat(6))]).toEqual([
      now,
      true,
      true,
    ]);
    await app.save(MENDED);
    expect([app.session.now, app.prose.includes('Error'), app.session.run.jobs[3].stats.longestRun]).toEqual([
      now,
      false,
      1,
    ]);
  });
});

describe('a fault', () => {
  test('stops the clock where it happens, for every policy on screen, and a save lets it go on', async () => {
    const app = await (await openOwn(failsAt(5), { compared: ['lottery'] }).press('space')).wait(3);
    expect(app.session.experiment.runs.map((run) => run.now)).toEqual([5, 5]);
    expect(app.prose).toMatch(/5 ms stopped .* in charge at 5 ms/);
    await (await app.save(TEMPLATE)).wait(1);
    expect(app.session.now).toBeGreaterThan(5);
  });

  test('refuses a step on, but not a step back', async () => {
    const app = await openOwn(failsAt(5)).press(': 9 0 enter right');
    expect([app.session.now, app.prose.includes('cannot go past this error')]).toEqual([5, true]);
    expect([(await app.press('left')).session.now, app.prose.includes('Error')]).toEqual([4, false]);
  });

  test('that cuts a replay short does not lose the instant', async () => {
    const app = await openOwn(failsAt(5)).press('p : 4 0 enter p*5');
    expect([policies(app), app.session.now]).toEqual([['mine.js'], 5]);
    expect((await app.save('export default {')).prose).toMatch(/ 5 ms .* version before .* SyntaxError/);
    expect((await app.save(failsAt(7))).session.now).toBe(7);
    expect((await app.save(TEMPLATE)).session.now).toBe(40);
  });

  test('on the way to a guess is shown', async () => {
    const app = await openOwn(policyWithHooks('pick: (cpu) => cpu.now < 1 && cpu.runnable[0]')).press('g');
    expect([app.session.dialog, app.prose.includes('in pick at 1 ms')]).toEqual([undefined, true]);
  });

  test('in a save that is set aside comes with what that version printed', async () => {
    const app = await openOwn(TEMPLATE).press(': 9 enter');
    await app.save(failsAt(5).replace('oops()', 'console.log("clue"), oops()'));
    expect(app.prose).toMatch(/ 9 ms .* 5 ms clue .* oops is not defined/);
  });

  test('in a file that is broken from the start opens the dashboard all the same', async () => {
    const app = await openOwn('export default {').press('a ? escape g e c f f c');
    expect(app.prose).toContain('mine.js:1: SyntaxError');
    expect((await app.save(TEMPLATE)).cells('D', 'weight', 'pass', 'cpu', 'fair', 'owed')).toEqual([
      '100',
      '0',
      '0',
      '0.0',
      '0.0',
    ]);
  });
});

test('what it prints is shown up to the present instant, and goes back with it', async () => {
  const app = await openOwn(policyWithHooks('charge: (job) => console.log("ran", job.name, "\\x1b[2J")')).press(
    'right*2',
  );
  expect(app.prose).toContain('2 ms ran B \\x1b[2J');
  expect((await app.press('left')).prose).toMatch(/Log ─+┤ 1 ms ran A \S+ ╰/);
});

test('plotting the past does not halt a run for a number that was never shown', async () => {
  const show = "show: { n: (job, cpu) => (cpu.now === 31 && job.name === 'C' ? oops() : job.cpu) }";
  const app = await openOwn(policyWithHooks(show)).press(': 6 0 enter v');
  expect([app.session.now, app.prose.includes('Error')]).toEqual([60, false]);
});

test('what a pick prints does not give a guess away', async () => {
  const pick = 'pick(cpu) { const job = cpu.lowest((each) => each.cpu); console.log("picked", job.name); return job; }';
  const app = await openOwn(policyWithHooks(pick)).press('g');
  expect([app.prose.includes('picked A'), app.prose.includes('picked B')]).toEqual([true, false]);
  expect((await app.press('b')).prose).toContain('picked B');
});

test('a number that depends on the time moves on while the CPU is idle', async () => {
  const { spec, catalog } = loadUserPolicy(policyWithHooks('show: { clock: (job, cpu) => 700 + cpu.now }'));
  const app = open({ policy: spec.name, jobs: [{ name: 'A', run: 1, sleep: 50 }] }, { catalog });
  expect((await app.press('right : 3 0 enter')).cells('A', 'clock')).toEqual(['730']);
});

test('the options that were given can be tuned, and p comes round to them again', async () => {
  const app = await openOwn(TEMPLATE, { options: { quantum: 7 } }).press(': 2 0 enter e left');
  // A column is 2 ms.
  expect([policies(app), app.screen.includes('AAABBBCCCC')]).toEqual([['mine.js:quantum=6'], true]);
  expect(policies(await app.press('right escape p*6'))).toEqual(['mine.js:quantum=7']);
  expect((await openOwn(TEMPLATE).press('e')).prose).toContain('Give an option to tune it');
});

test('it can be guessed at and compared', async () => {
  const app = await openOwn(TEMPLATE).press('right g');
  expect(app.screen).not.toMatch(/▶|C runs/);
  expect((await app.press('c')).prose).toMatch(/Guess at 2 ms .* Right\. C runs: its pass 0 is the lowest/);
  expect(policies(await app.press('escape c'))).toEqual(['stride:join=min', 'lottery', 'cfs', 'mine.js']);
});

test('neither a saved run nor a typed name brings in code that was not on the command line', async () => {
  const own = openOwn(TEMPLATE);
  const path = join(dirname(own.name), 'run.yaml');
  await own.type(`las${path}\r`);
  expect(readFileSync(path, 'utf8')).toContain('mine.js');
  expect((await own.type(`o/${path}\r`)).session.dialog).toBeUndefined();
  for (const keys of [`o/${path}\r`, `C/${own.name}\r`]) {
    const app = await open(undefined, { columns: 160 }).type(keys);
    expect([app.prose.includes('runs only if named on the command line'), policies(app)]).toEqual([true, ['stride']]);
  }
});

test.each([
  ['mlfq', /┌0─+┬1─+2┐/],
  ['eevdf-paper', /┌-\d+─+┬0─.*\d┐/],
])('a number that is no running total is drawn against 0, as under %s', async (policy, scale) => {
  expect((await open({ policy, jobs: equalJobs(3) }).press(': 9 9 enter')).screen).toMatch(scale);
});
