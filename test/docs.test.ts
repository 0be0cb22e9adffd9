import { readdirSync, readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { generatedFiles } from '../scripts/generated.ts';
import { BUNDLED } from '../source/scenario/bundled.ts';
import { cli, json, scratch } from './support/cli.ts';
import { read } from './support/simulate.ts';

const text = (path) => readFileSync(path, 'utf8');
const MANUAL = [
  'README.md',
  ...readdirSync('docs')
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
]
  .map(text)
  .join('\n');
const blocks = (language) =>
  [...MANUAL.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map((match) => match[1]);

test.each(generatedFiles())('%s is up to date (npm run docs)', (path, expected) => {
  expect(text(path)).toBe(expected);
});

const COMMANDS = blocks('sh').flatMap((block) =>
  [...block.matchAll(/^(?:npx )?schedtui *([^#\n]*)/gm)].map((match) => match[1].trim()),
);

// The tour needs a terminal, and has its own test.
test.each(COMMANDS.filter((line) => line !== 'tour'))('schedtui %s runs as written', (line) => {
  expect(cli(line, { cwd: scratch() }).status).toBe(0);
});

test('the JSON example is real output', () => {
  expect(JSON.parse(blocks('json')[0])).toEqual(json('run --job A:work=1'));
});

test('the JSON Schema agrees with the reader', () => {
  const isValid = new Ajv({ allowUnionTypes: true }).compile(JSON.parse(text('scenarios/scenario.schema.json')));
  const good = [
    ...blocks('yaml'),
    ...BUNDLED.map((name) => text(`scenarios/${name}.yaml`)),
    text('test/fixtures/formats/version-1.yaml'),
  ];
  for (const file of good) expect([read(file).jobs.length > 0, isValid(load(file))], file).toEqual([true, true]);
  for (const name of [
    'unknown-key',
    'zero-tickets',
    'nice-out-of-range',
    'missing-name',
    'fraction-of-a-tick',
    'newer-version',
    'unknown-action',
    'no-jobs',
  ]) {
    expect(isValid(load(text(`test/fixtures/invalid/${name}.yaml`))), name).toBe(false);
  }
});
