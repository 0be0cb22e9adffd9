import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { drawFigure } from '../../source/dashboard/figure/figure.ts';
import { keepUnsavedRun, readUnsavedRun, unsavedRunPaths } from '../../source/dashboard/state/state-folder.ts';
import { POLICIES } from '../../source/policies/bundled-policies.ts';
import { scratch } from '../support/cli.ts';
import { open } from '../support/driver.tsx';
import { bundled, read, TRIO } from '../support/simulate.ts';
import { loadUserPolicy, TEMPLATE } from '../support/user-policy.ts';

const POD = {
  groups: [
    { name: 'web', 'cpu.weight': 300 },
    { name: 'api', group: 'web', quota: 10 },
  ],
  jobs: [{ name: 'A', group: 'api' }, { name: 'E', group: 'web', run: 2, sleep: 20 }, { name: 'B' }],
};
const jump = (time) => `: ${[...String(time)].join(' ')} enter`;
const lane = (app, name) => app.body('timeline').lanes.find(({ label }) => label[0].text === name);

describe('frames', () => {
  test.each([
    ['cpu-limit', 250],
    ['currencies', 40],
    ['build-grouped', 404],
  ])('%s at %i ms', async (name, time) => {
    expect((await open(name).press(jump(time))).screen).toMatchSnapshot();
  });

  test('a tree with room for every scale', async () => {
    expect(
      (await open({ ...POD, policy: 'linux-cfs' }, { columns: 120, rows: 36 }).press(jump(104))).screen,
    ).toMatchSnapshot();
  });
});

test.each(['cpu-limit', 'currencies', 'build-ungrouped', 'build-grouped', 'nice-across-groups', 'eevdf-renice'])(
  '%s shows each note whole at 80×24, with all that it marks',
  async (name) => {
    const app = open(name);
    for (const { at, text } of bundled(name).notes) {
      await app.press(jump(at));
      expect(app.prose).toContain(text);
      expect(app.screen).not.toContain('nothing to mark');
    }
  },
);

describe('the two questions', () => {
  test.each(POLICIES.map(({ name }) => name))(
    'under %s, the screen says why the request is slow, with no key pressed',
    async (policy) => {
      const app = await open({ ...bundled('cpu-limit'), policies: undefined, policy, notes: [] }).press(jump(270));
      expect(app.prose).toContain('The CPU is idle, yet request cannot run: api is throttled until 300 ms.');
      expect(app.prose).toMatch(/Quota left of 10 ms in every 100 .* throttled until 300 ms/);
      expect((await app.press(jump(999))).prose).toContain(
        'request took 410 ms over 50 ms of work: api may run only 10 ms in every 100, so it was throttled for 360 ms.',
      );
    },
  );

  test('i says it too, of the last burst of a job that sleeps', async () => {
    const app = await open({
      groups: [{ name: 'g', quota: 20 }],
      jobs: [{ name: 'R', group: 'g', run: 50, sleep: 300 }],
    }).press(`${jump(400)} i`);
    expect(app.prose).toContain(
      'R took 210 ms over 50 ms of work: g may run only 20 ms in every 100, so it was throttled for 160 ms.',
    );
  });

  test('a quota that has changed is not quoted as the cause', async () => {
    const app = await open('cpu-limit').press(`${jump(250)} L 5 0 enter ${jump(300)}`);
    expect(app.prose).toContain(
      'request took 268 ms over 50 ms of work: it was throttled for 218 ms by api (whose quota has changed).',
    );
  });

  test('nested quotas each get their part of the blame', async () => {
    // A runs from 0 to 20 and from 50 to 60. The first pause is app's doing, and the second pod's.
    const groups = [
      { name: 'pod', quota: 30 },
      { name: 'app', group: 'pod', quota: 20, period: 50 },
    ];
    const app = await open({ groups, jobs: [{ name: 'A', group: 'app' }] }).press(`${jump(70)} i`);
    expect(app.prose).toContain(
      'it has been throttled for 30 ms by app (20 ms in every 50) and 10 ms by pod (30 ms in every 100).',
    );
    expect((await app.press('up')).prose).toContain(
      'app may run only 20 ms in every 50 and pod may run only 30 ms in every 100, even on an idle CPU.',
    );
  });

  test('a job is told when others have used the quota, and a share that a quota caps says so', async () => {
    const jobs = [
      { name: 'R', group: 'g', run: 2, sleep: 30 },
      { name: 'noisy', group: 'g' },
    ];
    const app = await open({ groups: [{ name: 'g', quota: 20 }], jobs }, { rows: 30 }).press('i');
    expect(app.prose).toContain('so R gets 50.0% while no quota runs out.');
    expect((await app.press(jump(90))).prose).toMatch(
      /Since it last woke, R has taken 57 ms over 0 ms of work.* Other jobs have had 90% of g's CPU time/,
    );
  });

  test('i says why nice 19 gets half', async () => {
    expect((await open('nice-across-groups').press('i')).prose).toContain(
      'Nice 19 counts only inside left, where it has 15/15; left has 1024/2048 of the CPU, so A gets 50.0%.',
    );
  });
});

