import { decode, EncodingProblem } from '../files/decode.ts';
import type { Catalog } from '../policies/catalog.ts';
import { InputError } from '../text/input-error.ts';
import { MAX_FILE_BYTES } from './limits.ts';
import { SLASH_COMMENT, SyntaxProblem } from './syntax-problem.ts';
import type { Scenario } from './types.ts';
import { validateScenario } from './validate.ts';
import { YamlTree } from './yaml-tree.ts';

/** Reads the bytes of a scenario file. A mistake is reported as `file:line: cause. Remedy.` */
export function readScenario(bytes: Uint8Array, file: string, catalog: Catalog): Scenario {
  if (bytes.length > MAX_FILE_BYTES)
    throw new InputError(`${file}: the file is larger than 4 MB. Use count to make many jobs.`);
  let source = '';
  let tree: YamlTree | undefined;
  try {
    source = decode(bytes);
    tree = new YamlTree(source);
    if (tree.root === '')
      throw new InputError('the file is empty. Write "jobs:", then a line like "- { name: A }" for each job.');
    // Before JSON, such a comment makes the whole file one valid piece of text.
    if (typeof tree.root === 'string' && /^\/[/*]/.test(tree.root)) throw new InputError(SLASH_COMMENT);
    return validateScenario(tree.root, catalog);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const offset = error instanceof SyntaxProblem ? error.offset : (tree?.locate(error.path) ?? 0);
    const line = error instanceof EncodingProblem ? error.line : lineAt(source, offset);
    throw new InputError(`${file}:${line}: ${error.message}`);
  }
}

function lineAt(source: string, offset: number): number {
  let line = 1;
  for (let index = 0; index < offset; index++) if (source[index] === '\n') line++;
  return line;
}
