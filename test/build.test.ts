import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { bundle } from '../scripts/bundle.ts';
import { PATCHES } from '../scripts/patches.ts';
import { CLI } from '../scripts/pty.ts';
import { ENV, scratch } from './support/cli.ts';

test('a patch that finds no file fails the build, which leaves the old one as it was', async () => {
  const root = scratch();
  const dist = join(root, 'dist');
  mkdirSync(dist);
  writeFileSync(join(dist, 'old.js'), '');
  const stale = { file: '/ink/build/renamed.js', apply: (code) => code };
  await expect(bundle(dist, [...PATCHES, stale])).rejects.toThrow('no file was there to patch: /ink/build/renamed.js');
  expect([readdirSync(root), readdirSync(dist)]).toEqual([['dist'], ['old.js']]);
});

test("where Node has a compile cache, it is kept in the build's own folder", () => {
  const standIn = "import module from 'node:module'; module.enableCompileCache = console.error;";
  const args = ['--import', `data:text/javascript,${standIn}`, CLI, '--version'];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', env: ENV });
  expect([status, stderr]).toEqual([0, `${join(dirname(CLI), 'compile-cache')}\n`]);
});
