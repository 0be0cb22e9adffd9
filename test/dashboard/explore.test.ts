import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { valuesOverTime } from '../../source/dashboard/screens/charts/plot-series.ts';
import { POLICIES } from '../../source/policies/bundled-policies.ts';
import { formatPolicy } from '../../source/policies/policy.ts';
import { scratch } from '../support/cli.ts';
import { open } from '../support/driver.tsx';
import { equalJobs, read, TRIO } from '../support/simulate.ts';

const policies = (app) => app.session.policies.map(formatPolicy);

describe('time travel', () => {
  test.each(POLICIES.map(({ name }) => name))(
    'back and forward again gives identical frames under %s',
    async (policy) => {
      const app = open({ policy, jobs: [...TRIO, { name: 'S', run: 3, sleep: 11 }] }, { columns: 120, rows: 40 });
      await app.press(', , : 9 0 0 0 0 enter right');
      const frames = [];
      for (let step = 0; step < 10; step++) frames.push((await app.press('right')).styled);
      const end = app.session.now;
      for (const frame of frames.toReversed().slice(1)) expect((await app.press('left')).styled).toBe(frame);
      await app.type(`0:${end}\r`);
      expect(app.styled).toBe(frames.at(-1));
    },
  );

  test('an edit in the past takes effect there, later edits are kept, and u undoes the last', async () => {
    const app = await open().press('right*40 a left*32 a : 4 0 enter');
    const arrivals = () => app.session.run.jobs.slice(3).map(({ name, arrive }) => name + arrive);
    expect(arrivals()).toEqual(['D40', 'E8']);
    expect(Number(app.cells('E', 'cpu')[0])).toBeGreaterThan(0);
    await app.press('u');
    expect([arrivals(), app.session.now, ...app.cells('A', 'pass')]).toEqual([['D40'], 40, '1000']);
    await app.press('0');
    expect([arrivals(), app.session.now]).toEqual([['D40'], 0]);
    await app.press('r');
    expect(arrivals()).toEqual([]);
  });

  test('u undoes a reset', async () => {
    const app = await open().press('right*8 a right*3 x right');
    const before = app.line('D');
    await app.press('r r u');
    expect([app.session.now, app.line('D')]).toEqual([12, before]);
  });

  test('u after a reset brings back the notes as they had been followed', async () => {
    const notes = [
      { at: 0, text: 'Add one.', press: 'a' },
      { at: 2, text: 'Look here.' },
    ];
    const app = await open({ jobs: TRIO, notes }).press('a right*2 r');
    expect(app.prose).toContain('Add one.');
    await app.press('u');
    expect([app.session.now, app.prose.includes('Look here.'), app.prose.includes('no longer apply')]).toEqual([
      2,
      true,
      false,
    ]);
    expect((await app.press('0')).prose).not.toContain('Add one.');
  });

  test('p comes back to a policy as it was left', async () => {
    expect(policies(await open().press(`n p*${POLICIES.length}`))).toEqual(['stride:join=min']);
  });
});

