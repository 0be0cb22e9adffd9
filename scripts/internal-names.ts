// The names of fields and methods that the library's users never see, and that its build can therefore shorten.
// A minifier leaves every property's name alone unless it is told which are safe.
import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';

const INTERNAL_FOLDERS = ['engine', 'policies', 'user-policy', 'timeline'];
/** What a user passes in, is given, or reads in a result is all named in these. */
const PUBLIC_FILES = ['source/index.ts', 'source/engine/contract.ts', 'source/engine/metrics/results.ts'];

/** A pattern that matches the members of the internal classes and types, but for any name that could have another use too. */
export function internalNames(): RegExp {
  const members = new Set<string>();
  const reserved = new Set([...PUBLIC_FILES, ...builtInDeclarations()].flatMap(wordsOfFile));
  const visit = (node: ts.Node, isInternal: boolean): void => {
    const isMember =
      ts.isClassElement(node) || ts.isTypeElement(node) || ts.isParameterPropertyDeclaration(node, node.parent);
    if (isMember && isInternal && node.name && ts.isIdentifier(node.name)) members.add(node.name.text);
    // A name in quotes may be used as a key, as in `metrics[key]`, and the minifier would not change it there.
    if (ts.isStringLiteralLike(node)) reserved.add(node.text);
    node.forEachChild((child) => visit(child, isInternal));
  };
  for (const path of readdirSync('source', { recursive: true, encoding: 'utf8' }).filter((each) =>
    /\.ts$/.test(each),
  )) {
    const file = ts.createSourceFile(path, readFileSync(`source/${path}`, 'utf8'), ts.ScriptTarget.Latest, true);
    visit(file, INTERNAL_FOLDERS.includes(path.split(/[\\/]/)[0]));
  }
  // A name of one word, such as `quota`, may also be an option or a key of a scenario.
  const names = [...members].filter((name) => /^[a-z]+[A-Z]\w*$/.test(name) && !reserved.has(name));
  return new RegExp(`^(${names.join('|')})$`);
}

/** The files that declare what JavaScript and the modules of Node that the library uses have. */
function builtInDeclarations(): string[] {
  const folder = 'node_modules/typescript/lib';
  const ofLanguage = readdirSync(folder).filter((file) => /^lib\.es.*\.d\.ts$/.test(file));
  return [...ofLanguage.map((file) => `${folder}/${file}`), 'node_modules/@types/node/util.d.ts'];
}

function wordsOfFile(path: string): string[] {
  return readFileSync(path, 'utf8').match(/\w+/g) ?? [];
}
