// Names the keys that a terminal sends. A key that is not a character comes as an escape sequence, which starts with
// `Esc [` (called CSI) or `Esc O` (called SS3).

/** A typed character, or a name such as `space`, `left`, `pagedown`, `f5` or `ctrl-c`. */
export type Key = string;

type KeyTable = Readonly<Partial<Record<string, Key>>>;

const NAMED_CHARACTERS: KeyTable = {
  ' ': 'space',
  '\t': 'tab',
  '\r': 'enter',
  '\n': 'enter',
  '\b': 'backspace',
  '\x7f': 'backspace',
  '\x1b': 'escape',
};

/** The keys by the final byte of a CSI or SS3 sequence. The small letters are rxvt's arrows with Shift or Ctrl. */
// biome-ignore format: a table
const BY_FINAL_BYTE: KeyTable = {
  A: 'up', B: 'down', C: 'right', D: 'left', H: 'home', F: 'end', Z: 'backtab',
  a: 'up', b: 'down', c: 'right', d: 'left',
  P: 'f1', Q: 'f2', R: 'f3', S: 'f4',
};

/** The keypad's keys in application mode, by the final byte of an SS3 sequence. */
// biome-ignore format: a table
const KEYPAD: KeyTable = {
  p: '0', q: '1', r: '2', s: '3', t: '4', u: '5', v: '6', w: '7', x: '8', y: '9',
  j: '*', k: '+', l: ',', m: '-', n: '.', o: '/', X: '=', M: 'enter', I: 'tab',
};

/** The keys by the number in a sequence such as `CSI 5 ~`. Our text fields have no cursor, so Delete is Backspace. */
// biome-ignore format: a table
const BY_NUMBER: KeyTable = {
  1: 'home', 2: 'insert', 3: 'backspace', 4: 'end', 5: 'pageup', 6: 'pagedown', 7: 'home', 8: 'end',
  11: 'f1', 12: 'f2', 13: 'f3', 14: 'f4', 15: 'f5', 17: 'f6', 18: 'f7', 19: 'f8', 20: 'f9', 21: 'f10',
  23: 'f11', 24: 'f12',
};

export function isCharacter(key: Key): boolean {
  return /^\P{Cc}$/u.test(key);
}

export function keyOfCharacter(character: string): Key | undefined {
  const code = character.charCodeAt(0);
  if (character in NAMED_CHARACTERS) return NAMED_CHARACTERS[character];
  // Ctrl-A to Ctrl-Z send the bytes 1 to 26, and `a` is 97.
  if (code >= 1 && code <= 26) return `ctrl-${String.fromCharCode(code + 96)}`;
  return /\p{Cc}/u.test(character) ? undefined : character;
}

/** The key, if any, that a CSI or SS3 sequence stands for, given what follows its Esc. Modifiers are ignored. */
export function keyOfSequence(body: string): Key | undefined {
  const final = body.slice(-1);
  if (body[0] === 'O') return KEYPAD[final] ?? BY_FINAL_BYTE[final];
  // The Linux console sends its first five function keys as `Esc [ [ A` to `Esc [ [ E`.
  if (body[1] === '[') return `f${'ABCDE'.indexOf(final) + 1}`;
  if (/^\[\d+(;\d+)?[~$^@]$/.test(body)) return BY_NUMBER[Number.parseInt(body.slice(1), 10)];
  return /^\[([A-DFHZa-d]|1;\d+[A-DFHPQSZ])$/.test(body) ? BY_FINAL_BYTE[final] : undefined;
}
