// Mistakes in the syntax of a YAML file. The parser's own messages assume a reader who knows YAML's grammar, so the
// commonest mistakes are recognised here and described in plain words.
import { InputError } from '../text/input-error.ts';
import { quoted } from '../text/printable.ts';
import { MAX_NESTING } from './limits.ts';

/** A mistake in the YAML itself. `offset` counts characters from the start of the file. */
export class YamlError extends InputError {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

export const SLASH_COMMENT_MESSAGE = 'there is a // or /* comment here or just above. Start comments with #.';

/** How many characters around a mistake are examined. A file may be all one line. */
const CONTEXT_LENGTH = 400;
/** A line such as `work:5`. */
const NO_SPACE_AFTER_COLON = /^[ -]*([a-z]+:[^\s:]+)\s*$/i;
/** A line such as `title: Lab 3: stride`. The groups are the key and the value. */
const COLON_IN_VALUE = /^[ -]*([a-z]+): +([^\s"'[{#][^#]*?:(?: .*)?)$/i;
/** A line such as `- { name: A`. The group is the bracket. */
const UNCLOSED_BRACKET = /^[ -]*(?:[a-z]+: +)?([{[]) *[^\s}\]][^\n}\]]*\s*$/im;

/** What to say of text that YAML took for a key without a value. */
export function noValueMessage(key: string): string {
  const remedy = key.includes(':')
    ? 'Put a space after the colon.'
    : 'Write key: value, and quote text that has a comma.';
  return `${quoted(key)} has no value. ${remedy}`;
}

/** Turns the parser's `reason` for stopping at `offset` into the mistake that a person most likely made. */
export function diagnoseYaml(reason: string, source: string, offset: number): YamlError {
  const errorHere = (message: string): YamlError => new YamlError(message, offset);
  const lineStart = source.lastIndexOf('\n', offset - 1) + 1;
  const [line] = source.slice(lineStart, lineStart + CONTEXT_LENGTH).split('\n', 1);

  if (/^ *\t/.test(line)) return errorHere('this line is indented with a tab. Indent with spaces.');
  if (source.trimStart().startsWith('```'))
    return errorHere('the file is wrapped in a Markdown code fence. Remove the ``` lines.');
  // The parser may stop at the comment's two characters, or only some lines after them.
  if (/^ *\/[/*]/m.test(source.slice(0, offset + 2).slice(-1000))) return errorHere(SLASH_COMMENT_MESSAGE);
  if (reason.includes('maxDepth'))
    return errorHere(`this is nested more than ${MAX_NESTING} levels deep. A scenario needs three.`);

  const [, unspacedPair] = NO_SPACE_AFTER_COLON.exec(line) ?? [];
  if (unspacedPair && reason.includes("expected ':'")) return errorHere(noValueMessage(unspacedPair));

  const [, key, value] = COLON_IN_VALUE.exec(line) ?? [];
  if (key && offset > lineStart + line.indexOf(':'))
    return errorHere(`${key}: ${quoted(value)} has a colon in it. Put it in quotes, or give each key its own line.`);

  // The parser misses a closing bracket only at the next line, so the mistake is in the text just before the offset.
  const before = source.slice(Math.max(0, offset - CONTEXT_LENGTH), offset);
  const unclosed = UNCLOSED_BRACKET.exec(before);
  const endsAtOffset = unclosed !== null && unclosed.index + unclosed[0].length === before.length;
  if (endsAtOffset && /deficient indentation|unexpected end/.test(reason)) {
    const [unclosedText, open] = unclosed;
    const close = open === '{' ? '}' : ']';
    return new YamlError(`this ${open} is not closed. End the line with ${close}.`, offset - unclosedText.length);
  }
  return errorHere(`this is not valid YAML: ${reason.slice(0, 120)}. Check the indentation, brackets and quotes here.`);
}
