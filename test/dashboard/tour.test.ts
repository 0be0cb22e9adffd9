import { describe, expect, test } from 'vitest';
import { currentNotes, isClockRunning } from '../../source/dashboard/state/playback.ts';
import { BUNDLED_SCENARIOS, FIRST_LINUX_STOP, TOUR } from '../../source/input/bundled.ts';
import { stripStyles } from '../../source/text/width.ts';
import { open } from '../support/driver.tsx';
import { bundled, TRIO } from '../support/simulate.ts';

const numbersIn = (text) => (text.match(/-?\d+(\.\d+)?/g) ?? []).map(Number);

/** The numbers that are highlighted above the note. Only they are underlined. */
function marked({ styled }) {
  const above = styled.split('\n').slice(
    0,
    stripStyles(styled)
      .split('\n')
      .findIndex((line) => line.includes('─ Note ─')),
  );
  return [...above.join('').matchAll(/\x1b\[4m(.*?)\x1b\[24m/g)].flatMap(([, text]) => numbersIn(stripStyles(text)));
}

test('the tour shows every note whole at 80×24, has the user press a, and takes about five minutes', async () => {
  const app = await open().press('t');
  const visited = new Set();
  const pressed = [];
  const offeredAfter = [];
  let [seconds, takeover] = [0, 0];
  while (app.session.tour.stop !== undefined) {
    const [note] = currentNotes(app.session);
    if (isClockRunning(app.session)) {
      if (app.session.tour.stop === 2 && app.screen.includes('to go')) takeover += 0.25;
      await app.wait(0.25);
      seconds += 0.25;
      continue;
    }
    if (app.session.dialog) {
      offeredAfter.push(TOUR[app.session.tour.stop]);
      await app.press('space');
      continue;
    }
    visited.add(TOUR[app.session.tour.stop]);
    expect(app.prose).toContain(note.text);
    expect(app.screen).not.toMatch(/go on with the tour|Based on/);
    // At 200 words a minute.
    seconds += note.text.split(' ').length * 0.3;
    if (note.press) {
      expect((await app.press('space')).screen).toContain(`Press ${note.press} to go on`);
      pressed.push(note.press);
    }
    await app.press(note.press ?? 'space');
  }
  expect([BUNDLED_SCENARIOS.filter((name) => !visited.has(name)), pressed]).toEqual([
    [
      'latecomer',
      'compensation',
      'eevdf-renice',
      'currencies',
      'build-ungrouped',
      'build-grouped',
      'nice-across-groups',
      'cpu-limit',
      'trio-two-cpus',
      'three-on-two',
      'nice-idle-machine',
      'service',
    ],
    ['a', 'n'],
  ]);
  expect(offeredAfter).toEqual(['editor']);
  // 20 ms at 4 a second.
  expect(takeover).toBe(5);
  expect(Math.round(seconds / 60)).toBeOneOf([4, 5]);
});

test.each([
  [80, 24],
  [100, 30],
  [160, 50],
])(
  'at %i×%i, each number that a note cites is marked on screen, and PageDown alone gets there',
  async (columns, rows) => {
    const app = await open(undefined, { columns, rows }).press('t');
    const seen = [];
    while (app.session.tour.stop !== undefined) {
      for (const { text } of isClockRunning(app.session) || app.session.dialog ? [] : currentNotes(app.session)) {
        seen.push(text);
        expect(marked(app), app.screen).toEqual(expect.arrayContaining(numbersIn(text)));
        expect(app.screen).not.toMatch(/nothing to mark|Summary/);
      }
      await app.press('pagedown');
    }
    expect(seen).toEqual(TOUR.flatMap((name) => bundled(name).notes.map(({ text }) => text)));
  },
);

test('a mark that finds nothing is named, and the marks go once the run is changed', async () => {
  const app = open({ jobs: TRIO, notes: [{ at: 0, text: 'B has 50.', mark: ['B.tickets', 'B.pas'] }] });
  expect([marked(app), app.screen.includes('nothing to mark for B.pas')]).toEqual([[50], true]);
  expect(marked(await app.press('a'))).toEqual([]);
});

test('T goes to the previous stop of the tour, and no further back than the first', async () => {
  const app = await open().press('T');
  expect(app.screen).toContain('You are not on the tour.');
  expect((await app.press('t t t T')).screen).toMatch(new RegExp(`Tour 2/.*${bundled(TOUR[1]).title}`));
  expect((await app.press('T T')).screen).toMatch(new RegExp(`Tour 1/.*${bundled(TOUR[0]).title}`));
});

test.each([
  ['stepping on', 'escape right*5'],
  ['an edit', 'escape a t y escape'],
  ['opening another scenario', 'o enter'],
])('after %s, t takes the tour up where it was left', async (_, keys) => {
  const app = await open().press(`t t pagedown*2 ${keys} t`);
  expect([app.session.tour.stop, app.session.now, app.prose.includes('After 8 ms')]).toEqual([1, 8, true]);
});

test('PageUp goes back a note, and then a stop; without notes the two keys step', async () => {
  const app = await open().press('t t pagedown*2 pageup');
  expect([app.session.tour.stop, app.session.now, isClockRunning(app.session)]).toEqual([1, 0, false]);
  expect([(await app.press('pageup')).session.tour.stop, app.prose.includes('After 600 draws')]).toEqual([0, true]);
  expect((await open().type('\x1b[6~'.repeat(3), '\x1b[5~')).session.now).toBe(2);
});

test('skipping a key also skips the note that speaks of what it did', async () => {
  const app = await open('your-turn').press('pagedown*2 escape');
  expect([app.session.now, app.screen.includes('─ Note ─')]).toEqual([80, false]);
});

test.each([
  ['a job was added', 'right*40 a : 8 0 enter a'],
  ['the policy was changed', 'p : 8 0 enter a'],
  ['the key before it was skipped', 'pagedown*2 escape a : 1 0 0 enter n'],
  ['the key before it was jumped over', ': 1 0 0 enter'],
])('the key that a note asks for does not make the notes true again after %s', async (_, keys) => {
  const app = open('your-turn');
  await app.press(keys);
  for (const time of ['8 0', '1 0 0']) {
    await app.press(`: ${time} enter`);
    expect(app.prose).not.toMatch(/D came in|D's pass climbs/);
  }
});

test('a key that replays the run outdates the notes before it, and going back to that run asks for the key again', async () => {
  const app = await open('your-turn').press('pagedown*2 a pagedown*2 n');
  expect(app.prose).toContain('This time D came in level');
  expect((await app.press(': 8 0 enter')).prose).not.toContain('D came in at pass 0');
  expect((await app.press('n n')).prose).toContain('D came in at pass 0');
  expect((await app.press('u')).prose).toContain('Press a to add one.');
});

test('an edit that a note asks for leaves the notes of earlier instants true', async () => {
  const notes = [
    { at: 2, text: 'Early.' },
    { at: 4, text: 'Add one.', press: 'a' },
    { at: 4, text: 'D is in.' },
  ];
  expect((await open({ jobs: TRIO, notes }).press(': 4 enter a pageup')).screen).toContain('Early.');
});

test.each(['t', 'i'])('%s closes the tuner, which would hide what it opens', async (key) => {
  const app = await open().press(`e ${key}`);
  expect([app.session.dialog, app.screen.includes(key === 't' ? '─ Note ─' : '─ Job A')]).toEqual([undefined, true]);
});

test("on the tour, the viewer's own edit stays unsaved after the key that a note asks for", async () => {
  const app = await open().press('t');
  while (app.session.experiment.scenario.title !== 'Break it yourself') await app.press('t');
  await app.press('right*40 a : 8 0 enter a t');
  expect(app.screen).toContain('This run has unsaved edits');
});

describe("the end of the book's chapter", () => {
  const OFFER = '─ The end of the chapter ─';
  const atLastNote = () => open().press(`t*${FIRST_LINUX_STOP} pagedown`);
  const place = (app) => [TOUR[app.session.tour.stop], app.screen.includes(OFFER)];

  test("has the book's policies before it, and Linux's after it", () => {
    const policiesOf = (stop) => bundled(stop).policies.map(({ name }) => name);
    expect([...new Set(TOUR.slice(0, FIRST_LINUX_STOP).flatMap(policiesOf))]).toEqual(['lottery', 'stride', 'cfs']);
    for (const stop of TOUR.slice(FIRST_LINUX_STOP)) expect(policiesOf(stop).at(-1)).toBeOneOf(['linux-cfs', 'eevdf']);
  });

  test.each(['space', 'enter', 'pagedown', 't'])(
    '%s brings the offer to stop, and then goes on to Linux',
    async (key) => {
      const app = await (await atLastNote()).press(key);
      expect(place(app)).toEqual(['editor', true]);
      expect(app.prose).toContain('The other 5 stops show what Linux really does');
      expect(place(await app.press(key))).toEqual(['linux-two-equal', false]);
    },
  );

  test('Esc stops there, and t then goes on to Linux', async () => {
    const app = await (await atLastNote()).press('space escape');
    expect([app.session.tour.isActive, isClockRunning(app.session)]).toEqual([false, false]);
    expect(app.prose).toContain('That was the chapter');
    expect(place(await app.press('t'))).toEqual(['linux-two-equal', false]);
    expect((await app.press('t*5')).prose).toContain('That was the tour');
    expect(place(await app.press('t'))).toEqual(['lottery-luck', false]);
  });

  test('is passed without an offer on the way back, and offers again on the way forward', async () => {
    const app = await (await atLastNote()).press('space pageup');
    expect([...place(app), app.prose.includes('The editor needs just 1 ms')]).toEqual(['editor', false, true]);
    expect(place(await app.press('t t pageup'))).toEqual(['editor', false]);
    expect(place(await app.press('t t T'))).toEqual(['editor', false]);
    expect(place(await app.press('t'))).toEqual(['editor', true]);
    expect(place(await app.press('T'))).toEqual(['cfs-latecomer', false]);
  });

  test('does not let the tour drop an edit without asking', async () => {
    expect((await (await atLastNote()).press('a t t')).screen).toContain('This run has unsaved edits');
  });
});
