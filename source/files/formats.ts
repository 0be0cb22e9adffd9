import { extname } from 'node:path';

const TEXT = ['json', 'yaml', 'csv', 'tsv', 'markdown', 'svg', 'html', 'xml', 'tex'];
const BINARY = 'png jpg jpeg gif webp bmp tif tiff pdf eps svgz xls xlsx ods doc docx odt ppt pptx gz zip'.split(' ');
const OTHER_SPELLINGS = new Map([
  ['yml', 'yaml'],
  ['md', 'markdown'],
  ['htm', 'html'],
]);

/** The format that a file's name promises. Names such as `out`, `a.txt` and `run.2` promise none. */
export function formatOfName(path: string): string | undefined {
  const extension = extname(path).slice(1).toLowerCase();
  const format = OTHER_SPELLINGS.get(extension) ?? extension;
  return TEXT.includes(format) || BINARY.includes(format) ? format : undefined;
}

export function isTextFormat(format: string): boolean {
  return TEXT.includes(format);
}
