// Helpers for the tests of a user's policy: its text, a folder to hold its file, and loading it.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CATALOG } from '../../source/catalog.ts';
import { PolicyFile } from '../../source/user-policy/loader/policy-file.ts';
import { scratch } from './cli.ts';

export const TEMPLATE = readFileSync('examples/stride.js', 'utf8');

/** The template with the manual's fix for newcomers. */
export const MENDED = TEMPLATE.replace(
  / {4}enqueue\(job, cpu\) \{.*?\n {4}\},\n/s,
  /```js\n( +enqueue.*?)```/s.exec(readFileSync('docs/own-policy.md', 'utf8'))[1],
);

/** The text of a policy with one hook on each line, from line 3 on. If `pick` is not given, a default comes first. */
export const policyWithHooks = (...hooks) => {
  const lines = hooks.some((hook) => hook.startsWith('pick'))
    ? hooks
    : ['pick: (cpu) => cpu.lowest((job) => job.cpu)', ...hooks];
  return `export default function (options) {\n  return {\n${lines.map((line) => `    ${line},\n`).join('')}  };\n}\n`;
};

/** A folder with mine.js in it, and any other files. */
export function folderWith(code, others = {}) {
  const cwd = scratch();
  for (const [name, text] of Object.entries({ 'mine.js': code, ...others })) writeFileSync(join(cwd, name), text);
  return cwd;
}

/** The policy as the command line would load it. */
export function loadUserPolicy(code, { others, options = {} } = {}) {
  const name = join(folderWith(code, others), 'mine.js');
  const catalog = CATALOG.with(new PolicyFile(name, options));
  return { name, catalog, spec: { name, options }, save: (text) => writeFileSync(name, text) };
}