test('the timeline tells throttled from waiting and from asleep', async () => {
  const app = await open(POD).press(`${jump(50)} . . . . .`);
  const states = (name) => new Set(lane(app, name).cells.map(({ share, state }) => (share > 0 ? 'runs' : state)));
  expect([states('A'), states('E'), states('B')]).toEqual(
    [['throttled'], ['asleep', 'runs'], ['runs', 'runnable']].map((kinds) => new Set(kinds)),
  );
});

test('a quota shows what is left and when it refills', async () => {
  const app = await open({ groups: [{ name: 'g', quota: 30 }], jobs: [{ name: 'A', group: 'g' }] }).press(jump(112));
  expect(app.prose).toMatch(/Quota left of 30 ms in every 100 ─+ 18 ms left, refill at 200 ms/);
});

test('G, Enter and a bring in a group at pass 0; it is warned of, mended by n, and undone', async () => {
  const app = await open().press(`${jump(80)} G enter a right*5`);
  expect(app.prose).toContain(
    "! g1 joined at pass 0, far below A's 2000. It has held the CPU for 5 ms, with 15 ms to go.",
  );
  expect((await app.press('n')).screen).not.toContain('held the CPU');
  expect((await app.press('u')).screen).toContain('Undone: Added D to g1 at 80 ms.');
  expect((await app.press('u')).session.experiment.scenario).toMatchObject({ groups: [], jobs: TRIO });
});

test("a group's takeover is warned of under a user's policy too", async () => {
  const { spec, catalog } = loadUserPolicy(TEMPLATE);
  const app = await open({ policy: spec.name, jobs: TRIO }, { catalog }).press(`${jump(80)} G enter a right*12`);
  expect(app.prose).toContain('! g1 joined at 80 ms with pass 0, and the others have waited since.');
});

test('[ and ] move a group along cpu.weight, nice or tickets, as it was given', async () => {
  const events = async (group, job = {}) =>
    (await open({ groups: [{ name: 'g', ...group }], jobs: [{ name: 'A', group: 'g', ...job }] }).press('up ] ] ['))
      .session.experiment.scenario.events;
  expect(await events({})).toEqual([150, 200, 150].map((weight) => ({ at: 0, group: 'g', 'cpu.weight': weight })));
  expect((await events({ nice: 5 })).map(({ nice }) => nice)).toEqual([4, 3, 4]);
  expect((await events({}, { tickets: 5 })).map(({ tickets }) => tickets)).toEqual([150, 200, 150]);
});

test('the forms set a group and a quota, and keep what was typed when it will not do', async () => {
  const app = await open().press('A up w enter');
  expect(app.prose).toContain('! group: there is no group yet.');
  await app.press('escape G A enter');
  expect(app.prose).toContain('! name: "A" is taken.');
  await app.press('ctrl-u w tab*4 0 enter');
  expect(app.prose).toContain('! quota: "0" is out of range.');
  await app.press('backspace 5 enter A enter right L 8 enter');
  expect(app.session.experiment.scenario).toMatchObject({
    groups: [{ name: 'w', quota: 5 }],
    jobs: [...TRIO, { name: 'D', group: 'w' }],
    events: [{ at: 1, group: 'w', quota: 8, period: 100 }],
  });
});

test('the first group to give tickets leaves the past as it was', async () => {
  const app = await open([{ name: 'A' }]).press('G tab*2 7 enter');
  expect([...app.session.run.jobs, ...app.session.run.groups].map(({ weight }) => weight)).toEqual([1024, 7]);
});

test.each([
  ['L', undefined, 'A is in no group. Press G to make one.'],
  ['up x', POD, 'api is a group. Select a job with j or k.'],
  ['L enter', POD, 'that would change nothing'],
  ['G enter F', undefined, 'g1 has no member to fold.'],
])('%s says why it cannot act', async (keys, source, message) => {
  const app = await open(source).press(keys);
  expect(app.prose).toContain(message);
  expect(app.session.experiment.scenario.events).toEqual([]);
});

