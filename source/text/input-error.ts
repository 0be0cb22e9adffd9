import { distance } from 'fastest-levenshtein';
import { printable, quoted } from './printable.ts';
import { listInWords } from './words.ts';

/** Where in a scenario a mistake is: `['jobs', 2, 'tickets']`. */
export type ScenarioPath = readonly (string | number)[];

/** A mistake of the user's. It is shown as one message, with no stack trace, and the exit status is 2. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  static {
    // Node prints an error under its class's name, which the build would otherwise shorten.
    Object.defineProperty(InputError, 'name', { value: 'InputError' });
  }

  constructor(
    message: string,
    readonly path: ScenarioPath = [],
  ) {
    super(printable(message));
  }
}

/** A mistake on a line of a file. */
export class LineError extends InputError {
  constructor(
    message: string,
    readonly line: number,
    path?: ScenarioPath,
  ) {
    super(message, path);
  }
}

/**
 * Returns what `read` returns. If it throws an InputError, `prefix` goes in front of the message, as in
 * "job A: …", and `path` in front of the error's own path.
 */
export function withErrorPrefix<T>(prefix: string, read: () => T, path: ScenarioPath = []): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${prefix}: ${error.message}`, [...path, ...error.path]);
  }
}

/** The words of other textbooks and simulators, each with the word that schedtui has for it. */
const SYNONYMS = new Map([
  ['weight', 'tickets'],
  ['tickets', 'weight'],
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
  ['shares', 'cpu.shares'],
  ['cores', 'cpus'],
  ['processors', 'cpus'],
  ['threads', 'count'],
  ['interval', 'every'],
  ['tasks', 'jobs'],
  ['processes', 'jobs'],
  ['fifo', 'fcfs'],
  ['rr', 'round-robin'],
  ['sjn', 'sjf'],
  ['spn', 'sjf'],
  ['stcf', 'srtf'],
  ['psjf', 'srtf'],
]);

/** Only this much of a word is compared, since comparing takes longer the longer the word is. */
const MAX_COMPARED_LENGTH = 80;
/** A message lists all the known words if there are no more than this. */
const MAX_LISTED_WORDS = 16;

/** The known word that the user most likely meant: a synonym, else a near spelling, else one that starts alike. */
export function closestWord(word: string, known: readonly string[]): string | undefined {
  const typed = word.slice(0, MAX_COMPARED_LENGTH).toLowerCase();
  // A number that is spelt like another need not be near it in value.
  if (/^[-+\d.,\s]+$/.test(typed)) return undefined;
  const synonym = typed === 'weight' && known.includes('cpu.weight') ? 'cpu.weight' : SYNONYMS.get(typed);
  if (synonym && known.includes(synonym)) return synonym;
  let best: string | undefined;
  const maxEdits = Math.max(2, Math.floor(typed.length / 3));
  let fewestEdits = maxEdits + 1;
  for (const candidate of known) {
    const edits = distance(typed, candidate.toLowerCase());
    const hasLetterInCommon = edits < Math.max(typed.length, candidate.length);
    if (edits < fewestEdits && hasLetterInCommon) {
      best = candidate;
      fewestEdits = edits;
    }
  }
  if (best !== undefined || typed.length <= 2) return best;
  return known.find((candidate) => typed.startsWith(candidate) || candidate.startsWith(typed));
}

/**
 * A message such as `unknown key "tikets". Did you mean "tickets"? Use name, tickets, … or slice.`
 * Any `advice` takes the place of all but the first sentence.
 */
export function unknownWordMessage(kind: string, word: string, known: readonly string[], advice?: string): string {
  const problem = `unknown ${kind} ${quoted(word)}.`;
  if (advice) return `${problem} ${advice}`;
  const guess = closestWord(word, known);
  const opening = guess ? `${problem} Did you mean "${guess}"?` : problem;
  if (guess && known.length === 1) return opening;
  const choices =
    known.length <= MAX_LISTED_WORDS
      ? `Use ${listInWords(known, 'or')}.`
      : `Use one such as ${listInWords(known.slice(0, 3), 'or')}.`;
  return `${opening} ${choices}`;
}
