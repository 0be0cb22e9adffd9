import type { Catalog } from '../catalog.ts';
import { decode } from '../files/decode.ts';
import { isLikeRecording, readRecording } from '../measure/recording/read-recording.ts';
import type { Recording } from '../measure/recording/recording.ts';
import { refuseForeign } from '../scenario/foreign.ts';
import { MAX_FILE_BYTES, MAX_MEASURED } from '../scenario/limits.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { SLASH_COMMENT, SyntaxProblem } from '../scenario/syntax-problem.ts';
import { isStructured } from '../scenario/table/likeness.ts';
import { Page } from '../scenario/table/page.ts';
import { readTable } from '../scenario/table/read-table.ts';
import { isRecords, sheetOfRecords } from '../scenario/table/records.ts';
import { sheetOf } from '../scenario/table/sheet.ts';
import type { Sheet } from '../scenario/table/types.ts';
import { validateScenario } from '../scenario/validate.ts';
import { YamlTree } from '../scenario/yaml-tree.ts';
import { InputError, LineProblem, type Path, within } from '../text/input-error.ts';

/** A scenario, and how it was come by. */
export interface Loaded {
  readonly scenario: Scenario;
  readonly isTable?: boolean;
  /** If the file was a saved measurement, which the scenario is that of. */
  readonly recording?: Recording;
  /** What the user should be told of how it was read. */
  readonly remarks?: readonly string[];
}

/** Whether a file starts as a saved measurement does, in any encoding. */
export function mayBeRecording(bytes: Uint8Array): boolean {
  const start = Buffer.from(bytes.subarray(0, 65_536)).toString('latin1');
  return isLikeRecording(start.replace(/^[^ -~]+|\0/g, ''));
}

/** Reads a scenario, a table of jobs or a saved measurement. */
export function readFile(bytes: Uint8Array, file: string, catalog: Catalog, columns?: string): Loaded {
  if (!mayBeRecording(bytes)) return readJobs(bytes, file, catalog, columns);
  try {
    return within(file, () => readSaved(bytes, catalog, columns));
  } catch (error) {
    // A scenario's own text may have such words in it.
    try {
      return readJobs(bytes, file, catalog, columns);
    } catch {
      throw error;
    }
  }
}

function readSaved(bytes: Uint8Array, catalog: Catalog, columns?: string): Loaded {
  if (bytes.length > MAX_MEASURED.bytes) throw new InputError('the file is larger than any measurement can be.');
  if (columns !== undefined) throw new InputError('this is a measurement, and --columns is for a table. Leave it out.');
  const recording = readRecording(decode(bytes), catalog);
  return { scenario: recording.scenario, recording };
}

/** A mistake is reported as `file:line: cause. Remedy.` */
function readJobs(bytes: Uint8Array, file: string, catalog: Catalog, columns?: string): Loaded {
  if (bytes.length > MAX_FILE_BYTES)
    throw new InputError(`${file}: the file is larger than 4 MB. Use count to make many jobs.`);
  try {
    const source = decode(bytes);
    const content = contentOf(source, catalog, file, columns !== undefined);
    if ('rows' in content) return readTable(content, columns);
    if (columns === undefined) return { scenario: content };
    throw new InputError('this is a scenario, and --columns is for a table. Leave it out.', ['columns']);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${file}:${error instanceof LineProblem ? error.line : 1}: ${error.message}`, error.path);
  }
}

export function readScenario(bytes: Uint8Array, file: string, catalog: Catalog): Scenario {
  return readFile(bytes, file, catalog).scenario;
}

/** Whatever reads as a scenario is one. In a file that is named as one, only headings make it a table instead. */
function contentOf(source: string, catalog: Catalog, file: string, hasColumns: boolean): Scenario | Sheet {
  try {
    return readYaml(source, catalog);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refuseForeign(source);
    const page = isStructured(source) ? undefined : new Page(source);
    const isUnlikely = page?.isLikeYaml || (!page?.headings && /\.(ya?ml|json)$/i.test(file));
    const sheet = page && (hasColumns || !isUnlikely) && sheetOf(page);
    if (sheet) return sheet;
    throw error;
  }
}

function readYaml(source: string, catalog: Catalog): Scenario | Sheet {
  let tree: YamlTree | undefined;
  const lineOf = (path: Path): number => lineAt(source, tree?.locate(path) ?? 0);
  try {
    tree = new YamlTree(source);
    const { root } = tree;
    if (root === '')
      throw new InputError('the file is empty. Write "jobs:", then a line like "- { name: A }" for each job.');
    // Before JSON, such a comment makes the whole file one valid piece of text.
    if (typeof root === 'string' && /^\/[/*]/.test(root)) throw new InputError(SLASH_COMMENT);
    return isRecords(root) ? sheetOfRecords(root, (index) => lineOf([index])) : validateScenario(root, catalog);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new LineProblem(
      error.message,
      error instanceof SyntaxProblem ? lineAt(source, error.offset) : lineOf(error.path),
    );
  }
}

function lineAt(source: string, offset: number): number {
  let line = 1;
  for (let index = 0; index < offset; index++) if (source[index] === '\n') line++;
  return line;
}
