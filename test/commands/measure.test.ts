// A real run is tested only for what the machine's load cannot change.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { getPriority } from 'node:os';
import { join, resolve } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { rasterise } from '../../scripts/picture.ts';
import { CLI, Pty } from '../../scripts/pty.ts';
import { cli, ENV, json, scratch } from '../support/cli.ts';
import { SAVED, savedText, threadsOf } from '../support/real.ts';
import { folderWith, TEMPLATE } from '../support/user-policy.ts';

const IS_ROOT = process.getuid?.() === 0;

/** Runs a copy of the program that anyone may read, as nobody if we are root. */
function unprivileged(line) {
  const cwd = scratch();
  chmodSync(cwd, 0o755);
  for (const path of ['dist', 'package.json']) cpSync(path, join(cwd, path), { recursive: true });
  const drop = IS_ROOT ? ['--import', 'data:text/javascript,process.setgid(65534);process.setuid(65534)'] : [];
  return spawnSync(process.execPath, [...drop, 'dist/cli.js', ...line.split(' ')], { cwd, env: ENV, encoding: 'utf8' });
}

function inTerminal(line) {
  const pty = new Pty(line.split(' '));
  onTestFinished(() => pty.close());
  return pty;
}

describe.skipIf(process.platform !== 'linux')('on this machine', () => {
  const JOBS =
    '--job A:nice=-5 --job B --job C:arrive=60,work=20 --job E:run=2,sleep=10 --event B:at=100,nice=3 --event A:at=150,do=kill --duration 250';

  test.each([
    ['this user', cli],
    ['an unprivileged user', unprivileged],
  ])('a short run by %s has one job at a time, and none before it arrives', (_, run) => {
    const { status, stdout, stderr } = run(`measure ${JOBS} --format json`);
    expect(status, stderr).toBe(0);
    const { scenario, runs } = JSON.parse(stdout);
    const [real, model] = runs;
    expect(real).toMatchObject({ policy: 'measured', duration: 250, kernel: expect.stringMatching(/^\d+\.\d+/) });
    const arrivals = Object.fromEntries(scenario.jobs.map(({ name, arrive = 0 }) => [name, arrive]));
    for (const [index, { start, end, job }] of real.timeline.entries()) {
      expect(start).toBeGreaterThanOrEqual(Math.max(arrivals[job], real.timeline[index - 1]?.end ?? 0));
      expect(end).toBeLessThanOrEqual(job === 'A' ? 150 : 250);
    }
    expect(real.jobs.reduce((ms, { cpu }) => ms + cpu, real.stolen + real.idle)).toBeCloseTo(250, 1);
    expect(real.jobs[0]).toMatchObject({ killed: true, finish: 150 });

    // The scenario is the one that was played, and the model is its simulation.
    const [a, b] = scenario.jobs.map(({ nice }) => nice);
    const renices = scenario.events.filter((event) => 'nice' in event);
    expect([b - a, ...renices.map(({ nice }) => nice - b)]).toEqual([5, 3]);
    const reweighs = real.changes.filter(({ kind }) => kind === 'reweigh');
    for (const [index, { at }] of reweighs.entries()) expect(Math.abs(renices[index].at - at)).toBeLessThan(0.501);
    expect(model).toMatchObject(json('run -', { input: JSON.stringify(scenario) }).runs[0]);
    expect(json('run -', { input: stdout })).toEqual({ version: 1, scenario, runs });
    if (run === unprivileged && IS_ROOT) {
      expect(a).toBe(Math.max(-5, getPriority()));
      expect(real.differences.join(' ')).toContain('Without privilege nice can only rise');
    }
  });

  test.runIf(IS_ROOT)('a gain in weight is refused without privilege', () => {
    expect(unprivileged('measure --job A:nice=9 --event A:at=9,nice=8')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('cannot measure this: A gains weight at 9 ms'),
    });
  });

  test('the jobs are threads on one CPU, and SIGKILL leaves none', async () => {
    const child = spawn(process.execPath, [CLI, 'measure', '--job', 'w:count=3,nice=19', '--duration', '60s'], {
      env: ENV,
    });
    onTestFinished(() => child.kill('SIGKILL'));
    const task = `/proc/${child.pid}/task`;
    const read = (tid, file) => readFileSync(`${task}/${tid}/${file}`, 'utf8');
    const reniced = () => readdirSync(task).filter((tid) => read(tid, 'stat').split(') ')[1].split(' ')[16] === '19');
    await vi.waitUntil(() => reniced().length >= 3, { timeout: 60_000 });
    const tids = reniced();
    const cpus = new Set(tids.map((tid) => /^Cpus_allowed_list:\s*(.*)/m.exec(read(tid, 'status'))[1]));
    expect([...cpus]).toEqual([expect.stringMatching(/^\d+$/)]);
    child.kill('SIGKILL');
    await once(child, 'close');
    expect(tids.filter((tid) => existsSync(`/proc/${tid}`))).toEqual([]);
  });

  test.each([
    ['Esc', '\x1b'],
    ['Ctrl-C', '\x03'],
  ])('it shows its progress, and %s stops it', async (_, key) => {
    const pty = inTerminal('measure --duration 60s');
    await pty.sees(/3 threads on CPU \d+ for 60,000 ms \(Esc stops\): +\d+%/);
    pty.type(key);
    expect(await pty.exited()).toBe(130);
    expect(pty.text.trim()).toBe('schedtui: stopped, with nothing measured.');
  });

  test('the dashboard takes keys meanwhile, and no thread is left once it is stopped or done', async () => {
    const pty = inTerminal('--paused --duration 60s');
    await pty.sees('q quit');
    pty.type('m');
    await pty.sees('3 threads on CPU');
    const busy = threadsOf(pty.child.pid);
    pty.type('l');
    await pty.sees(' 1 ms  paused');
    pty.type('\x1b');
    await pty.sees('Stopped, with nothing measured.');
    await pty.until(() => threadsOf(pty.child.pid) === busy - 3);

    pty.type('ojjj\r');
    await pty.sees('A latecomer');
    pty.type('m');
    await pty.sees('measured on Linux');
    await pty.until(() => threadsOf(pty.child.pid) === busy - 3);
    pty.type('m');
    await pty.sees('Measuring');
    pty.type('q');
    expect(await pty.exited()).toBe(0);
    const [, kept] = /your last measurement is kept in (.*\.json)/.exec(pty.output);
    expect(json(`run ${kept}`).scenario.title).toBe('Based on "A latecomer"');
  });

  test('a measurement that was suspended is given up', async () => {
    const pty = inTerminal('measure --duration 60s');
    await pty.sees('threads on CPU');
    pty.child.kill('SIGSTOP');
    pty.child.kill('SIGCONT');
    expect(await pty.exited()).toBe(2);
    expect(pty.text).toContain('schedtui was suspended meanwhile');
  });

  test('without taskset it says so, and points to a recording', () => {
    expect(cli('measure', { env: { PATH: scratch() } })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/cannot measure here: taskset.* is not installed.*"schedtui real-nice"/),
    });
  });
});

