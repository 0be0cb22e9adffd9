import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Ajv } from 'ajv';
import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { generatedFiles } from '../scripts/generated.ts';
import { capture, manualPages, SCREEN_BLOCK } from '../scripts/screens.ts';
import { BUNDLED_SCENARIOS } from '../source/input/bundled.ts';
import { TEMPLATE_NAMES } from '../source/user-policy/examples.ts';
import { cli, ENV, json } from './support/cli.ts';
import { open } from './support/driver.tsx';
import { read, TRIO } from './support/simulate.ts';
import { folderWith, loadUserPolicy as loadOwn, MENDED, TEMPLATE } from './support/user-policy.ts';

const text = (path) => readFileSync(path, 'utf8');
const MANUAL = manualPages().map(text).join('\n');
const blocks = (language, page = MANUAL) =>
  [...page.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map((match) => match[1]);

test.each(generatedFiles())('%s is up to date (npm run docs)', (path, expected) => {
  expect(text(path)).toBe(expected);
});

test.each([...MANUAL.matchAll(SCREEN_BLOCK)].map(([, name, shown]) => [name, shown]))(
  'the screen "%s" is what the program shows (npm run docs)',
  async (name, shown) => {
    expect(shown).not.toBe('');
    expect(await capture(name, shown)).toBe(shown);
  },
);

test('the README and the manual have at most 23,000 words, as wc -w counts them', () => {
  expect(MANUAL.trim().split(/\s+/).length).toBeLessThanOrEqual(23_000);
});

test('every link leads to a page and a heading', () => {
  const anchors = (path) =>
    [...text(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = manualPages().flatMap((page) =>
    [...text(page).matchAll(/\]\(([^)#]*)(?:#([^)]+))?\)/g)].flatMap(([link, file, anchor]) => {
      const path = file ? join(dirname(page), file) : page;
      return existsSync(path) && (!anchor || anchors(path).includes(anchor)) ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

const COMMANDS = blocks('sh').flatMap((block) =>
  [...block.matchAll(/^(?:npx )?schedtui *([^#>\n]*)/gm)].map((match) => match[1].trim()),
);

// The tour needs a terminal, and has its own test. The template's check is meant to fail.
test.each(COMMANDS.filter((line) => line !== 'tour'))('schedtui %s runs as written', (line) => {
  const cwd = folderWith(TEMPLATE);
  cpSync('examples', join(cwd, 'examples'), { recursive: true });
  expect(cli(line, { cwd }).status).toBe(line === 'check ./mine.js' ? 1 : 0);
});

const ANSWERED = [...text('docs/recipes.md').matchAll(/^schedtui (.*)\n# (.*)/gm)].map(([, line, answer]) => [
  answer,
  line,
]);

test.each(ANSWERED)('a recipe gives %s', (answer, line) => {
  const rows = cli(line)
    .stdout.trimEnd()
    .split('\n')
    .map((row) => row.trim().split(/ +/));
  if (line.startsWith('trace')) expect(rows.slice(1).map((row) => row.at(-1))).toEqual(answer.split(' '));
  else expect(rows.map((row) => row.join(' ')).join('\n')).toContain(answer);
});

test('the table in the manual is the example file', () => {
  expect(blocks('text', text('docs/tables.md'))).toEqual([text('examples/jobs.csv')]);
  expect(blocks('csv', text('docs/recipes.md'))).toEqual([text('examples/priorities.csv')]);
});

test('the walk through a policy of your own shows what the program shows', async () => {
  const page = text('docs/own-policy.md');
  const { spec, catalog, save } = loadOwn(TEMPLATE);
  const app = open({ policy: spec.name, jobs: TRIO }, { catalog });
  const check = (code) => cli('check ./mine.js', { cwd: folderWith(code) }).stdout;
  const broken = (await app.press(': 8 0 enter a right*12')).screen;
  save(MENDED);
  const shown = [broken, check(TEMPLATE), (await app.wait(0.25)).screen, check(MENDED)];
  expect(blocks('text', page)).toHaveLength(shown.length);
  for (const [index, block] of blocks('text', page).entries()) {
    for (const excerpt of block.split('…\n')) expect(shown[index]).toContain(excerpt);
  }
  expect(blocks('js', page)[0]).toBe(TEMPLATE.replace(/^ *\/\/.*\n/gm, ''));

  const rows = [...page.matchAll(/^\| `(.+?)` \| .+ \| (.+) \|$/gm)];
  expect(rows.map(([, name]) => name)).toEqual(TEMPLATE_NAMES);
  for (const [, name, fails] of rows) {
    const failed = json(`check ${name}`).checks.flatMap((each) => (each.passed ? [] : `\`${each.name}\``));
    expect(failed.join(', ') || 'none', name).toBe(fails);
  }
});

test('the shortest job does run first under the example of the hooks', () => {
  const cwd = folderWith(blocks('js', text('docs/hooks.md'))[0]);
  const [run] = json('run --policy ./mine.js --job A:work=5 --job B:work=2,arrive=1', { cwd }).runs;
  expect(run.jobs.map((job) => job.finish)).toEqual([7, 3]);
});

test("the library's example prints what its comment says", () => {
  const [code] = blocks('js', text('docs/library.md'));
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', code], { encoding: 'utf8', env: ENV });
  expect(`// ${printed}`).toBe(code.slice(code.lastIndexOf('//')));
});

test('the JSON example is real output', () => {
  expect(JSON.parse(blocks('json')[0])).toEqual(json('run --job A:work=1'));
});

test('the JSON Schema agrees with the reader', () => {
  const isValid = new Ajv({ allowUnionTypes: true }).compile(JSON.parse(text('scenarios/scenario.schema.json')));
  const good = [
    ...blocks('yaml'),
    ...BUNDLED_SCENARIOS.map((name) => text(`scenarios/${name}.yaml`)),
    text('test/fixtures/formats/version-1.yaml'),
    text('test/fixtures/formats/version-1-question.yaml'),
    text('test/fixtures/formats/version-1-groups.yaml'),
    text('test/fixtures/formats/version-1-cpus.yaml'),
    '{ policy: [Linux_CFS, "./a.js:x=1"], title: "", jobs: [{ name: 1, work: 1 500 ms, run: "4, 2", sleep: 0, nice: −5 }] }',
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
    'tickets-and-nice',
    'run-without-sleep',
    'sleep-without-run',
    'event-does-nothing',
    'event-does-two-things',
    'unknown-policy',
    'ambiguous-comma',
    'group-two-weights',
    'quota-zero',
    'period-zero',
    'event-kills-a-group',
    'event-limits-a-job',
    'event-moves-a-job',
    'event-for-nobody',
    'too-many-cpus',
    'part-of-a-cpu',
    'balance-zero',
    'affinity-empty',
    'every-without-run',
    'every-and-sleep',
    'jitter-without-every',
    'limit-and-quota',
    'limit-without-m',
    'limit-of-memory',
    'limit-zero',
    'request-and-shares',
    'event-requests-for-a-job',
  ]) {
    expect(isValid(load(text(`test/fixtures/invalid/${name}.yaml`))), name).toBe(false);
  }
});
