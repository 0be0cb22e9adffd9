import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { CLI } from '../../scripts/pty.ts';

export const ENV = { PATH: process.env.PATH, LANG: 'C.UTF-8' };

/** Runs the built program with no terminal. */
export function cli(line, options = {}) {
  const args = Array.isArray(line) ? line : line.split(' ').filter(Boolean);
  return spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8', env: ENV, maxBuffer: 2 ** 28, ...options });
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
