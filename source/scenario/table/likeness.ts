// A scenario with a mistake in it must get that mistake, and not be read as a table: its keys are known headings too.
import { isComment, SIGHT } from './split.ts';

const JSON_START = /^\s*(\{|\[\s*[[{])/;
const JOBS_KEY = /\bjobs["']? *: *([[{]|(#.*)?\n([ \t]*(#.*)?\n){0,50}(\s*-\s|[ \t]+\w+:))/i;

/** A key with its colon, or an entry of a list. */
export function isYamlLine(line: string): boolean {
  return /^[^\t,;|#]*:(\s|$)|^\s*-\s*[{[]/.test(line);
}

/** Whether a file has the shape of YAML or of JSON, however broken. */
export function isStructured(source: string): boolean {
  const lines = source.split('\n', SIGHT).filter((line) => line.trim() !== '' && !isComment(line));
  // A table's title may be a few lines such as "Course: OS".
  const isMostlyYaml =
    lines.length > 1 && lines.slice(-10).filter(isYamlLine).length > Math.min(10, lines.length) * 0.7;
  return JSON_START.test(source) || JOBS_KEY.test(source) || isMostlyYaml;
}
