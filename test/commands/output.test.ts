import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { CLI, Pty } from '../../scripts/pty.ts';
import { cli, scratch, shell } from '../support/cli.ts';

describe('output', () => {
  test('| head ends an endless report quietly', () => {
    const { status, stdout, stderr } = shell('schedtui trace --duration 1e8 | head -n 2');
    expect([status, stdout.split('\n').length, stderr]).toEqual([0, 3, '']);
  });

  test('--output writes through a link, in a folder with spaces', () => {
    const folder = scratch();
    writeFileSync(join(folder, 'real.txt'), 'old');
    symlinkSync('real.txt', join(folder, 'link.txt'));
    expect(cli(['run', 'latecomer', '--output', join(folder, 'link.txt')])).toMatchObject({ status: 0, stdout: '' });
    expect(readFileSync(join(folder, 'real.txt'), 'utf8')).toBe(cli('run latecomer').stdout);
    expect(lstatSync(join(folder, 'link.txt')).isSymbolicLink()).toBe(true);
  });

  test("--output's extension chooses the format, unless --format does", () => {
    const cwd = scratch();
    const written = (name, more = '') => {
      cli(`run latecomer --output ${name} ${more}`, { cwd });
      return readFileSync(join(cwd, name), 'utf8');
    };
    expect(written('a.SVG')).toBe(cli('run latecomer --format svg').stdout);
    expect(written('a.txt')).toBe(cli('run latecomer').stdout);
    expect(JSON.parse(written('a.json', '--format perfetto'))).toHaveProperty('traceEvents');
  });

  test('neither --output nor an idle --record rewrites the scenario itself', () => {
    const cwd = scratch();
    const text = '# Mine.\njobs: [{ name: X }]\n';
    writeFileSync(join(cwd, 'mine.yaml'), text);
    expect(cli('run mine.yaml --output ./mine.yaml', { cwd }).stderr).toContain('is the scenario itself');
    expect(cli('mine.yaml --record mine.yaml', { cwd }).status).toBe(0);
    expect(readFileSync(join(cwd, 'mine.yaml'), 'utf8')).toBe(text);
  });

  test('--output /dev/stdout adds to a log, and does not replace it', () => {
    expect(shell('echo kept > log; schedtui trace --duration 1 -o /dev/stdout >> log; cat log').stdout).toMatch(
      /^kept\ntime/,
    );
  });

  test('an interrupted --output leaves the old file, and nothing else', async () => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'out.txt'), 'old');
    const child = spawn(process.execPath, [CLI, 'trace', '--duration', '1e8', '-o', 'out.txt'], { cwd });
    await vi.waitUntil(() => readdirSync(cwd).some((file) => lstatSync(join(cwd, file)).size > 1000), {
      timeout: 60_000,
    });
    child.kill('SIGINT');
    await once(child, 'exit');
    expect([readdirSync(cwd), readFileSync(join(cwd, 'out.txt'), 'utf8')]).toEqual([['out.txt'], 'old']);
  });

  test('a write that fails half-way says why, and leaves nothing', () => {
    const cwd = scratch();
    const { status, stderr } = shell('trap "" XFSZ; ulimit -f 8; schedtui trace -o out.txt', cwd);
    expect([status, stderr, readdirSync(cwd)]).toEqual([
      2,
      'schedtui: cannot write out.txt: the file would be too large.\n',
      [],
    ]);
  });
});

