import { expect, test } from 'vitest';
import { open } from '../support/driver.tsx';
import { LATECOMER } from '../support/simulate.ts';

/** The text of a row of the table in each policy's section. */
const sections = (app, name) =>
  app.screen
    .split('\n')
    .find((line) => new RegExp(`^│ +\\[?${name}]? *│`).test(line))
    .split('│')
    .slice(2, -1)
    .map((text) => text.trim().replace(/ +/g, ' '));

test("a line parts the policies, each number has a heading, and each row's best is marked", async () => {
  const jobs = [24, 3, 3].map((work, index) => ({ name: `P${index + 1}`, work }));
  const app = await open({ policy: ['fcfs', 'sjf'], jobs }).type(':99\r');
  expect(['job', 'P1', 'P2', 'mean', 'switches'].map((name) => sections(app, name))).toEqual([
    ['wait turnaround', 'wait turnaround'],
    ['0 ms◀ 24 ms◀', '6 ms 30 ms'],
    ['24 ms 27 ms', '0 ms◀ 3 ms◀'],
    ['17.00 ms 27.00 ms', '3.00 ms◀ 13.00 ms◀'],
    // Nothing is marked where all are equal.
    ['2', '2'],
  ]);
});

test('the best part of the CPU is the fairest, and is a bar where there is room', async () => {
  // D is due a fifth, which is 3 of a bar's 14 columns. From zero it has had all of its 20 ms.
  const app = await open({ policy: ['stride', 'stride:join=min'], jobs: LATECOMER }).type(':100\r');
  const [zero, lowest] = sections(app, 'D');
  expect([zero, lowest]).toEqual([
    expect.stringMatching(/^▇{3}┃▇{10} 100% 0 ms◀$/),
    expect.stringMatching(/^▇{3}┃·{10} 20%◀ /),
  ]);
});

test('four policies keep both numbers at 80 columns, however long the run', async () => {
  const app = await open(LATECOMER).type('c:20000\r');
  expect(sections(app, 'job')).toEqual(Array(4).fill('got max wait'));
});
