import { LineError } from '../text/input-error.ts';

/**
 * Any bytes at all can be decoded as Windows-1252. These sequences are unlikely in real text, and show that the bytes
 * were something else: damaged UTF-8, or another code page.
 */
const GARBLED = /[ÂÃ][^ -~\s]|â€|[^ -~\s]{4}|[^ -~\s][¤¦¨¬¯±´µ¶¸¼½¾÷]|[¤¦¨¬¯±´µ¶¸¼½¾÷][^ -~\s]/;

/** The first bytes of a zip archive, which is what .xlsx and .ods files are, and those of an .xls file. */
const WORKBOOK_SIGNATURES = [
  [0x50, 0x4b, 3, 4],
  [0xd0, 0xcf, 0x11, 0xe0],
];

/**
 * A file's text with \n for its line ends, however an editor saved it: as UTF-8, UTF-16 or Windows-1252. `kind` is what
 * the file should hold, and decides the advice in an error.
 */
export function decode(bytes: Uint8Array, kind: 'scenario' | 'policy' = 'scenario'): string {
  const isWorkbook = WORKBOOK_SIGNATURES.some((signature) => signature.every((byte, index) => bytes[index] === byte));
  if (kind === 'scenario' && isWorkbook)
    throw new LineError('this is a workbook or an archive, which is not read. Save the table as CSV.', 1);
  const text = decodeCharacters(bytes);
  if (text.includes('\0')) {
    const language = kind === 'policy' ? 'JavaScript' : 'YAML';
    throw new LineError(`this is not a text file. Save the ${kind} as ${language}, in UTF-8.`, 1);
  }
  return (
    text
      .replace(/\r\n?/g, '\n')
      // Text copied from a web page or a PDF is indented and spaced with no-break spaces.
      .replaceAll('\u00a0', ' ')
      // DOS ended a text file with Ctrl-Z.
      .replace(/\cZ$/, '')
  );
}

function decodeCharacters(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // UTF-16 starts with a byte-order mark or, failing that, with an ASCII character, one of whose two bytes is zero.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Without `stream`, Node 20 decodes Windows-1252 as Latin-1, and loses the euro sign and curly quotes.
    const text = new TextDecoder('windows-1252').decode(bytes, { stream: true });
    const garbled = GARBLED.exec(text);
    // A zero byte means a binary file, for which the caller has a better message.
    if (!garbled || text.includes('\0')) return text;
    const line = lineAtOffset(text, garbled.index);
    throw new LineError('the characters here are neither UTF-8 nor Windows-1252. Save the file as UTF-8.', line);
  }
}

/** The line, counted from 1, that holds the character at `offset` in a file's text. */
export function lineAtOffset(source: string, offset: number): number {
  let line = 1;
  for (let index = 0; index < offset; index++) if (source[index] === '\n') line++;
  return line;
}
