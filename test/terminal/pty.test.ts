import { spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { CLI, Pty } from '../../scripts/pty.ts';
import { cli, json, scratch } from '../support/cli.ts';
import { folderWith, MENDED } from '../support/user-policy.ts';

const RIGHT = '\x1b[C';
const LEFT = '\x1b[D';

function start(args, options = {}) {
  const pty = new Pty(args, options);
  onTestFinished(() => pty.close());
  return pty;
}

async function ready(args, options = {}) {
  const pty = start(args, options);
  await pty.sees('q quit');
  return pty;
}

/** Runs schedtui from a script that fills the scrollback first, and reports the terminal's modes before and after. */
function inShell(args, env = {}, options = {}) {
  const script = `seq 1 40; a=$(stty -g); sh -c 'echo $$ > pid; exec "$@"' sh "$0" "$@"; s=$?; [ "$a" = "$(stty -g)" ] && echo "modes kept, status $s"; read -r line; echo "typed: [$line]" | cat -v`;
  const cwd = scratch();
  const pty = start(['-c', script, process.execPath, CLI, ...args], { command: 'bash', cwd, env, ...options });
  return { pty, cwd, signal: (name) => process.kill(Number(readFileSync(join(cwd, 'pid'), 'utf8')), name) };
}

async function expectRestored(pty, status) {
  await pty.sees(`modes kept, status ${status}`);
  pty.type('\r');
  await pty.sees('typed: []');
  const { buffer, modes } = pty.terminal;
  expect([buffer.active.type, modes.wraparoundMode, buffer.active.getLine(0).translateToString(true)]).toEqual([
    'normal',
    true,
    '1',
  ]);
  expect(pty.output.lastIndexOf('\x1b[?25h')).toBeGreaterThan(pty.output.lastIndexOf('\x1b[?25l'));
  expect(modes.bracketedPasteMode).toBe(false);
  expect(pty.output).not.toMatch(/\x1b\[[23]J/);
}

test('the latecomer, compared, saved and replayed', async () => {
  const cwd = scratch();
  const pty = await ready(['--paused'], { cwd });
  pty.type(`${RIGHT.repeat(100)}${LEFT.repeat(20)}a${RIGHT.repeat(12)}`);
  await pty.sees('It has held the CPU for 12 ms, with 8 ms to go.');
  expect(pty.text).toMatch(/D\] +runs +100 +100 +1200 /);
  pty.type(`c${RIGHT.repeat(18)}`);
  await pty.sees('110 ms  paused');
  const strips = pty.text
    .split('\n')
    .slice(2, 6)
    .map((line) => /[A-D]{20,}/.exec(line)[0]);
  expect(strips.map((strip) => strip.includes(`C${'D'.repeat(20)}A`))).toEqual([true, false, false, false]);
  pty.type('s\rq');
  expect(await pty.exited()).toBe(0);

  json('run run.yaml', { cwd }).runs.forEach(({ timeline }, index) => {
    expect(
      timeline
        .map(({ start, end, job }) => job.repeat(end - start))
        .join('')
        .slice(-strips[index].length),
    ).toBe(strips[index]);
  });
});

test("a student's policy is watched, broken by an endless loop, and mended, with no key pressed", async () => {
  const cwd = folderWith(cli('template stride').stdout);
  const pty = await ready(['--policy', './mine.js', '--paused'], { cwd });
  pty.type(`${RIGHT.repeat(80)}a${RIGHT.repeat(12)}`);
  await pty.sees('It has held the CPU for 12 ms.');
  // As an editor does it: a new file, renamed over the old.
  const save = (text) => {
    writeFileSync(join(cwd, 'draft'), text);
    renameSync(join(cwd, 'draft'), join(cwd, 'mine.js'));
  };
  save(`for (;;) console.log('spin');\n${MENDED}`);
  await pty.sees('./mine.js:1: in its top level at 0 ms: it did not return within 1 s.');
  save(MENDED);
  await pty.sees(/92 ms {2}paused.*ABCDCCADCCAB/s);
  pty.type('q');
  expect([await pty.exited(), pty.output.includes('spin')]).toEqual([0, false]);
});

describe('the terminal is restored', () => {
  test.each([
    ['q', 'q'],
    ['Ctrl-C', '\x03'],
  ])('after %s', async (_, key) => {
    const { pty } = inShell(['--speed', '1000']);
    await pty.sees('q quit');
    pty.type(key);
    await expectRestored(pty, 0);
  });

  test.each([
    ['SIGTERM', 143],
    ['SIGHUP', 129],
  ])('after %s, and the run is recorded', async (name, status) => {
    const { pty, cwd, signal } = inShell(['--paused', '--record', 'kept.yaml']);
    await pty.sees('q quit');
    pty.type('lla');
    await pty.sees('Added D');
    signal(name);
    await expectRestored(pty, status);
    expect(readFileSync(join(cwd, 'kept.yaml'), 'utf8')).toContain('{ name: D, arrive: 2 }');
  });

  test('after q, with no late answer left for the shell', async () => {
    let hasAnswered = false;
    const relay = (reply, send) => {
      setTimeout(() => {
        send(reply);
        hasAnswered = true;
      }, 700);
    };
    const { pty } = inShell(['--paused'], {}, { relay });
    await pty.sees('quit');
    pty.type('q');
    await pty.until(() => hasAnswered);
    await expectRestored(pty, 0);
  });

  test('after a crash, which is then reported', async () => {
    const bomb = `process.on('SIGUSR2',()=>{throw(Error('planted'))})`;
    const { pty, cwd, signal } = inShell(['--record', 'kept.yaml'], {
      NODE_OPTIONS: `--import=data:text/javascript,${bomb}`,
    });
    await pty.sees('q quit');
    signal('SIGUSR2');
    await expectRestored(pty, 1);
    expect([pty.text.includes('Error: planted'), existsSync(join(cwd, 'kept.yaml'))]).toEqual([true, true]);
  });

  test('on Ctrl-Z, and kill then ends the program and records the run', async () => {
    const cwd = scratch();
    const pty = start(['--norc', '-i'], { command: 'bash', cwd, env: { PS1: '$ ', HISTFILE: '/dev/null' } });
    pty.type(`"${process.execPath}" "${CLI}" --record kept.yaml\r`);
    await pty.sees('q quit');
    pty.type('\x1a');
    await pty.sees('Stopped');
    pty.type('kill %1\r');
    await pty.until(() => existsSync(join(cwd, 'kept.yaml')));
    expect(pty.terminal.buffer.active.type).toBe('normal');
  });

  test('when Ctrl-Z and q arrive together', async () => {
    const { pty } = inShell([]);
    await pty.sees('q quit');
    pty.type('a\x1aq');
    await expectRestored(pty, 0);
  });

  test('on Ctrl-Z, and fg brings the dashboard back at the new size', async () => {
    const pty = start(['--norc', '-i'], { command: 'bash', env: { PS1: '$ ', HISTFILE: '/dev/null' } });
    pty.type(`"${process.execPath}" "${CLI}" --paused\r`);
    await pty.sees('q quit');
    pty.type('\x1a');
    await pty.sees('Stopped');
    expect(pty.terminal.buffer.active.type).toBe('normal');
    pty.resize(100, 24);
    pty.type('fg\r');
    await pty.sees(/^╭.{98}╮$/m);
    pty.type('l');
    await pty.sees('1 ms  paused');
  });
});

describe('after SIGSTOP', () => {
  async function stopped(flags) {
    const cwd = scratch();
    const pty = start(['--norc', '-i'], { command: 'bash', cwd, env: { PS1: '$ ', HISTFILE: '/dev/null' } });
    pty.type(
      `sh -c 'echo $$ > pid; exec "$@"' sh "${process.execPath}" "${CLI}" --record kept.yaml ${flags.join(' ')}\r`,
    );
    await pty.sees('quit');
    process.kill(Number(readFileSync(join(cwd, 'pid'), 'utf8')), 'SIGSTOP');
    // Ctrl-U clears the terminal's earlier answers only once the shell is at its prompt, and reads the keys itself.
    await pty.until(() => /Stopped.*\n.*\$ /s.test(pty.output));
    // The terminal answers the program's last requests now, so that no answer lands in what is typed next.
    await pty.write('');
    return { pty, cwd };
  }

  test('fg brings back the screen, the keys and bracketed paste', async () => {
    const { pty } = await stopped(['--paused']);
    pty.type(`\x15printf '\\033c'; echo wi''ped; fg\r`);
    await pty.until(() => pty.output.includes('wiped') && pty.output.split('wiped')[1].includes('quit'));
    pty.type('l');
    await pty.sees('1 ms  paused');
    expect([pty.terminal.buffer.active.type, pty.terminal.modes.bracketedPasteMode]).toEqual(['alternate', true]);
  });

  test.runIf(process.platform === 'linux')('bg leaves the terminal to the shell, and kill still works', async () => {
    const { pty, cwd } = await stopped(['--speed', '1000']);
    const before = pty.output.length;
    // Ctrl-U clears any answer that was on its way.
    pty.type('\x15set -b; bg\r');
    await pty.until(() => pty.output.slice(before).includes('Stopped'));
    pty.type('kill %1\r');
    await pty.until(() => /Exit 143/.test(pty.output));
    await pty.write('');
    expect(pty.output.slice(before)).not.toMatch(/\x1b\[(5n|\?1049h)/);
    expect([pty.terminal.buffer.active.type, existsSync(join(cwd, 'kept.yaml'))]).toEqual(['normal', true]);
  });
});

test('a paste goes into a field and nowhere else, and reports do nothing', async () => {
  const cwd = scratch();
  const pty = await ready(['--paused'], { cwd });
  expect(pty.terminal.modes.bracketedPasteMode).toBe(true);
  pty.type('ll\x1b[200~quantum\x03\x1a ls\r\x1b[201~\x1b[<0;10;5M\x1b\x1b\x1b[0nl');
  await pty.sees('3 ms  paused');
  pty.type('s\x15\x1b[200~quantum.yaml\x1b[201~\x1bOMq');
  expect([await pty.exited(), readdirSync(cwd)]).toEqual([0, ['quantum.yaml']]);
});

test.each([
  [[], true],
  [['--no-ascii'], false],
])('with %j, where symbols are two cells wide, ASCII is %s', async (args, isAscii) => {
  const widen = (reply) => reply.replace(/(\d+)R/, (_, column) => `${2 * column - 1}R`);
  const pty = await ready(['--paused', ...args], { relay: (reply, send) => send(widen(reply)) });
  pty.type('l');
  await pty.sees('1 ms  paused');
  pty.type('l');
  await pty.sees('2 ms  paused');
  expect(/^\p{ASCII}+$/u.test(pty.text)).toBe(isAscii);
});

test('when the connection drops, the process ends and the run is recorded', async () => {
  const cwd = scratch();
  // The terminal belongs to another process, so that killing that closes it as a dying sshd would.
  const owner = `import { spawn } from '@lydell/node-pty';
    const child = spawn(process.execPath, process.argv.slice(1), { cwd: ${JSON.stringify(cwd)}, name: 'xterm' });
    child.onData((data) => data.includes('quit') && console.log(child.pid));`;
  const parent = spawn(process.execPath, ['--input-type=module', '-e', owner, CLI, '--record', 'kept.yaml']);
  const pid = await new Promise((resolve) =>
    parent.stdout.once('data', (data) => resolve(Number.parseInt(String(data), 10))),
  );
  parent.kill('SIGKILL');
  const isGone = () => {
    try {
      process.kill(pid, 0);
      return /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
    } catch (error) {
      return error.code === 'ESRCH';
    }
  };
  await vi.waitUntil(isGone, { timeout: 20_000 });
  expect(cli('run kept.yaml', { cwd }).status).toBe(0);
});

test.each([
  ['with SIGHUP', 'trap "kill -HUP $child" HUP'],
  ['with no signal', 'trap "" HUP'],
])('when the terminal is closed %s, the exit is quiet and the edits are kept', async (_, trap) => {
  const cwd = scratch();
  // The shell outlives the terminal, to write down how the program ended. A signal would cut a `wait` short, so the
  // shell asks for the status only once the program has gone.
  const script = `"$0" "$@" < /dev/tty 2> errors & child=$!; ${trap.replace('$child', '\\$child')}
    while kill -0 $child 2> /dev/null; do sleep 0.05; done; wait $child; echo $? > status`;
  const pty = start(['-c', script, process.execPath, CLI, '--paused'], {
    command: 'bash',
    cwd,
    env: { XDG_STATE_HOME: cwd },
  });
  await pty.sees('q quit');
  pty.type('a');
  await pty.sees('Added D');
  pty.child.destroy();
  const text = (name) => (existsSync(join(cwd, name)) ? readFileSync(join(cwd, name), 'utf8') : '');
  await vi.waitUntil(() => text('status') !== '', { timeout: 20_000 });
  expect([text('status'), text('errors')]).toEqual([
    '129\n',
    'schedtui: your unsaved edits are kept. To reopen them: schedtui --resume\n',
  ]);
});

test('if the --record folder has gone by the end, the run is kept elsewhere', async () => {
  const [folder, TMPDIR] = [scratch(), scratch()];
  const pty = await ready(['--record', join(folder, 'run.yaml')], { columns: 300, env: { TMPDIR } });
  rmSync(folder, { recursive: true });
  pty.type('aq');
  expect(await pty.exited()).toBe(2);
  expect(readFileSync(/The run is in (.*) instead/.exec(pty.text)[1], 'utf8')).toContain('name: D');
});

test('--record does not replace the scenario that was started with by another', async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'mine.yaml'), 'jobs: [{ name: X }]');
  const pty = await ready(['mine.yaml', '--record', 'mine.yaml'], { cwd });
  pty.type('tq');
  expect([await pty.exited(), readFileSync(join(cwd, 'mine.yaml'), 'utf8')]).toEqual([2, 'jobs: [{ name: X }]']);
});

