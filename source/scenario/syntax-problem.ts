import { InputError } from '../text/input-error.ts';
import { quoted } from '../text/printable.ts';
import { MAX_DEPTH } from './limits.ts';

/** A mistake in the YAML itself, at an offset in the file. */
export class SyntaxProblem extends InputError {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

export const SLASH_COMMENT = 'there is a // or /* comment here or just above. Start comments with #.';

/** What to say of text that YAML took for a key. */
export function noValue(key: string): string {
  const remedy = key.includes(':')
    ? 'Put a space after the colon.'
    : 'Write key: value, and quote text that has a comma.';
  return `${quoted(key)} has no value. ${remedy}`;
}

/** How much of a line is looked at: a hostile file may be all one line. */
const SIGHT = 400;

/** The parser's complaint as the mistake that a person most likely made. */
export function diagnose(reason: string, source: string, offset: number): SyntaxProblem {
  const problem = (message: string, at = offset): SyntaxProblem => new SyntaxProblem(message, at);
  const start = source.lastIndexOf('\n', offset - 1) + 1;
  const [line] = source.slice(start, start + SIGHT).split('\n', 1);
  const before = source.slice(Math.max(0, offset - SIGHT), offset);

  if (/^ *\t/.test(line)) return problem('this line is indented with a tab. Indent with spaces.');
  if (source.trimStart().startsWith('```'))
    return problem('the file is wrapped in a Markdown code fence. Remove the ``` lines.');
  if (/^ *\/[/*]/m.test(source.slice(0, offset + 2).slice(-1000))) return problem(SLASH_COMMENT);
  if (reason.includes('maxDepth'))
    return problem(`this is nested more than ${MAX_DEPTH} levels deep. A scenario needs three.`);

  const [, unspaced] = /^[ -]*([a-z]+:[^\s:]+)\s*$/i.exec(line) ?? [];
  if (unspaced && reason.includes("expected ':'")) return problem(noValue(unspaced));
  const [, key, value] = /^[ -]*([a-z]+): +([^\s"'[{#][^#]*?:(?: .*)?)$/i.exec(line) ?? [];
  if (key && offset > start + line.indexOf(':'))
    return problem(`${key}: ${quoted(value)} has a colon in it. Put it in quotes, or give each key its own line.`);
  const unclosed = /^[ -]*(?:[a-z]+: +)?([{[]) *[^\s}\]][^\n}\]]*\s*$/im.exec(before);
  const isLast = unclosed && unclosed.index + unclosed[0].length === before.length;
  if (isLast && /deficient indentation|unexpected end/.test(reason)) {
    const [open, close] = unclosed[1] === '{' ? '{}' : '[]';
    return problem(`this ${open} is not closed. End the line with ${close}.`, offset - unclosed[0].length);
  }
  return problem(`this is not valid YAML: ${reason.slice(0, 120)}. Check the indentation, brackets and quotes here.`);
}
