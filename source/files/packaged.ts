import { existsSync, readFileSync } from 'node:fs';

/** Reads a file that ships with schedtui, by its path in the package. */
export function readPackaged(path: string): Buffer {
  // This code runs from dist/ once it is built, and from source/files/ in tests.
  const fromDist = new URL(`../${path}`, import.meta.url);
  return readFileSync(existsSync(fromDist) ? fromDist : new URL(`../../${path}`, import.meta.url));
}