describe('where it goes', () => {
  const TRACE = 'schedtui trace --duration 1 --format csv';
  const ROWS = 'time,pass(A),pass(B),pass(C),runs\n0,0,0,0,A\n';

  test.each([
    ['/dev/stdout', `{ echo a; ${TRACE} -o /dev/stdout; echo b; } > log; cat log`, `a\n${ROWS}b\n`],
    ['/dev/fd/3', `{ echo a >&3; ${TRACE} -o /dev/fd/3; echo b >&3; } 3> log; cat log`, `a\n${ROWS}b\n`],
    ['a socket', `${TRACE} -o /dev/stdout`, ROWS],
    [
      'dangling links',
      `mkdir d; ln -s real d/link; ln -s d/link top; ${TRACE} -o top; cat d/real; readlink top`,
      `${ROWS}d/link\n`,
    ],
    ['a FIFO', `mkfifo pipe; cat pipe & ${TRACE} -o pipe; wait; test -p pipe`, ROWS],
    [
      'a FIFO, by --record',
      'mkfifo pipe; head -n 1 pipe & schedtui trio --record pipe > /dev/null; wait',
      'version: 1\n',
    ],
  ])('%s is written through', (_, script, stdout) => {
    expect(shell(script)).toMatchObject({ status: 0, stdout });
  });

  test('a FIFO gets the run when the dashboard ends', async () => {
    const cwd = scratch();
    shell('mkfifo pipe', cwd);
    const reader = spawn('cat', ['pipe'], { cwd });
    const pty = new Pty(['trio', '--record', 'pipe'], { cwd });
    onTestFinished(() => pty.close());
    await pty.sees('quit');
    pty.type('q');
    expect((await reader.stdout.toArray()).join('')).toContain('title: Stride scheduling');
  });

  test.each([
    ['trace -o x.svg', 'The formats here are text, csv and markdown.'],
    ['run -o x.png', 'The formats here are text, json, csv, svg and perfetto.'],
    ['run --format svg -o x.PDF', 'x.PDF would not hold what its name says.'],
    ['run --format text -o x.svg', 'x.svg would not hold what its name says.'],
    ['homework -o x.csv', 'The formats here are text and json.'],
    ['--record x.csv', 'a run is saved as YAML or JSON.'],
    [`--record x.yaml ${'--policy cfs '.repeat(17)}`, 'would not open again: policy: there are 17.'],
  ])('%s is refused, and writes nothing', (line, message) => {
    const cwd = scratch();
    expect(cli(line, { cwd })).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
    expect(readdirSync(cwd)).toEqual([]);
  });

  test.each([
    ['jobs: [{ name: X }] # mine', 'run - -o t.yaml < t.yaml', 'is the scenario itself'],
    ['jobs: [{ name: X }] # mine', '- --record t.yaml < t.yaml', 'stopped at 1000 ms'],
    ['pid,burst\nA,1', 't.yaml --record t.yaml', 'is the table itself'],
  ])('its input is left alone: %#', (text, line, message) => {
    const { stdout, stderr } = shell(`echo '${text}' > t.yaml; schedtui ${line} > /dev/null; cat t.yaml`);
    expect([stdout, stderr]).toEqual([`${text}\n`, expect.stringContaining(message)]);
  });

  test('a run with nothing more to write stops when its reader has left', () => {
    // The policy would end the program with status 3, if the run got that far.
    const policy =
      'export default () => ({ pick: (cpu) => cpu.runnable[0], slice: () => Infinity, charge(job) { if (job.cpu === 9e7) process.exit(3); } })';
    const script = `echo '${policy}' > p.js; schedtui trace --job A --policy ./p.js --duration 1e8 | head -n 2`;
    expect(shell(script)).toMatchObject({ status: 0, stderr: '' });
  });

  test('a terminal is written to through process.stdout and process.stderr, which a Windows console needs', async () => {
    const cwd = scratch();
    const spy =
      'for (const s of [process.stdout, process.stderr]) { const w = s.write.bind(s); s.write = (t) => w(t.toUpperCase()); }';
    writeFileSync(join(cwd, 'spy.cjs'), spy);
    const pty = new Pty(['run'], { cwd, rows: 40, env: { NODE_OPTIONS: '--require ./spy.cjs' } });
    onTestFinished(() => pty.close());
    await pty.sees('STOPPED AT 1000 MS');
    expect(pty.text).toContain('WORST UNFAIRNESS');
  });
});

test('a checkout with core.autocrlf keeps its line ends', () => {
  const script = `git init -q .; cp "${process.cwd()}/.gitattributes" .; echo a > a.ts; git add .; rm a.ts; git -c core.autocrlf=true checkout -q a.ts; cat a.ts`;
  expect(shell(script).stdout).toBe('a\n');
});
