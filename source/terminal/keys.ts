import { emitKeypressEvents, type Interface, type Key as Keypress } from 'node:readline';

/** A typed character, or a name such as `space`, `left` or `ctrl-c`. */
export type Key = string;

/** What a terminal answers to a request for its status. */
const STATUS_REPLY = '\x1b[0n';

/** Esc is also the first byte of an arrow key, and over a slow link the rest may come this much later. */
const ESCAPE_TIMEOUT_MS = 250;

const NAMES: Record<string, Key> = { return: 'enter', enter: 'enter', delete: 'backspace' };

export function isCharacter(key: Key): boolean {
  return /^\P{Cc}$/u.test(key);
}

/** Reports every key in order, however the bytes were grouped or split on the way. Returns a way to stop. */
export function listenForKeys(input: NodeJS.ReadableStream, onKey: (key: Key) => void): () => void {
  emitKeypressEvents(input, { escapeCodeTimeout: ESCAPE_TIMEOUT_MS } as unknown as Interface);
  const listener = (_: unknown, keypress: Keypress): void => {
    for (const key of toKeys(keypress)) onKey(key);
  };
  input.on('keypress', listener);
  return () => input.off('keypress', listener);
}

function toKeys({ sequence = '', name, ctrl, shift }: Keypress): Key[] {
  // Esc followed quickly by another key looks like Alt with that key. We have no Alt keys, so it is two.
  if (sequence.length > 1 && sequence[0] === '\x1b' && !'[O'.includes(sequence[1])) {
    return ['escape', ...toKeys({ sequence: sequence.slice(1), name, ctrl, shift })];
  }
  if (sequence === STATUS_REPLY) return ['status'];
  if (sequence === '\x1b') return ['escape'];
  if (sequence !== ' ' && isCharacter(sequence)) return [sequence];
  if (!name || name === 'undefined') return [];
  if (ctrl && name.length === 1) return [`ctrl-${name}`];
  return [name === 'tab' && shift ? 'backtab' : (NAMES[name] ?? name)];
}
