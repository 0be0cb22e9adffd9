import { extname } from 'node:path';

const TEXT = ['json', 'yaml', 'csv', 'tsv', 'markdown', 'html', 'xml', 'tex', 'perfetto'];
/** Any other format is useless under one of these names. */
const STRICT =
  'svg png avif heic jpg jpeg gif webp bmp tif tiff pdf eps svgz xls xlsx ods doc docx odt ppt pptx gz zip'.split(' ');
const OTHER_SPELLINGS = new Map([
  ['yml', 'yaml'],
  ['md', 'markdown'],
  ['htm', 'html'],
  ['pftrace', 'perfetto'],
]);

/** The format that a file's name promises. Names such as `out`, `a.txt` and `run.2` promise none. */
export function formatOfName(path: string): string | undefined {
  const extension = extname(path).slice(1).toLowerCase();
  const format = OTHER_SPELLINGS.get(extension) ?? extension;
  return TEXT.includes(format) || STRICT.includes(format) ? format : undefined;
}

/** Whether a file of this format is read as text, so that someone may want another kind of text under its name. */
export function isTextFormat(format: string): boolean {
  return TEXT.includes(format);
}
