// Finds the bytes that a name on the command line stands for: a file, a bundled scenario, or standard input.
import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import type { Catalog } from '../catalog.ts';
import { describeFailure, retryUntilReady } from '../files/system-errors.ts';
import { MEASUREMENT_LIMITS } from '../measure/recording/recording.ts';
import { isPolicyFile } from '../policies/policy.ts';
import { MAX_FILE_BYTES } from '../scenario/limits.ts';
import type { TableOptions } from '../scenario/table/read-table.ts';
import { closestWord, InputError } from '../text/input-error.ts';
import { BUNDLED_RECORDINGS, BUNDLED_SCENARIOS, bundledBytes } from './bundled.ts';
import { mayBeRecording } from './file-kind.ts';
import { type LoadedScenario, readInputFile } from './read-file.ts';

const STDIN = 0;
const BUNDLED_NAMES = [...BUNDLED_SCENARIOS, ...BUNDLED_RECORDINGS];

interface LoadOptions extends TableOptions {
  /** The program's commands, since a name that is not found may be a misspelt command. The default is none. */
  readonly commands?: readonly string[];
}

/** The name `-` stands for standard input. A file wins over a bundled scenario of the same name. */
export function loadScenario(
  name: string,
  catalog: Catalog,
  { commands = [], ...options }: LoadOptions = {},
): LoadedScenario {
  if (name === '-') return readInputFile(readStandardInput(), 'standard input', catalog, options);
  return readInputFile(readNamed(name, catalog, commands), name, catalog, options);
}

function readNamed(name: string, catalog: Catalog, commands: readonly string[]): Uint8Array {
  try {
    const stats = statSync(name, { throwIfNoEntry: false });
    const bundled = BUNDLED_NAMES.find((known) => known === name.toLowerCase());
    if (bundled && !stats?.isFile()) return bundledBytes(bundled);
    if (stats?.isDirectory()) throw new InputError(`${name}: this is a folder. Name a scenario file inside it.`);
    if (!stats)
      throw new InputError(`${name}: there is no such file or bundled scenario. ${remedyFor(name, catalog, commands)}`);
    if (isPolicyFile(name))
      throw new InputError(`${name}: this is code, not a scenario. Did you mean "--policy ${name}"?`);
    const descriptor = openSync(name, 'r');
    const bytes = readWithinLimit(descriptor);
    closeSync(descriptor);
    return bytes;
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${name}: cannot read it: ${describeFailure(error)}.`);
  }
}

/** On the command line, a misspelt command or a policy without its flag is also taken for the name of a scenario. */
function remedyFor(name: string, catalog: Catalog, commands: readonly string[]): string {
  const isFromCommandLine = commands.length > 0;
  const [policyName] = name.split(':');
  const isPolicy = isFromCommandLine && (isPolicyFile(policyName) || catalog.find(policyName) !== undefined);
  const guess = isPolicy ? `--policy ${name}` : closestWord(name, [...BUNDLED_NAMES, ...commands]);
  return guess ? `Did you mean "${guess}"?` : 'Check the path, or see "schedtui list".';
}

function readStandardInput(): Uint8Array {
  if (fstatSync(STDIN).isDirectory())
    throw new InputError('standard input: this is a folder. Name a scenario file inside it.');
  return readWithinLimit(STDIN);
}

/**
 * Stops one byte past the limit, so that an endless source is refused just as a large file is. A saved measurement has
 * a higher limit than any other file.
 */
function readWithinLimit(descriptor: number): Uint8Array {
  const bytes = readUpTo(descriptor, MAX_FILE_BYTES + 1);
  if (bytes.length <= MAX_FILE_BYTES || !mayBeRecording(bytes)) return bytes;
  return Buffer.concat([bytes, readUpTo(descriptor, MEASUREMENT_LIMITS.bytes - MAX_FILE_BYTES)]);
}

function readUpTo(descriptor: number, maxBytes: number): Uint8Array {
  const buffer = Buffer.allocUnsafe(maxBytes);
  let length = 0;
  while (length < buffer.length) {
    const count = retryUntilReady(() => readSync(descriptor, buffer, length, buffer.length - length, null));
    if (count === 0) break;
    length += count;
  }
  return buffer.subarray(0, length);
}
