// biome-ignore-all lint/suspicious/noControlCharactersInRegex: this is the grammar of control sequences

// Splits a terminal's input into characters and escape sequences, by the grammar of ECMA-48.
// The input is held as Latin-1, a byte to a character, because an X10 mouse report is not UTF-8.

export interface Token {
  readonly kind: 'character' | 'sequence' | 'ignored';
  readonly bytes: string;
}

/** The patterns of complete tokens. The first pattern that matches wins. */
const COMPLETE: readonly (readonly [Token['kind'], RegExp])[] = [
  // An X10 mouse report.
  ['ignored', /^\x1b\[M[^\x1b]{3}/],
  // The Linux console's function keys, and rxvt's keys with Shift, which both break the rules of CSI.
  ['sequence', /^\x1b\[(\[[A-E]|\d+\$)/],
  // CSI. Without parameters, only the final bytes that terminals send count. Any other was typed after Esc and [.
  ['sequence', /^\x1b\[([0-?]+[ -/]*[@-~]|[A-LN-Za-d])/],
  // SS3, which the keypad and some function keys send.
  ['sequence', /^\x1bO[\d;]*[A-FHIMP-SXa-dj-y]/],
  // The sequences that carry a string: OSC, DCS, APC, PM and SOS.
  ['ignored', /^\x1b[\]P_^X][^\x00-\x1f]*(\x07|\x1b\\)/],
  // One character of UTF-8, other than Esc.
  ['character', /^([^\x1b\x80-\xff]|[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})/],
];

/** Matches input that more bytes could still make into a complete token. */
const UNFINISHED =
  /^(\x1b(\[(M[^\x1b]{0,2}|\[|[0-?]+[ -/]*)?|O[\d;]*|[\]P_^X][^\x00-\x1f]*\x1b?)?|[\xc2-\xf4][\x80-\xbf]{0,2})$/;

/** These match the start of a sequence or a character that nobody would type as keys. */
const FRAGMENTS = [
  // A mouse report, or a CSI sequence that has parameters.
  /^\x1b\[(M[^\x1b]{0,2}|[0-?]+[ -/]*)/,
  // A sequence that carries a string, if it starts as a terminal's replies do or is too long to have been typed.
  /^\x1b(\]\d+;|P[\d>]*[$+!|]|_G|[\]P_^X][^\x00-\x1f]{32})[^\x00-\x1f]*/,
  // A byte of an incomplete UTF-8 character.
  /^[\x80-\xff]/,
];

/** The token that the input starts with, or undefined if that depends on bytes still to come. */
export function nextToken(input: string): Token | undefined {
  for (const [kind, pattern] of COMPLETE) {
    const match = pattern.exec(input);
    if (match) return { kind, bytes: match[0] };
  }
  return input === '' || UNFINISHED.test(input) ? undefined : incompleteToken(input);
}

/** The first token of input that will never be completed: a fragment to drop, or else the Esc key. */
export function incompleteToken(input: string): Token {
  for (const pattern of FRAGMENTS) {
    const match = pattern.exec(input);
    if (match) return { kind: 'ignored', bytes: match[0] };
  }
  return { kind: 'character', bytes: input[0] };
}

/** Whether unfinished input is more likely the start of a sequence than Esc followed by other keys. */
export function isLikelySequence(input: string): boolean {
  return /^\x1b[[O]/.test(input) || FRAGMENTS.some((pattern) => pattern.test(input));
}

export function fromUtf8(bytes: string): string {
  return Buffer.from(bytes, 'latin1').toString();
}
