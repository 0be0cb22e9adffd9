import { Script } from 'node:vm';
import {
  type Function as FunctionNode,
  type Identifier,
  type ImportDeclaration,
  type MetaProperty,
  type Node,
  parse,
} from 'acorn';
import { full } from 'acorn-walk';
import { transform } from 'sucrase';
import { CANNOT_WAIT, SourceMistake } from '../code.ts';

/** What a compiled file is given. */
export interface Scope {
  readonly module: { exports: Record<string, unknown> };
  readonly exports: Record<string, unknown>;
  require(specifier: string): unknown;
  readonly $meta: { readonly url: string; readonly filename: string; readonly dirname: string };
  /** Told the names that each import asks for. */
  $expect(specifier: string, names: readonly string[]): void;
  /** Told the line of each function that is entered, and of each loop as it goes round. */
  $enter(line: number): void;
  $loop(line: number): void;
}

type Splice = readonly [start: number, end: number, text: string];

const LOOP = /^(For|ForIn|ForOf|While|DoWhile)Statement$/;
const FUNCTION = /^(FunctionDeclaration|FunctionExpression|ArrowFunctionExpression)$/;

/**
 * Turns an ES module into a script that gives a function of a `Scope`, with every line where it was. Node runs a real
 * module only once, so its top-level variables would survive a rewind; a script can be run again.
 */
export function compile(text: string, name: string): Script {
  const source = text.replace(/^#!/, '//');
  try {
    const edits: Splice[] = [];
    full(parse(source, { ecmaVersion: 'latest', sourceType: 'module', locations: true }), (node) => {
      edits.push(...editsFor(node, name));
    });
    const { code } = transform(splice(source, edits), { transforms: ['imports'], disableESTransforms: true });
    const scope = '{ module, exports, require, require: $require, $meta, $expect, $enter, $loop }';
    return new Script(`(function (${scope}) { return function () {${code}\n}; })`, { filename: name });
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    // The parser gives the line as a field. V8, which finds what the parser let through, starts its stack with it.
    const line = (error as { loc?: { line: number } }).loc?.line ?? /^.*:(\d+)\n/.exec(error.stack ?? '')?.[1];
    const cause = error.message.replace(/ \(\d+:\d+\)$/, '');
    throw new SourceMistake(line ? `${name}:${line}` : name, `SyntaxError: ${cause}.`);
  }
}

function editsFor(node: Node, name: string): Splice[] {
  const line = node.loc?.start.line;
  const { type, body } = node as Node & Pick<FunctionNode, 'body'>;
  const around = (before: string, after: string): Splice[] => [
    [body.start, body.start, before],
    [body.end, body.end, after],
  ];
  if (type === 'AwaitExpression' || type === 'ImportExpression' || (node as FunctionNode).async)
    throw new SourceMistake(`${name}:${line}`, CANNOT_WAIT);
  // Imports become calls of `require`, a name that the file may declare for itself.
  if (type === 'Identifier' && (node as Identifier).name === 'require') return [[node.start, node.end, '$require']];
  if (type === 'MetaProperty' && (node as MetaProperty).meta.name === 'import')
    return [[node.start, node.end, '$meta']];
  if (type === 'ImportDeclaration') return [[node.end, node.end, expectation(node as ImportDeclaration)]];
  if (LOOP.test(type)) return around(`{$loop(${line});`, '}');
  if (!FUNCTION.test(type)) return [];
  if (body.type !== 'BlockStatement') return around(`($enter(${line}), `, ')');
  return [[body.start + 1, body.start + 1, `$enter(${line});`]];
}

function expectation({ source, specifiers }: ImportDeclaration): string {
  const names = specifiers.flatMap((each) =>
    each.type === 'ImportSpecifier' && each.imported.type === 'Identifier' ? each.imported.name : [],
  );
  return `;$expect(${source.raw}, ${JSON.stringify(names)});`;
}

/** The walk finds inner nodes first, and the sort is stable, so what ends at one place closes from the inside out. */
function splice(source: string, edits: Splice[]): string {
  let done = 0;
  let result = '';
  for (const [start, end, text] of edits.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    result += source.slice(done, start) + text;
    done = end;
  }
  return result + source.slice(done);
}