test("--record leaves the scenario's own file alone if nothing was changed", async () => {
  const cwd = scratch();
  const text = '# Mine.\njobs: [{ name: X }, { name: Y }]';
  writeFileSync(join(cwd, 'mine.yaml'), text);
  const pty = await ready(['mine.yaml', '--record', 'mine.yaml'], { cwd });
  pty.type('llauq');
  expect([await pty.exited(), readFileSync(join(cwd, 'mine.yaml'), 'utf8')]).toEqual([0, text]);
});

describe('on a link of 2 KB a second', () => {
  test.each([
    ['answers', true],
    ['never answers', false],
  ])('to a terminal that %s, frames keep coming, and q ends the program', async (_, answers) => {
    const pty = await ready(['--speed', '120000', '--policy', 'lottery'], { bytesPerSecond: 2048, answers });
    const first = pty.output.length;
    await pty.until(() => pty.output.length > first + 3000);
    pty.type('q');
    expect(await pty.exited()).toBe(0);
  });
});

describe('the environment', () => {
  const COLOUR = /\x1b\[[\d;]*(38;5|3[0-7]|9[0-7])[\d;]*m/;

  test.each([
    [[], { NO_COLOR: '1' }],
    [[], { FORCE_COLOR: '0' }],
    [['--no-color'], {}],
  ])('%j with %j has no colour', async (args, env) => {
    expect((await ready(args, { env })).output).not.toMatch(COLOUR);
  });

  test.each([
    [['--ascii'], {}],
    [[], { LANG: 'C' }],
  ])('%j with %j draws in ASCII', async (args, env) => {
    const pty = await ready([...args, '--paused'], { env, columns: 120, rows: 40 });
    for (const [keys, text] of [
      ['lllap', 'lottery'],
      ['ppp', 'eevdf'],
      ['c', 'Timelines'],
      ['?', 'Words'],
    ]) {
      pty.type(keys);
      await pty.sees(text);
    }
    expect(pty.output).toMatch(/^\p{ASCII}+$/u);
  });

  test('CI=true in a real terminal is still live, and in colour', async () => {
    const pty = await ready([], { env: { CI: 'true' } });
    await pty.sees('ABC');
    expect(pty.output).toMatch(COLOUR);
  });

  test('DEV=true, which asks Ink for its developer tools, changes nothing', async () => {
    const pty = await ready(['--paused'], { env: { DEV: 'true' } });
    pty.type('l');
    await pty.sees('1 ms  paused');
    pty.type('q');
    expect(await pty.exited()).toBe(0);
  });

  test.each(['linux', 'screen'])('TERM=%s gets 16 colours', async (TERM) => {
    const { output } = await ready([], { env: { TERM } });
    expect([COLOUR.test(output), output.includes('38;5')]).toEqual([true, false]);
  });

  test('TERM=dumb gets the report, with no escape codes', async () => {
    const pty = start(['latecomer'], { env: { TERM: 'dumb' } });
    expect([await pty.exited(), pty.output.includes('\x1b'), pty.output.includes('max wait')]).toEqual([
      0,
      false,
      true,
    ]);
  });

  test('the dashboard follows a resize', async () => {
    const pty = await ready(['--paused']);
    pty.resize(60, 20);
    await pty.sees('too small');
    pty.resize(130, 42);
    await pty.sees('f fairness');
    expect(pty.text.split('\n')[41]).toContain('q quit');
  });
});

test('homework --watch opens the same run', async () => {
  const pty = await ready(['homework', '-s', '1', '--watch', '--paused']);
  expect(pty.text).toContain('2 runs: it holds 109..152, and ticket 119 won. Draw: 651593 mod 153 = 119.');
});

test('long work shows its progress on a terminal', async () => {
  const pty = start(['run', '--duration', '1e8', '--policy', 'eevdf', '--policy', 'cfs']);
  await pty.sees(/simulating: +\d+%/);
  expect(pty.exitCode).toBeUndefined();
});
