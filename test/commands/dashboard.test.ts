import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Pty } from '../../scripts/pty.ts';
import { cli, ENV, scratch } from '../support/cli.ts';
import { folderWith, TEMPLATE } from '../support/user-policy.ts';

async function ready(args, options = {}) {
  const pty = new Pty(args, { columns: 120, ...options });
  onTestFinished(() => pty.close());
  await pty.sees('q quit');
  return pty;
}

/** Types, waits for the screen to show it, and quits. */
async function visit(args, keys, awaited, options) {
  const pty = await ready(args, options);
  pty.type(keys);
  await pty.sees(awaited);
  pty.type('q');
  await pty.exited();
  return pty.output;
}

test('with no arguments, a job added at once takes the CPU for five seconds or more', async () => {
  const pty = await ready([]);
  pty.type('a ');
  await pty.sees('paused');
  const [, held, left] = /held the CPU for (\d+) ms, with (\d+) ms to go/.exec(pty.text);
  expect([Number(held) + Number(left) >= 20, pty.text.includes('4 ms/s')]).toEqual([true, true]);
  pty.type('r');
  await pty.sees('Reset');
  expect(pty.text).toContain(' 80 ms  paused');
  expect((await ready(['--paused'])).text).toContain(' 0 ms  paused');
});

describe('unsaved edits', () => {
  const LINE = 'schedtui: your unsaved edits are kept. To reopen them: schedtui --resume';

  test('are kept on q, and --resume reopens them at their instant, to be undone in their order', async () => {
    const env = { XDG_STATE_HOME: scratch() };
    expect(await visit(['--paused'], ':80\ra:92\rx:40\rjzn:92\r', 'lowest ', { env })).toContain(`${LINE}\r\n`);
    const pty = await ready(['--resume'], { env });
    expect(pty.text).toMatch(/stride:join=min .* 92 ms {2}paused/);
    for (const undone of ['Put A to sleep at 40', 'Killed D at 92', 'Added D at 80']) {
      pty.type('u');
      await pty.sees(`Undone: ${undone} ms.`);
    }
  });

  test('are kept once however often they are looked at, and stay apart from a group of the same name', async () => {
    const env = { XDG_STATE_HOME: scratch(), npm_command: 'exec' };
    expect(await visit(['--paused', '--job', 'A:count=2'], ':9\ra', 'Added A', { env })).toContain(
      'npx schedtui --resume',
    );
    await visit(['--resume'], '', 'Resumed', { env });
    await visit(['--resume'], 'u', 'Undone: Added A at 9 ms', { env });
    expect(readdirSync(join(env.XDG_STATE_HOME, 'schedtui'))).toHaveLength(1);
  });

  test('of a run that is dropped for the tour are listed by o', async () => {
    const pty = await ready(['--paused'], { cwd: scratch(), env: { XDG_STATE_HOME: scratch() } });
    pty.type('Alate\rtyo');
    await pty.sees('Based on "Three jobs", left with 1 edit');
    pty.type('\r');
    await pty.sees(' late ');
  });

  test.each(['SIGTERM', 'SIGHUP'])('are kept after %s, by default under the home folder', async (signal) => {
    const HOME = scratch();
    const pty = await ready(['--paused'], { env: { HOME, XDG_STATE_HOME: '' } });
    pty.type('Alate\r');
    await pty.sees('Added late');
    process.kill(pty.child.pid, signal);
    await pty.exited();
    expect([pty.output.includes(LINE), readdirSync(join(HOME, '.local/state/schedtui')).length]).toEqual([true, 1]);
    expect(cli('--resume', { env: { ...ENV, HOME } }).stdout).toContain('late');
  });

  test('are not kept if there are none, or they were saved or recorded', async () => {
    const [cwd, state] = [scratch(), scratch()];
    const options = { cwd, env: { XDG_STATE_HOME: state } };
    await visit(['--paused'], 'n', 'replayed', options);
    await visit(['--paused'], 'as\r', 'Saved', options);
    await visit(['--paused', '--record', 'r.yaml'], 'a', 'Added', options);
    expect(readdirSync(state)).toEqual([]);
    expect(cli('--resume', { env: { ...ENV, XDG_STATE_HOME: state } })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('nothing to resume'),
    });
  });

  test('that cannot be kept there go to the temporary folder, and the message says so', async () => {
    const folder = scratch();
    writeFileSync(join(folder, 'file'), '');
    const output = await visit(['--paused'], 'Alate\r', 'Added', {
      env: { XDG_STATE_HOME: join(folder, 'file'), TMPDIR: folder },
    });
    const [, path] = /could not be kept for --resume: .* not a folder\. The run is in (.*) instead/.exec(output);
    expect(cli(['run', path]).stdout).toContain('late');
  });

  test("under a user's policy come with the flag that lets its code run", async () => {
    const options = { cwd: folderWith(TEMPLATE), env: { XDG_STATE_HOME: scratch() } };
    expect(await visit(['--paused', '--policy', './mine.js'], 'a', 'Added', options)).toContain(
      `${LINE} --policy ./mine.js`,
    );
    const resume = (line) => cli(line, { ...options, env: { ...ENV, ...options.env } }).status;
    expect([resume('--resume'), resume('--resume --policy ./mine.js')]).toEqual([2, 0]);
  });
});

test('--record does not write a scenario under the name of a figure', () => {
  expect(cli('--record slide.svg', { cwd: scratch() })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not a figure'),
  });
});

test.each([
  ['an edit that a note asked for', ':80\ra', true],
  ["an edit of the user's own", ':79\ra', false],
])('after %s, --resume has the later notes only if they still hold', async (_, keys, isShown) => {
  const env = { XDG_STATE_HOME: scratch() };
  await visit(['your-turn', '--paused'], keys, 'Added D', { env });
  const pty = await ready(['--resume'], { env });
  // The refusal of the last key is painted below the panels, so by then the frame is whole.
  pty.type(':100\r!');
  await pty.sees(/100 ms {2}paused.*does nothing here/s);
  expect(pty.text.includes("D's pass climbs")).toBe(isShown);
});
