/** A typed character, or a name such as `space`, `left`, `pagedown`, `f5` or `ctrl-c`. */
export type Key = string;

type Names = Readonly<Partial<Record<string, Key>>>;

const CHARACTERS: Names = {
  ' ': 'space',
  '\t': 'tab',
  '\r': 'enter',
  '\n': 'enter',
  '\b': 'backspace',
  '\x7f': 'backspace',
  '\x1b': 'escape',
};

/** By the final byte of CSI or SS3. The small letters are rxvt's arrows with Shift or Ctrl. */
// biome-ignore format: a table
const FINALS: Names = {
  A: 'up', B: 'down', C: 'right', D: 'left', H: 'home', F: 'end', Z: 'backtab',
  a: 'up', b: 'down', c: 'right', d: 'left',
  P: 'f1', Q: 'f2', R: 'f3', S: 'f4',
};

/** By the final byte of SS3, in application mode. */
// biome-ignore format: a table
const KEYPAD: Names = {
  p: '0', q: '1', r: '2', s: '3', t: '4', u: '5', v: '6', w: '7', x: '8', y: '9',
  j: '*', k: '+', l: ',', m: '-', n: '.', o: '/', X: '=', M: 'enter', I: 'tab',
};

/** By the number in `CSI 5 ~`. A field has no cursor, so Delete is Backspace. */
// biome-ignore format: a table
const NUMBERED: Names = {
  1: 'home', 2: 'insert', 3: 'backspace', 4: 'end', 5: 'pageup', 6: 'pagedown', 7: 'home', 8: 'end',
  11: 'f1', 12: 'f2', 13: 'f3', 14: 'f4', 15: 'f5', 17: 'f6', 18: 'f7', 19: 'f8', 20: 'f9', 21: 'f10',
  23: 'f11', 24: 'f12',
};

export function keyOfCharacter(character: string): Key | undefined {
  const code = character.charCodeAt(0);
  if (character in CHARACTERS) return CHARACTERS[character];
  if (code >= 1 && code <= 26) return `ctrl-${String.fromCharCode(code + 96)}`;
  return /\p{Cc}/u.test(character) ? undefined : character;
}

/** The key, if any, that a CSI or SS3 sequence stands for, given what follows its Esc. Modifiers are ignored. */
export function keyOfSequence(body: string): Key | undefined {
  const final = body.slice(-1);
  if (body[0] === 'O') return KEYPAD[final] ?? FINALS[final];
  // The Linux console's first five function keys.
  if (body[1] === '[') return `f${'ABCDE'.indexOf(final) + 1}`;
  if (/^\[\d+(;\d+)?[~$^@]$/.test(body)) return NUMBERED[Number.parseInt(body.slice(1), 10)];
  return /^\[([A-DFHZa-d]|1;\d+[A-DFHPQSZ])$/.test(body) ? FINALS[final] : undefined;
}
