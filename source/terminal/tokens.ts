// biome-ignore-all lint/suspicious/noControlCharactersInRegex: this is the grammar of control sequences

// Input is held as Latin-1, a byte to a character, because an X10 mouse report is not UTF-8.

export interface Token {
  readonly kind: 'character' | 'sequence' | 'ignored';
  readonly bytes: string;
}

/** The first that matches wins. */
const WHOLE: readonly (readonly [Token['kind'], RegExp])[] = [
  // An X10 mouse report.
  ['ignored', /^\x1b\[M[^\x1b]{3}/],
  // The Linux console's function keys, and rxvt's keys with Shift, which both break the rules of CSI.
  ['sequence', /^\x1b\[(\[[A-E]|\d+\$)/],
  // CSI. With no parameters, only the finals that terminals send: the others were typed after Esc and [.
  ['sequence', /^\x1b\[([0-?]+[ -/]*[@-~]|[A-LN-Za-d])/],
  // SS3.
  ['sequence', /^\x1bO[\d;]*[A-FHIMP-SXa-dj-y]/],
  // OSC, DCS, APC, PM and SOS.
  ['ignored', /^\x1b[\]P_^X][^\x00-\x1f]*(\x07|\x1b\\)/],
  ['character', /^([^\x1b\x80-\xff]|[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})/],
];

/** All that more bytes could still make whole. */
const UNFINISHED =
  /^(\x1b(\[(M[^\x1b]{0,2}|\[|[0-?]+[ -/]*)?|O[\d;]*|[\]P_^X][^\x00-\x1f]*\x1b?)?|[\xc2-\xf4][\x80-\xbf]{0,2})$/;

/** The start of a sequence or a character that nobody would type as keys. */
const FRAGMENT =
  /^(\x1b\[(M[^\x1b]{0,2}|[0-?]+[ -/]*)|\x1b(\]\d+;|P[\d>]*[$+!|]|_G|[\]P_^X][^\x00-\x1f]{32})[^\x00-\x1f]*|[\x80-\xff])/;

/** The token that input starts with, unless that depends on bytes to come. */
export function nextToken(input: string): Token | undefined {
  for (const [kind, pattern] of WHOLE) {
    const match = pattern.exec(input);
    if (match) return { kind, bytes: match[0] };
  }
  return input === '' || UNFINISHED.test(input) ? undefined : brokenToken(input);
}

/** The token that input starts with when it cannot be finished: a fragment to drop, or else the Esc key. */
export function brokenToken(input: string): Token {
  const fragment = FRAGMENT.exec(input);
  return fragment ? { kind: 'ignored', bytes: fragment[0] } : { kind: 'character', bytes: input[0] };
}

/** Whether unfinished input is more likely to be cut short than to be Esc and other keys. */
export function isLikelySequence(input: string): boolean {
  return /^\x1b[[O]/.test(input) || FRAGMENT.test(input);
}

export function fromUtf8(bytes: string): string {
  return Buffer.from(bytes, 'latin1').toString();
}
