import { existsSync, readFileSync } from 'node:fs';

/** Reads a file that ships with schedtui, by its path in the package. */
export function readPackaged(path: string): Buffer {
  // This file is one folder below the package once it is built, and two before.
  const built = new URL(`../${path}`, import.meta.url);
  return readFileSync(existsSync(built) ? built : new URL(`../../${path}`, import.meta.url));
}
