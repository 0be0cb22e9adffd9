import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import type { Catalog } from '../catalog.ts';
import { describeFailure, whenReady } from '../files/failures.ts';
import { isPolicyFile } from '../policies/policy.ts';
import { MAX_FILE_BYTES, MAX_MEASURED } from '../scenario/limits.ts';
import { InputError, nearest } from '../text/input-error.ts';
import { BUNDLED, bundledBytes, RECORDINGS } from './bundled.ts';
import { type Loaded, mayBeRecording, readFile } from './read-file.ts';

const NAMES = [...BUNDLED, ...RECORDINGS];

export interface LoadOptions {
  /** What a table's columns are, as `--columns` has it. */
  readonly columns?: string;
  /** The commands, which a name that is not found may be a misspelling of. */
  readonly commands?: readonly string[];
}

/** Loads a file, a bundled scenario, or with `-` standard input. A file wins over a bundled scenario of its name. */
export function loadScenario(name: string, catalog: Catalog, { columns, commands = [] }: LoadOptions = {}): Loaded {
  return readFile(
    name === '-' ? standardInput() : bytesOf(name, catalog, commands),
    name === '-' ? 'standard input' : name,
    catalog,
    columns,
  );
}

function bytesOf(name: string, catalog: Catalog, commands: readonly string[]): Uint8Array {
  try {
    const stats = statSync(name, { throwIfNoEntry: false });
    const bundled = NAMES.find((known) => known === name.toLowerCase());
    if (bundled && !stats?.isFile()) return bundledBytes(bundled);
    if (stats?.isDirectory()) throw new InputError(`${name}: this is a folder. Name a scenario file inside it.`);
    if (!stats)
      throw new InputError(`${name}: there is no such file or bundled scenario. ${remedyFor(name, catalog, commands)}`);
    if (isPolicyFile(name))
      throw new InputError(`${name}: this is code, not a scenario. Did you mean "--policy ${name}"?`);
    const descriptor = openSync(name, 'r');
    const bytes = readBounded(descriptor);
    closeSync(descriptor);
    return bytes;
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${name}: cannot read it: ${describeFailure(error)}.`);
  }
}

/** A mistyped command, or a policy without its flag, also arrives here as the name of a scenario. */
function remedyFor(name: string, catalog: Catalog, commands: readonly string[]): string {
  const isPolicy =
    commands.length > 0 && (isPolicyFile(name.split(':')[0]) || catalog.find(name.split(':')[0]) !== undefined);
  const guess = isPolicy ? `--policy ${name}` : nearest(name, [...NAMES, ...commands]);
  return guess ? `Did you mean "${guess}"?` : 'Check the path, or see "schedtui list".';
}

function standardInput(): Uint8Array {
  if (fstatSync(0).isDirectory())
    throw new InputError('standard input: this is a folder. Name a scenario file inside it.');
  return readBounded(0);
}

/** Stops one byte past the limit, so that an endless source is refused like a large file. */
function readBounded(descriptor: number): Uint8Array {
  const bytes = readUpTo(descriptor, MAX_FILE_BYTES + 1);
  const goesOn = bytes.length > MAX_FILE_BYTES && mayBeRecording(bytes);
  return goesOn ? Buffer.concat([bytes, readUpTo(descriptor, MAX_MEASURED.bytes - MAX_FILE_BYTES)]) : bytes;
}

function readUpTo(descriptor: number, most: number): Uint8Array {
  const buffer = Buffer.allocUnsafe(most);
  let length = 0;
  while (length < buffer.length) {
    const count = whenReady(() => readSync(descriptor, buffer, length, buffer.length - length, null));
    if (count === 0) break;
    length += count;
  }
  return buffer.subarray(0, length);
}
