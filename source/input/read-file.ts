// Turns the bytes of a file into a scenario. The file may be a saved measurement, a scenario in YAML or JSON, or a
// table of jobs, and the three are tried in that order.
import type { Catalog } from '../catalog.ts';
import { decode, lineAtOffset } from '../files/decode.ts';
import { readRecording } from '../measure/recording/read-recording.ts';
import { MEASUREMENT_LIMITS, type Recording } from '../measure/recording/recording.ts';
import { MAX_FILE_BYTES } from '../scenario/limits.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { type InputTable, isListOfObjects, tableOfObjects } from '../scenario/table/input-table.ts';
import { selectJobRows } from '../scenario/table/job-rows.ts';
import { parseTable, readTable, type TableOptions } from '../scenario/table/read-table.ts';
import { validateScenario } from '../scenario/validate.ts';
import { SLASH_COMMENT_MESSAGE, YamlError } from '../scenario/yaml-error.ts';
import { YamlTree } from '../scenario/yaml-tree.ts';
import { InputError, LineError, type ScenarioPath, withErrorPrefix } from '../text/input-error.ts';
import { refuseConfigFile } from './cpu-settings/config-file.ts';
import { looksLikeYamlOrJson, mayBeRecording, refuseUnsupportedFormat, startsWithYaml } from './file-kind.ts';

/** A scenario, and what is known of the file that it came from. */
export interface LoadedScenario {
  readonly scenario: Scenario;
  /** Whether the file was a table of jobs. The default is false. */
  readonly isTable?: boolean;
  /** Present if the file was a saved measurement. `scenario` is then the scenario that was measured. */
  readonly recording?: Recording;
  /** What the user should be told about how the file was read. */
  readonly remarks?: readonly string[];
}

/** `fileName` starts every error message. Only a table may be given `columns`. */
export function readInputFile(
  bytes: Uint8Array,
  fileName: string,
  catalog: Catalog,
  options: TableOptions = {},
): LoadedScenario {
  if (!mayBeRecording(bytes)) return readScenarioOrTable(bytes, fileName, catalog, options);
  try {
    return withErrorPrefix(fileName, () => readSavedMeasurement(bytes, catalog, options));
  } catch (recordingError) {
    // A scenario's title or notes may happen to contain the words by which a recording is recognised.
    try {
      return readScenarioOrTable(bytes, fileName, catalog, options);
    } catch {
      throw recordingError;
    }
  }
}

export function readScenario(bytes: Uint8Array, fileName: string, catalog: Catalog): Scenario {
  return readInputFile(bytes, fileName, catalog).scenario;
}

function readSavedMeasurement(bytes: Uint8Array, catalog: Catalog, options: TableOptions): LoadedScenario {
  if (bytes.length > MEASUREMENT_LIMITS.bytes) throw new InputError('the file is larger than any measurement can be.');
  if (options.columns !== undefined)
    throw new InputError('this is a measurement, and --columns is for a table. Leave it out.');
  const recording = readRecording(decode(bytes), catalog);
  return { scenario: recording.scenario, recording };
}

/** A mistake is reported as `file:line: cause. Remedy.` */
function readScenarioOrTable(
  bytes: Uint8Array,
  fileName: string,
  catalog: Catalog,
  options: TableOptions,
): LoadedScenario {
  if (bytes.length > MAX_FILE_BYTES)
    throw new InputError(`${fileName}: the file is larger than 4 MB. Use count to make many jobs.`);
  try {
    const content = parseText(decode(bytes), fileName, catalog, options);
    if ('rows' in content) return { ...readTable(content, options), isTable: true };
    if (options.columns === undefined) return { scenario: content };
    throw new InputError('this is a scenario, and --columns is for a table. Leave it out.', ['columns']);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const line = error instanceof LineError ? error.line : 1;
    throw new InputError(`${fileName}:${line}: ${error.message}`, error.path);
  }
}

/**
 * Text that fails as YAML is tried as a table, unless it seems to be a scenario with a mistake in it. Such a scenario
 * could pass for a table, because a job's keys are known headings too, and its author would never see the real mistake.
 */
function parseText(source: string, fileName: string, catalog: Catalog, options: TableOptions): Scenario | InputTable {
  const hasColumnsFlag = options.columns !== undefined;
  try {
    return parseYaml(source, catalog, options.cpus);
  } catch (yamlError) {
    if (!(yamlError instanceof InputError)) throw yamlError;
    if (!hasColumnsFlag) refuseConfigFile(source, fileName);
    refuseUnsupportedFormat(source);
    if (looksLikeYamlOrJson(source)) throw yamlError;
    const parsed = parseTable(source);
    const isNamedAsScenario = /\.(ya?ml|json)$/i.test(fileName);
    const seemsScenario = startsWithYaml(parsed) || (isNamedAsScenario && !parsed.headings);
    if (seemsScenario && !hasColumnsFlag) throw yamlError;
    const table = selectJobRows(parsed);
    if (!table) throw yamlError;
    return table;
  }
}

/** Reads JSON too, which is a subset of YAML. Every mistake is given the line on which it was made. */
function parseYaml(source: string, catalog: Catalog, cpusFlag: number | undefined): Scenario | InputTable {
  let tree: YamlTree | undefined;
  const lineOf = (path: ScenarioPath): number => lineAtOffset(source, tree?.offsetOf(path) ?? 0);
  try {
    tree = new YamlTree(source);
    const { root } = tree;
    if (root === '')
      throw new InputError('the file is empty. Write "jobs:", then a line like "- { name: A }" for each job.');
    // If a // or /* comment comes before JSON, YAML may take the whole file for one valid string.
    if (typeof root === 'string' && /^\/[/*]/.test(root)) throw new InputError(SLASH_COMMENT_MESSAGE);
    // A list of Kubernetes objects is no table of jobs.
    if (isListOfObjects(root) && !root[0].apiversion) return tableOfObjects(root, (index) => lineOf([index]));
    return validateScenario(root, catalog, cpusFlag);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const line = error instanceof YamlError ? lineAtOffset(source, error.offset) : lineOf(error.path);
    throw new LineError(error.message, line);
  }
}