describe('compare', () => {
  test("c shows the chapter's argument, and one a adds the job to all", async () => {
    const app = await open().press('right*100 left*20 a c right*24');
    expect(policies(app)).toEqual(['stride:join=zero', 'stride:join=min', 'lottery', 'cfs']);
    expect(app.session.experiment.runs.slice(0, 2).map((run) => run.jobs[3].stats.longestRun)).toEqual([20, 1]);
    expect(app.screen).toMatchSnapshot();
    expect(policies(await app.press('tab tab c'))).toEqual(['lottery']);
  });

  test('the three kinds of CFS each place a new job, with a reason', async () => {
    const app = await open({ policy: ['cfs', 'linux-cfs', 'eevdf'], jobs: equalJobs(3) }).press(': 5 0 enter a');
    expect(app.screen.match(/D joined at 50 ms/g)).toHaveLength(3);
    expect(app.screen).toMatchSnapshot();
  });

  test('EEVDF says why an earlier deadline has to wait', async () => {
    // B's weight gives it the earlier deadline, but only a shorter slice would lift A's protection.
    const jobs = [
      { name: 'A', slice: 24 },
      { name: 'B', slice: 24, arrive: 4, tickets: 2400 },
    ];
    const app = await open({ policy: 'eevdf', jobs }).press(': 4 enter');
    expect(app.prose).toContain("Its slice is protected, so B's earlier deadline waits.");
  });

  test('a key acts on a job that has finished in the run in focus, but lives in another', async () => {
    // After 5 ms, stride has given A 3 ms and B 2, and CFS has given A all of its 4.
    const jobs = [{ name: 'A', work: 4 }, { name: 'B' }];
    const app = await open({ policy: ['cfs', 'stride'], jobs }).press(': 5 enter x');
    expect(app.session.experiment.runs.map((run) => run.jobs[0].state)).toEqual(['finished', 'killed']);
    expect((await app.press('x')).screen).toContain('A has ended.');
  });

  test('the user chooses which are compared', async () => {
    const app = await open().press('C');
    expect(app.screen).toMatchSnapshot();
    expect((await app.press('down down space')).screen).toContain('Only 4 fit on screen.');
    await app.type('k k j/eevfd\r');
    expect(app.prose).toContain('policy: unknown policy "eevfd". Did you mean "eevdf"?');
    await app.type('\x15EEVDF:slice=1\r\r');
    expect(policies(app)).toEqual(['lottery', 'cfs', 'eevdf:slice=1']);
  });

  test.each([
    ['n', 'c n', ['stride:join=global', 'stride:join=min', 'lottery', 'cfs']],
    ['p', 'c p', ['linux-cfs', 'stride:join=min', 'lottery', 'cfs']],
    ['e', 'c e down right', ['stride:join=global', 'stride:join=min', 'lottery', 'cfs']],
    [
      'a typed name',
      'C / c f s : j o i n = m i n enter enter',
      ['stride:join=zero', 'stride:join=min', 'lottery', 'cfs'],
    ],
  ])('%s does not put a policy on screen twice', async (_, keys, expected) => {
    expect(policies(await open().press(keys))).toEqual(expected);
  });

  test('nor does a scenario, however it spells them', () => {
    const app = open({ policy: ['cfs', 'stride', 'cfs:latency=48'], jobs: TRIO });
    expect([policies(app), app.screen.includes('named twice')]).toEqual([['cfs', 'stride'], true]);
  });

  test('in the fairness plot, stride returns to zero with each cycle and lottery wanders', async () => {
    const app = await open().press('c right*64 f');
    const [stride, , lottery] = app.session.experiment.histories.map((history) =>
      valuesOverTime('owed', history, { start: 0, scale: 1, columns: 70 }, 0),
    );
    expect(stride.filter((_, ms) => ms % 8 === 0).map(Math.abs)).toEqual(Array(9).fill(0));
    expect(lottery.at(-1)).toBe(16 - app.session.experiment.runs[2].jobs[0].cpuTime);
    expect(app.screen).toMatchSnapshot();
  });

  test('a shorter latency costs switches and buys fairness', async () => {
    const app = await open({ policy: 'cfs', jobs: equalJobs(2) }).press(': 4 8 0 enter e');
    expect(app.screen).toContain('19 switches · worst unfairness 12.0 ms');
    await app.press('left left');
    expect(policies(app)).toEqual(['cfs:latency=24']);
    expect(app.screen).toContain('39 switches · worst unfairness 6.0 ms');
  });

  test('the seed can be changed live', async () => {
    // Seed 1 starts with 0.1344, of 400 tickets.
    const app = await open({ policy: 'lottery', jobs: TRIO }).press('e down right escape');
    expect(app.screen).toContain('ticket 53 won');
  });
});