test('F folds a group to one row and one lane, which the selection steps over', async () => {
  const app = await open(POD).press('up up F right*4 .');
  expect(app.body('table').columns[0].cells).toEqual(['web/+2', 'B']);
  expect(lane(app, 'web/').cells.map(({ share }) => share)).toEqual([1, 0, 1, 1]);
  expect((await app.press('down')).session.selection.entity.name).toBe('B');
  expect((await app.press('up F')).body('table').columns[0].cells).toEqual(['web/', 'api/', 'A', 'E', 'B']);
});

test('the row of the jobs that do not fit counts no CPU time twice', async () => {
  const groups = [...'abcdefgh'].map((name) => ({ name }));
  const app = await open({ groups, jobs: groups.map(({ name }) => ({ name: name.toUpperCase(), group: name })) }).press(
    jump(80),
  );
  const { columns } = app.body('table');
  const shares = columns.find(({ title }) => title === 'share').cells;
  const total = columns[0].cells.reduce(
    (sum, name, row) => sum + (name.endsWith('/') ? 0 : Number.parseFloat(shares[row])),
    0,
  );
  expect(total).toBe(100);
});

test('while paused, the running job has a row even if the tree does not fit', async () => {
  const groups = [...'abcdefgh'].map((name) => ({ name }));
  const app = await open({ groups, jobs: groups.map(({ name }) => ({ name: name.toUpperCase(), group: name })) }).press(
    jump(6),
  );
  expect(app.screen).toMatch(/▶ g\/ .*\n│ ▶ ╰ G +runs/);
});

test('a guess is between jobs that can run', async () => {
  const app = await open(POD).press(`${jump(60)} g`);
  const chosen = [
    app.session.selection.entity.name,
    (await app.press('down')).session.selection.entity.name,
    (await app.press('down')).session.selection.entity.name,
  ];
  expect(chosen).toEqual(['E', 'B', 'E']);
});

test('a comparison has the tree, and a figure has it with the quota', async () => {
  const app = await open(POD, { rows: 40 }).press(`${jump(60)} c`);
  expect(app.body('table').columns[0].cells.slice(0, 5)).toEqual(['web/', 'api/', 'A', 'E', 'B']);
  expect(drawFigure((await app.press('c')).session)).toMatch(/>api\/<.*>Quota left<.*>throttled</s);
});

test('a comparison has no numbers for a job that is still to come, or for its group', async () => {
  const late = { groups: [{ name: 'video' }], jobs: [{ name: 'A' }, { name: 'B', group: 'video', arrive: 40 }] };
  const app = await open(late).press('c');
  const got = app.body('table').columns.find(({ title }) => title === 'got');
  expect(got.cells).toEqual(['0%', '-', '-']);
});

test('groups and their edits are saved, and resumed with their undo', async () => {
  const folder = scratch();
  vi.stubEnv('XDG_STATE_HOME', folder);
  onTestFinished(vi.unstubAllEnvs);
  const app = await open(POD).press('right*3 G enter a up ] L 4 enter');
  const { scenario, edits } = app.session.experiment;
  keepUnsavedRun(app.session);
  expect(readUnsavedRun(unsavedRunPaths()[0])).toMatchObject({
    scenario: POD,
    edits: edits.map((edit) => ('group' in edit ? { group: { name: 'g1' } } : JSON.parse(JSON.stringify(edit)))),
  });
  await app.press('s');
  app.controller.paste(join(folder, 'run.yaml'));
  await app.press('enter');
  expect(read(readFileSync(join(folder, 'run.yaml')))).toEqual({ ...scenario, duration: 103 });
});

test('a run that was left unsaved in the first such format opens at its instant, with its edits in order', () => {
  // The keys were :40 a G a :60 x :75, on the scenario "trio".
  expect(readUnsavedRun('test/fixtures/formats/unsaved-edits-1.yaml')).toMatchObject({
    at: 75,
    scenario: {
      jobs: [{ name: 'A' }, { name: 'B' }, { name: 'C' }],
      groups: [],
      events: [],
      notes: [{ at: 0 }, { at: 8 }],
    },
    edits: [
      { job: { name: 'D', arrive: 40 } },
      { group: { name: 'g1' } },
      { job: { name: 'E', group: 'g1', arrive: 40 } },
      { event: { at: 60, job: 'E', do: 'kill' } },
    ],
  });
});
