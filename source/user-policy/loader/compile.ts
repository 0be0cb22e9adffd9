// Turns a user's ES module into a script. Node runs a real module only once, so its top-level variables would survive a
// rewind, but a script can be run again. Every line keeps its number, so that errors point into the user's own file.
//
// Imports and exports become `$require` and `$exports`, and each function and loop gets a probe: a call that gives the
// watchdog a chance to stop it. On line 7, for example, `while (x) y();` becomes `while (x) {$loop(7);y();}`.

import { Script } from 'node:vm';
import { type Function as FunctionNode, type ImportDeclaration, type MetaProperty, type Node, parse } from 'acorn';
import { full as visitEveryNode } from 'acorn-walk';
import { transform } from 'sucrase';
import { CANNOT_WAIT, SourceError } from '../policy-errors.ts';

/** The variables that a compiled file is given. The names that start with `$` are used only by the code that we add. */
export interface ModuleScope {
  readonly module: { exports: Record<string, unknown> };
  readonly exports: Record<string, unknown>;
  require(specifier: string): unknown;
  /** Stands for `import.meta`. */
  readonly $meta: { readonly url: string; readonly filename: string; readonly dirname: string };
  /** Called after each import, to check that the names which it asks for are exported, as `require` does not. */
  $expect(specifier: string, names: readonly string[]): void;
  /** The probe at the start of each function. */
  $enter(line: number): void;
  /** The probe at the start of each iteration of a loop. */
  $loop(line: number): void;
}

/** What running a compiled script returns. Given a scope, it returns the function that runs the file's top level. */
export type CompiledModule = (scope: ModuleScope) => () => void;

/** Puts `text` in place of the source from `start` up to `end`. If the two are equal, it is an insertion. */
interface Replacement {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const LOOP_TYPES = /^(For|ForIn|ForOf|While|DoWhile)Statement$/;
const FUNCTION_TYPES = /^(FunctionDeclaration|FunctionExpression|ArrowFunctionExpression)$/;

/** Throws a `SourceError` for a syntax error, and for `async`, `await` or `import()`. */
export function compileModule(text: string, path: string): Script {
  // A #! line is allowed only at the very start of a script, and ours starts with the wrapper.
  const source = text.replace(/^#!/, '//');
  try {
    const tree = parse(source, { ecmaVersion: 'latest', sourceType: 'module', locations: true });
    const replacements: Replacement[] = [];
    visitEveryNode(tree, (node) => {
      replacements.push(...replacementsFor(node, path));
    });
    const probed = applyReplacements(source, replacements);
    const transformed = transform(swapNames(probed), { transforms: ['imports'], disableESTransforms: true });
    const code = swapNames(transformed.code);
    const scope = '{ module, exports, exports: $exports, require, require: $require, $meta, $expect, $enter, $loop }';
    return new Script(`(function (${scope}) { return function () {${code}\n}; })`, { filename: path });
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    // The parser gives the line as a field. V8, which finds what the parser let through, puts it first in the stack.
    const line = (error as { loc?: { line: number } }).loc?.line ?? /^.*:(\d+)\n/.exec(error.stack ?? '')?.[1];
    const withoutPosition = error.message.replace(/ \(\d+:\d+\)$/, '');
    throw new SourceError(line ? `${path}:${line}` : path, `SyntaxError: ${withoutPosition}.`);
  }
}

/**
 * Turns `exports` into `$exports`, `require` into `$require`, and the other way round. A module may declare those two
 * names for itself, but the transform writes code that uses them. Swapping before the transform and again after it
 * leaves the user's text as it was, and puts a `$` on only the names that the transform wrote.
 */
function swapNames(code: string): string {
  return code.replace(/(?<![\w$])\$?(exports|require)(?![\w$])/g, (word, name) => (word === name ? `$${name}` : name));
}

function replacementsFor(node: Node, path: string): Replacement[] {
  const line = node.loc?.start.line;
  // Only loops and functions have a body, and it is used only for them.
  const { type, start, end, body } = node as Node & Pick<FunctionNode, 'body'>;
  if (type === 'AwaitExpression' || type === 'ImportExpression' || (node as FunctionNode).async)
    throw new SourceError(`${path}:${line}`, CANNOT_WAIT);
  if (type === 'MetaProperty' && (node as MetaProperty).meta.name === 'import') return [{ start, end, text: '$meta' }];
  if (type === 'ImportDeclaration') return [insertion(end, importCheck(node as ImportDeclaration))];
  if (LOOP_TYPES.test(type)) return [insertion(body.start, `{$loop(${line});`), insertion(body.end, '}')];
  if (!FUNCTION_TYPES.test(type)) return [];
  if (body.type === 'BlockStatement') return [insertion(body.start + 1, `$enter(${line});`)];
  // This is an arrow function whose body is an expression.
  return [insertion(body.start, `($enter(${line}), `), insertion(body.end, ')')];
}

function insertion(position: number, text: string): Replacement {
  return { start: position, end: position, text };
}

function importCheck({ source, specifiers }: ImportDeclaration): string {
  const names: string[] = [];
  for (const specifier of specifiers) {
    if (specifier.type === 'ImportSpecifier' && specifier.imported.type === 'Identifier')
      names.push(specifier.imported.name);
  }
  return `;$expect(${source.raw}, ${JSON.stringify(names)});`;
}

/** Inner nodes are visited first and the sort is stable, so brackets at one position close from the inside out. */
function applyReplacements(source: string, replacements: readonly Replacement[]): string {
  let copiedUpTo = 0;
  let result = '';
  for (const { start, end, text } of replacements.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += source.slice(copiedUpTo, start) + text;
    copiedUpTo = end;
  }
  return result + source.slice(copiedUpTo);
}
