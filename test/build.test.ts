import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bundle } from '../scripts/bundle.ts';
import { PATCHES } from '../scripts/patches.ts';
import { scratch } from './support/cli.ts';

test('a patch that finds no file fails the build, which leaves the old one as it was', async () => {
  const root = scratch();
  const dist = join(root, 'dist');
  mkdirSync(dist);
  writeFileSync(join(dist, 'old.js'), '');
  const stale = { file: '/ink/build/renamed.js', apply: (code) => code };
  await expect(bundle(dist, [...PATCHES, stale])).rejects.toThrow('no file was there to patch: /ink/build/renamed.js');
  expect([readdirSync(root), readdirSync(dist)]).toEqual([['dist'], ['old.js']]);
});
