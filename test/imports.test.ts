import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

/** From the top down. Each may import from the rows below it, and not from its neighbours. */
const LAYERS = [
  ['cli.ts'],
  ['commands', 'index.ts'],
  ['dashboard'],
  ['input'],
  ['measure'],
  ['reports', 'replay'],
  ['svg', 'headless'],
  ['timeline'],
  ['scenario'],
  ['catalog.ts'],
  ['user-policy'],
  ['policies'],
  ['engine'],
  ['files', 'terminal'],
  ['text'],
];

const FILES = readdirSync('source', { recursive: true })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => /\.tsx?$/.test(file));

/** What each file imports from source/, types and lazy imports included. */
const IMPORTS = new Map(
  FILES.map((file) => [
    file,
    ts
      .preProcessFile(readFileSync(`source/${file}`, 'utf8'))
      .importedFiles.map(({ fileName }) => posix.join(posix.dirname(file), fileName))
      .filter((target) => FILES.includes(target)),
  ]),
);

const partOf = (file) => file.split('/')[0];
const depthOf = (file) => LAYERS.findIndex((parts) => parts.includes(partOf(file)));

test('every file has a layer, and imports only from its own folder and the layers below', () => {
  expect(IMPORTS.get('cli.ts')).toContain('commands/dashboard.ts');
  expect(FILES.filter((file) => depthOf(file) < 0)).toEqual([]);
  const upward = FILES.flatMap((file) =>
    IMPORTS.get(file)
      .filter((target) => partOf(target) !== partOf(file) && depthOf(target) <= depthOf(file))
      .map((target) => `${file} imports ${target}`),
  );
  expect(upward).toEqual([]);
});

test('the dashboard imports no report', () => {
  const imported = FILES.filter((file) => partOf(file) === 'dashboard').flatMap((file) => IMPORTS.get(file));
  expect(imported.filter((target) => target.includes('reports/'))).toEqual([]);
});

test('no files import each other in a circle', () => {
  const circles = [];
  const cleared = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    else if (!cleared.has(file)) {
      for (const target of IMPORTS.get(file)) visit(target, [...path, file]);
      cleared.add(file);
    }
  };
  for (const file of FILES) visit(file, []);
  expect(circles).toEqual([]);
});

const repeated = (names) => names.filter((name, index) => names.indexOf(name) !== index);

test('no two files have one name', () => {
  expect(repeated(FILES.map((file) => posix.parse(file).name))).toEqual([]);
});

test('no two files export one name', () => {
  const declaration = /^export (?:async |abstract )?(?:function\*?|class|const|interface|type) (\w+)/gm;
  const names = FILES.flatMap((file) => [
    ...new Set([...readFileSync(`source/${file}`, 'utf8').matchAll(declaration)].map(([, name]) => name)),
  ]);
  expect(names).toContain('Simulation');
  expect(repeated(names)).toEqual([]);
});
