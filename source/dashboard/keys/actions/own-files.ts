// The user's own files: which of those in the current folder `o` lists, and how the dashboard reads one.
import { closeSync, existsSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import type { Catalog } from '../../../catalog.ts';
import { statIfExists } from '../../../files/destination.ts';
import { loadScenario } from '../../../input/load.ts';
import type { LoadedScenario } from '../../../input/read-file.ts';
import { InputError } from '../../../text/input-error.ts';

/** Larger files are not read just to describe them in the list. */
export const MAX_DESCRIBED_BYTES = 65_536;

export interface FolderFile {
  readonly name: string;
  readonly size: number;
  /** False for a file that seems to belong to another program, such as package.json. */
  readonly mayHaveJobs: boolean;
}

/** Only a plain file will do: reading the keyboard or a pipe would hang the dashboard. */
export function loadPlainFile(path: string, catalog: Catalog, columns?: string): LoadedScenario {
  if (path === '' || path === '-') throw new InputError('type the path of a file.');
  const stats = statIfExists(path);
  if (stats && !stats.isFile() && !stats.isDirectory()) throw new InputError(`${path} is not a plain file.`);
  return loadScenario(path, catalog, { columns });
}

/** Whether the file is a table that could be read if the user said what its columns are. */
export function isAboutColumns(error: unknown): error is InputError {
  return error instanceof InputError && error.path[0] === 'columns';
}

export function filesInWorkingFolder(catalog: Catalog): FolderFile[] {
  const isListed = (name: string): boolean => {
    // Most text and Markdown files are not tables, so they are listed only if they can be read as tables.
    if (/\.(txt|md)$/i.test(name)) return readsAsTable(name, catalog);
    // A broken symbolic link has a name, but does not exist.
    return /\.(ya?ml|json|[ct]sv)$/i.test(name) && existsSync(name);
  };
  try {
    return readdirSync('.')
      .filter(isListed)
      .map((name) => ({ name, size: statSync(name).size, mayHaveJobs: mayHaveJobs(name) }));
  } catch {
    // In a folder that cannot be listed, the bundled scenarios are still on offer.
    return [];
  }
}

function readsAsTable(name: string, catalog: Catalog): boolean {
  try {
    return statSync(name).size <= MAX_DESCRIBED_BYTES && loadPlainFile(name, catalog).isTable === true;
  } catch (error) {
    return isAboutColumns(error) && /\.txt$/i.test(name);
  }
}

/** Only JSON is in doubt. A scenario or a measurement has its jobs near its start, and a table is an array. */
function mayHaveJobs(name: string): boolean {
  if (!/\.json$/i.test(name)) return true;
  try {
    return statSync(name).isFile() && /^\s*\[|"jobs"/i.test(startOfFile(name));
  } catch {
    // The file stays on the list, so that choosing it says why it cannot be read.
    return false;
  }
}

function startOfFile(path: string): string {
  const bytes = Buffer.alloc(MAX_DESCRIBED_BYTES);
  const descriptor = openSync(path, 'r');
  try {
    return bytes.toString('utf8', 0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}
