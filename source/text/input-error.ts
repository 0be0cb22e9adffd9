import { distance } from 'fastest-levenshtein';
import { printable, quoted } from './printable.ts';
import { series } from './words.ts';

/** Where in a scenario a mistake is: `['jobs', 2, 'tickets']`. */
export type Path = readonly (string | number)[];

/** A mistake of the user's. It is shown as one message, with no stack trace, and the exit status is 2. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  static {
    // Node prints an error under its class's name, which the build shortens.
    Object.defineProperty(InputError, 'name', { value: 'InputError' });
  }

  constructor(
    message: string,
    readonly path: Path = [],
  ) {
    super(printable(message));
  }
}

/** A mistake on a line of a file. */
export class LineProblem extends InputError {
  constructor(
    message: string,
    readonly line: number,
    path?: Path,
  ) {
    super(message, path);
  }
}

/** Runs `read`, putting `place` in front of any mistake that it finds. */
export function within<T>(place: string, read: () => T, path: Path = []): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`, [...path, ...error.path]) : error;
  }
}

/** What other textbooks and simulators call our keys. */
const SYNONYMS = new Map([
  ['weight', 'tickets'],
  ['priority', 'nice'],
  ['length', 'work'],
  ['burst', 'work'],
  ['start', 'arrive'],
  ['time', 'at'],
  ['action', 'do'],
  ['scheduler', 'policy'],
  ['parent', 'group'],
  ['cgroup', 'group'],
  ['cgroups', 'groups'],
  ['tasks', 'jobs'],
  ['processes', 'jobs'],
]);

export function nearest(word: string, known: readonly string[]): string | undefined {
  const typed = word.slice(0, 80).toLowerCase();
  // A number that is spelt like another need not be near it.
  if (/^[-+\d.,\s]+$/.test(typed)) return undefined;
  const synonym = typed === 'weight' && known.includes('cpu.weight') ? 'cpu.weight' : SYNONYMS.get(typed);
  if (synonym && known.includes(synonym)) return synonym;
  let best: string | undefined;
  let fewest = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const candidate of known) {
    const edits = distance(typed, candidate.toLowerCase());
    if (edits < fewest && edits < Math.max(typed.length, candidate.length)) [best, fewest] = [candidate, edits];
  }
  return (
    best ?? known.find((candidate) => typed.length > 2 && (typed.startsWith(candidate) || candidate.startsWith(typed)))
  );
}

/** `unknown key "tikets". Did you mean "tickets"? Use name, tickets, … or slice.` */
export function unknown(kind: string, word: string, known: readonly string[]): string {
  const guess = nearest(word, known);
  if (guess && known.length === 1) return `unknown ${kind} ${quoted(word)}. Did you mean "${guess}"?`;
  const choices =
    known.length <= 12 ? `Use ${series(known, 'or')}.` : `Use one such as ${series(known.slice(0, 3), 'or')}.`;
  return `unknown ${kind} ${quoted(word)}. ${guess ? `Did you mean "${guess}"? ` : ''}${choices}`;
}
