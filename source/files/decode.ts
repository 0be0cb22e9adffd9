import { LineProblem } from '../text/input-error.ts';

/** Any bytes decode as Windows-1252. These show that they were something else: damaged UTF-8, or another code page. */
const GARBLED = /[ÂÃ][^ -~\s]|â€|[^ -~\s]{4}|[^ -~\s][¤¦¨¬¯±´µ¶¸¼½¾÷]|[¤¦¨¬¯±´µ¶¸¼½¾÷][^ -~\s]/;

/** How .xlsx and .ods files start, and .xls files. */
const WORKBOOKS = [
  [0x50, 0x4b, 3, 4],
  [0xd0, 0xcf, 0x11, 0xe0],
];

/** A file's text, however an editor saved it: UTF-8, UTF-16 or Windows-1252, with any line ends. */
export function decode(bytes: Uint8Array, kind: 'scenario' | 'policy' = 'scenario'): string {
  if (kind === 'scenario' && WORKBOOKS.some((start) => start.every((byte, index) => bytes[index] === byte)))
    throw new LineProblem('this is a workbook or an archive, which is not read. Save the table as CSV.', 1);
  const text = decodeCharacters(bytes);
  if (text.includes('\0'))
    throw new LineProblem(
      `this is not a text file. Save the ${kind} as ${kind === 'policy' ? 'JavaScript' : 'YAML'}, in UTF-8.`,
      1,
    );
  return (
    text
      .replace(/\r\n?/g, '\n')
      // Text copied from a web page or a PDF is indented and spaced with no-break spaces.
      .replaceAll('\u00a0', ' ')
      // The end-of-file mark of DOS.
      .replace(/\cZ$/, '')
  );
}

function decodeCharacters(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Without a byte-order mark, UTF-16 shows in the zero byte of its first character.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Unless it is streaming, Node 20 decodes this as Latin-1 and loses the euro sign and curly quotes.
    const text = new TextDecoder('windows-1252').decode(bytes, { stream: true });
    const garbled = GARBLED.exec(text);
    if (!garbled || text.includes('\0')) return text;
    const line = text.slice(0, garbled.index).split('\n').length;
    throw new LineProblem('the characters here are neither UTF-8 nor Windows-1252. Save the file as UTF-8.', line);
  }
}
