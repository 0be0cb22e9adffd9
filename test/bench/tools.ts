import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundleProgram } from '../../scripts/bundle.ts';
import { PATCHES } from '../../scripts/patches.ts';
import { CLI, Pty } from '../../scripts/pty.ts';

const folder = mkdtempSync(join(tmpdir(), 'schedtui-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const PROBE_FILE = join(folder, 'probe.json');
const PROBE = ['--import', new URL('probe.js', import.meta.url).href];

// Variables such as NODE_EXTRA_CA_CERTS slow Node's start, which would stretch the unit and flatter every figure.
const env = { PATH: process.env.PATH, LANG: 'C.UTF-8', PROBE_FILE };

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function medianOf(count, measure) {
  const values = [];
  for (let index = 0; index < count; index++) values.push(await measure(index));
  return median(values);
}

/**
 * Measures two things by turns, and divides the median of the first by that of the second. A machine's speed drifts
 * from one second to the next, so a figure is only comparable with one that was measured beside it.
 */
export async function ratioOf(count, measure, measureReference) {
  const [values, references] = [[], []];
  for (let index = 0; index < count; index++) {
    references.push(await measureReference(index));
    values.push(await measure(index));
  }
  return median(values) / median(references);
}

export const timeUnit = () => timeNode(['-e', '0']);

/** As `ratioOf`, for a measurement in ms against the unit. */
export const inUnits = (count, measure) => ratioOf(count, measure, timeUnit);

/** The ms that a whole Node process takes, with its output going to a file. */
export function timeNode(args) {
  const output = openSync(join(folder, 'output'), 'w');
  const started = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { env, stdio: ['ignore', output, 'pipe'] });
  const elapsed = performance.now() - started;
  closeSync(output);
  if (status !== 0) throw new Error(`${args.join(' ')} failed: ${stderr}`);
  return elapsed;
}

export const timeCli = (line) => timeNode([CLI, ...line.split(' ')]);

export function peakMemory(line) {
  timeNode([...PROBE, CLI, ...line.split(' ')]);
  return JSON.parse(readFileSync(PROBE_FILE, 'utf8')).peak;
}

export const SIZE = { columns: 120, rows: 40 };

/** Bundles one-box.tsx just as the build bundles our own program, and returns the path of the result. */
export async function bundleOneBox() {
  const patches = PATCHES.filter(({ file }) => file.startsWith('/ink/'));
  await bundleProgram('test/bench/one-box.tsx', folder, patches);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  return join(folder, 'one-box.js');
}

/** The ms from starting a program until the screen has the word "quit", which is at the end of its first frame. */
export async function timeFirstFrame(args) {
  const started = performance.now();
  const pty = new Pty(args, { ...SIZE, command: process.execPath, env });
  await timeToScreen(
    pty,
    () => {},
    (text) => text.includes('quit'),
  );
  const elapsed = performance.now() - started;
  // Node writes its compile cache as a program exits, which a killed one would never do.
  pty.child.kill('SIGTERM');
  await pty.exited();
  pty.close();
  return elapsed;
}

export async function withDashboard(args, use, nodeFlags = []) {
  const pty = new Pty([...nodeFlags, ...PROBE, CLI, ...args], { ...SIZE, command: process.execPath, env });
  try {
    await pty.sees('quit');
    return await use(pty);
  } finally {
    pty.close();
  }
}

export async function probe(pty) {
  rmSync(PROBE_FILE, { force: true });
  pty.child.kill('SIGUSR2');
  await pty.until(() => existsSync(PROBE_FILE));
  return JSON.parse(readFileSync(PROBE_FILE, 'utf8'));
}

/** The ms from `act` until the emulator shows a screen that `isThere` accepts. */
export function timeToScreen(pty, act, isThere) {
  return new Promise((resolve) => {
    const started = performance.now();
    const watch = pty.terminal.onWriteParsed(() => {
      const elapsed = performance.now() - started;
      if (!isThere(pty.text)) return;
      watch.dispose();
      resolve(elapsed);
    });
    act();
  });
}

export function timeKey(pty, key, isThere) {
  const before = pty.text;
  return timeToScreen(pty, () => pty.type(key), isThere ?? ((text) => text !== before));
}

/** Times the unit while a running dashboard is paused, since sharing the machine with it would stretch the unit. */
export async function timeUnitBeside(pty) {
  await timeKey(pty, ' ', (text) => text.includes('paused'));
  const ms = timeUnit();
  await timeKey(pty, ' ', (text) => !text.includes('paused'));
  return ms;
}
