import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { describeFailure, whenReady } from '../files/failures.ts';
import type { Catalog } from '../policies/catalog.ts';
import { isPolicyFile } from '../policies/policy.ts';
import { InputError, nearest } from '../text/input-error.ts';
import { BUNDLED, loadBundled } from './bundled.ts';
import { MAX_FILE_BYTES } from './limits.ts';
import { readScenario } from './read.ts';
import type { Scenario } from './types.ts';

/** Loads a file, a bundled scenario, or with `-` standard input. A file wins over a bundled scenario of its name. */
export function loadScenario(name: string, catalog: Catalog, commands: readonly string[] = []): Scenario {
  if (name === '-') return loadStandardInput(catalog);
  let bytes: Uint8Array;
  try {
    const stats = statSync(name, { throwIfNoEntry: false });
    const bundled = BUNDLED.find((known) => known === name.toLowerCase());
    if (bundled && !stats?.isFile()) return loadBundled(bundled, catalog);
    if (stats?.isDirectory()) throw new InputError(`${name}: this is a folder. Name a scenario file inside it.`);
    if (!stats)
      throw new InputError(`${name}: there is no such file or bundled scenario. ${remedyFor(name, catalog, commands)}`);
    if (isPolicyFile(name))
      throw new InputError(`${name}: this is code, not a scenario. Did you mean "--policy ${name}"?`);
    const descriptor = openSync(name, 'r');
    bytes = readBounded(descriptor);
    closeSync(descriptor);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${name}: cannot read it: ${describeFailure(error)}.`);
  }
  return readScenario(bytes, name, catalog);
}

/** A mistyped command, or a policy without its flag, also arrives here as the name of a scenario. */
function remedyFor(name: string, catalog: Catalog, commands: readonly string[]): string {
  const isPolicy =
    commands.length > 0 && (isPolicyFile(name.split(':')[0]) || catalog.find(name.split(':')[0]) !== undefined);
  const guess = isPolicy ? `--policy ${name}` : nearest(name, [...BUNDLED, ...commands]);
  return guess ? `Did you mean "${guess}"?` : 'Check the path, or see "schedtui list".';
}

function loadStandardInput(catalog: Catalog): Scenario {
  if (fstatSync(0).isDirectory())
    throw new InputError('standard input: this is a folder. Name a scenario file inside it.');
  return readScenario(readBounded(0), 'standard input', catalog);
}

/** Stops one byte past the limit, so that an endless source is refused like a large file. */
function readBounded(descriptor: number): Uint8Array {
  const buffer = Buffer.allocUnsafe(MAX_FILE_BYTES + 1);
  let length = 0;
  while (length < buffer.length) {
    const count = whenReady(() => readSync(descriptor, buffer, length, buffer.length - length, null));
    if (count === 0) break;
    length += count;
  }
  return buffer.subarray(0, length);
}