describe('save and open', () => {
  test('s writes a tidy file, and asks before it replaces one', async () => {
    const path = join(scratch(), 'demo.yaml');
    const app = await open().type(`${'l'.repeat(8)}allns${path}\r`);
    const saved = `version: 1
title: Based on "Three jobs"
policy: stride:join=min
seed: 0
duration: 10
jobs:
  - { name: A, tickets: 100 }
  - { name: B, tickets: 50 }
  - { name: C, tickets: 250 }
  - { name: D, arrive: 8 }
`;
    expect(readFileSync(path, 'utf8')).toBe(saved);
    expect((await app.type('xs\r\r')).prose).toContain('Replace it?');
    expect(readFileSync(path, 'utf8')).toBe(saved);
    await app.type('y');
    // The file runs on past the kill, or the kill would have no effect in it.
    expect(readFileSync(path, 'utf8')).toBe(
      `${saved.replace('duration: 10', 'duration: 110')}events:\n  - { at: 10, job: D, do: kill }\n`,
    );
  });

  test('a file named .json is JSON', async () => {
    const path = join(scratch(), 'demo.json');
    await open().type(`lals${path}\r`);
    expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual({
      version: 1,
      title: 'Based on "Three jobs"',
      policy: 'stride',
      seed: 0,
      duration: 2,
      jobs: [...TRIO, { name: 'D', arrive: 1 }],
    });
  });

  test('a saved run does not ask again for a key that is already in it', async () => {
    const path = join(scratch(), 'demo.yaml');
    const notes = [
      { at: 0, text: 'Add one.', press: 'a' },
      { at: 0, text: 'D is in.' },
    ];
    await open({ jobs: TRIO, notes }).type(`as${path}\r`);
    expect(read(readFileSync(path, 'utf8'))).toMatchObject({
      jobs: [...TRIO, { name: 'D' }],
      notes: [{ at: 0, text: 'D is in.' }],
      outdated: [{ at: 0, text: 'Add one.' }],
    });
  });

  test('a failed write says why, and loses nothing', async () => {
    const folder = scratch();
    const app = await open().type(`las${folder}/later/a.yaml\r`);
    expect(app.prose).toContain('there is no such folder');
    expect([readdirSync(folder), app.session.hasUnsavedEdits]).toEqual([[], true]);
    mkdirSync(join(folder, 'later'));
    await app.type('\r');
    expect([readdirSync(join(folder, 'later')), app.session.hasUnsavedEdits]).toEqual([['a.yaml'], false]);
  });

  test('o describes the scenarios, and asks first if there are unsaved edits', async () => {
    const app = await open().press('a o down');
    expect(app.screen).toContain("The book's three jobs get exactly their shares, with no dice.");
    expect((await app.press('enter')).screen).toContain('Drop the run?');
    expect((await app.press('n')).line('D')).toBeDefined();
    expect((await app.press('o down enter y')).screen).toContain('Stride scheduling');
  });

  test('o opens a typed path, and shows the mistake in a bad file', async () => {
    const path = join(scratch(), 'mine.yaml');
    writeFileSync(path, 'jobs: [{ name: X, nice: 99 }]');
    const app = await open().type(`o/${path}\r`);
    expect(app.prose).toContain('mine.yaml:1: nice: "99" is out of range');
    writeFileSync(path, 'jobs: [{ name: X }]');
    expect((await app.type('\r')).line('X')).toBeDefined();
  });
});

test.each(['linux-two-equal', 'eevdf-slice', 'build-ungrouped', 'currencies'])(
  'in a comparison of %s at 80 columns, no sentence of Why is cut',
  async (name) => {
    const app = await open(name).press('c');
    for (let step = 0; step < 8; step++) {
      await app.press(`: ${step} enter`);
      expect(app.screen.split('─ Why ─')[1]).not.toMatch(/… +│/);
    }
  },
);

describe('learning', () => {
  test('a note pauses the run at any speed, and goes when the run is no longer the one it describes', async () => {
    const app = await open(
      { jobs: TRIO, notes: [{ at: 77, text: 'Look here.' }] },
      { paused: false, speed: 8000 },
    ).wait(1);
    expect([app.session.now, app.screen.includes('Look here.')]).toEqual([77, true]);
    expect((await app.press('p')).screen).not.toContain('Look here.');
    expect((await open('latecomer').press('p')).screen).toContain('The notes no longer apply.');
    await (await app.press('space')).wait(1);
    expect(app.session.now).toBeGreaterThan(77);
  });

  test('g hides the next decision, then gives the answer, the reason and the score', async () => {
    const app = await open().press('right g');
    expect(app.screen).toContain('Who runs next?');
    expect(app.screen).not.toMatch(/▶|C runs/);
    expect(app.screen).toMatch(/\[A\].*\n.* B .*\n.* C /);
    expect((await app.press('c')).prose).toMatch(/score 1 of 1.* Right\. C runs: its pass 0 is the lowest/);
    expect((await app.press('enter down enter')).prose).toMatch(/score 1 of 2.* No, not B\. C runs/);
  });

  test("a job's letter answers, even if it is q", async () => {
    const app = await open([{ name: 'P' }, { name: 'Q' }]).press('g q');
    expect([app.session.hasQuit, app.session.score]).toEqual([false, { right: 1, asked: 1 }]);
  });

  test('under lottery it shows the ticket, and asks who holds it', async () => {
    const app = await open({ policy: 'lottery', jobs: TRIO }).press('g');
    expect(app.screen).toContain('Ticket 303 of 0..399 is drawn. Who holds it?');
    expect(app.screen).not.toMatch(/▶|●|150\.\.399/);
  });
});
