import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { onTestFinished } from 'vitest';
import { CLI } from '../../scripts/pty.ts';
import { IS_THOROUGH } from './arbitraries.ts';

export const ENV = { PATH: process.env.PATH, LANG: 'C.UTF-8' };

/**
 * With these, the program would exit, start threads, or use a file descriptor, none of which a thread can stand in for.
 */
const NEEDS_PROCESS = /^(-|-h|--help|help|--version|measure)$|\/dev\//;

/** Runs the built program with no terminal. Where a thread will do, only a thorough run starts a process for it. */
export function cli(line, { cwd, ...options } = {}) {
  const args = Array.isArray(line) ? line : line.split(' ').filter(Boolean);
  const isPlain = !args.some((arg) => NEEDS_PROCESS.test(arg));
  if (isPlain && !IS_THOROUGH && Object.keys(options).length === 0) return runInThread(args, cwd);
  return spawnSync(process.execPath, [CLI, ...args], {
    encoding: 'utf8',
    env: ENV,
    maxBuffer: 2 ** 28,
    cwd,
    ...options,
  });
}

let thread;

function startThread() {
  const { port1, port2 } = new MessageChannel();
  const isDone = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL('cli-worker.js', import.meta.url), {
    workerData: { program: CLI, replies: port2, isDone },
    transferList: [port2],
    env: ENV,
    execArgv: [],
  });
  worker.unref();
  return { worker, replies: port1, isDone };
}

function runInThread(args, cwd = '.') {
  thread ??= startThread();
  const { worker, replies, isDone } = thread;
  const home = process.cwd();
  process.chdir(cwd);
  try {
    Atomics.store(isDone, 0, 0);
    worker.postMessage(args);
    if (Atomics.wait(isDone, 0, 0, 120_000) === 'timed-out') {
      thread = undefined;
      worker.terminate();
      throw new Error(`schedtui ${args.join(' ')} did not end`);
    }
    return receiveMessageOnPort(replies).message;
  } finally {
    process.chdir(home);
  }
}

/** Runs a script in which `schedtui` is the built program. */
export function shell(script, cwd = scratch()) {
  const defined = `set -o pipefail; schedtui() { "$0" "$PROGRAM" "$@"; }; ${script}`;
  return spawnSync('bash', ['--norc', '-c', defined, process.execPath], {
    cwd,
    encoding: 'utf8',
    env: { ...ENV, PROGRAM: CLI },
  });
}

export const json = (line, options = {}) => JSON.parse(cli(`${line} --format json`, options).stdout);

/** An empty folder, with a space in its name, that lasts for one test. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'schedtui test '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
