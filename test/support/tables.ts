import { CATALOG } from '../../source/catalog.ts';
import { readInputFile } from '../../source/input/read-file.ts';

/** Reads text or bytes as a file, with the text of `--columns` if it is given. */
export const table = (text, columns?: string, fileName = 't.csv') =>
  readInputFile(Buffer.from(text), fileName, CATALOG, { columns });