describe('a saved measurement', () => {
  const [real] = JSON.parse(savedText()).runs;

  test('is a report in text', () => {
    expect(cli(`run ${SAVED}`).stdout).toMatchSnapshot();
    expect(cli(SAVED).stdout).toBe(cli(`run ${SAVED}`).stdout);
  });

  test('is a figure, a table and a trace', () => {
    const svg = cli('run - --format svg', {
      input: savedText().replace('6.18.44', '6.18<&').replaceAll('"editor"', '"<b>"'),
    }).stdout;
    expect(rasterise(svg).width).toBe(1280);
    for (const text of ['Linux 6.18&lt;&amp;', '>&lt;b&gt;<', '>others<', `>${real.jobs[0].turns}<`])
      expect(svg).toContain(text);

    const rows = cli(`run ${SAVED} --format csv`).stdout.split('\n');
    expect(rows[1].split(',').slice(0, 6)).toEqual(['measured', 'A', '335', '0', '', String(real.jobs[0].cpu)]);
    const spans = JSON.parse(cli(`run ${SAVED} --format perfetto`).stdout).traceEvents.filter(
      ({ ph, pid }) => ph === 'X' && pid === 1,
    );
    const us = (name) => spans.reduce((sum, span) => sum + (span.name === name ? span.dur : 0), 0);
    expect([us('A'), us('others')]).toEqual([real.jobs[0].cpu, real.stolen].map((ms) => Math.round(1000 * ms)));
  });

  test('takes more policies, but no other jobs, and is never written over', () => {
    expect(json(`run ${SAVED} --policy stride`).runs.map(({ policy }) => policy)).toEqual([
      'measured',
      'eevdf:slice=1.4,hz=250,arrival=wake',
      'stride',
    ]);
    expect(cli(`run ${SAVED} --job X`).stderr).toContain('--job cannot change what has been measured');
    expect(cli(`trace ${SAVED}`).stderr).toContain('this is a simulation of the measured jobs');
    const copy = join(scratch(), 'real.json');
    cpSync(resolve(SAVED), copy);
    expect(cli([copy, '--record', copy]).stderr).toContain('is the measurement itself');
  });

  test("gives another policy its seed, and passes on that policy's log and notes", () => {
    const cpuOfA = (line) => json(line).runs.at(-1).jobs[0].cpu;
    for (const seed of [2, 3])
      expect(cpuOfA(`run real-nice --policy lottery --seed ${seed}`)).toBe(
        cpuOfA(`run --job A:nice=-5 --job B --duration 1000 --policy lottery --seed ${seed}`),
      );
    expect(cli('run real-nice --policy lottery:draws=1,2').stdout).toContain('Note: 2 draws were given');
    const cwd = folderWith(`console.log('hello');\n${TEMPLATE}`);
    expect(cli('run real-nice --policy ./mine.js', { cwd }).stderr).toBe('hello\n');
  });

  test('may be larger than a scenario', () => {
    const path = join(scratch(), 'long.json');
    writeFileSync(path, savedText().replace('"timeline"', `${' '.repeat(5e6)}"timeline"`));
    expect(cli(['run', path]).stdout).toBe(cli(`run ${SAVED}`).stdout);
  });
});
