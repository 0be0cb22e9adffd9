// What a file name's extension promises about the file's contents.
import { extname } from 'node:path';

const TEXT_FORMATS = ['json', 'yaml', 'csv', 'tsv', 'markdown', 'html', 'xml', 'tex', 'perfetto'];
/** Images, documents and archives. The programs that open them cannot use anything else under such a name. */
const NON_TEXT_FORMATS =
  'svg png avif heic jpg jpeg gif webp bmp tif tiff pdf eps svgz xls xlsx ods doc docx odt ppt pptx gz zip'.split(' ');
/** The extensions that differ from the name of their format. */
const FORMAT_BY_EXTENSION = new Map([
  ['yml', 'yaml'],
  ['md', 'markdown'],
  ['htm', 'html'],
  ['pftrace', 'perfetto'],
]);

/** The format that a file's name promises. Names such as `out`, `a.txt` and `run.2` promise none. */
export function formatOfName(path: string): string | undefined {
  const extension = extname(path).slice(1).toLowerCase();
  const format = FORMAT_BY_EXTENSION.get(extension) ?? extension;
  return TEXT_FORMATS.includes(format) || NON_TEXT_FORMATS.includes(format) ? format : undefined;
}

/** Whether files of this format are read as text. If so, a user may well want other text under such a name. */
export function isTextFormat(format: string): boolean {
  return TEXT_FORMATS.includes(format);
}
