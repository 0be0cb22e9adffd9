// Shortens the name of a job or a group so that it can still be told from the other names.
import { characters, displayWidth, truncate } from './width.ts';

/** All that follows the last separator in a text. */
const LAST_WORD = /[^-_.:/= ]*$/;
/** Names are compared with this many jobs and this many groups. A larger crowd is numbered, or is more of the same. */
const MAX_NAMES_COMPARED = 64;

type Named = readonly { readonly name: string }[];

/** The names from which a shortened name must differ. */
export function namesIn({ jobs, groups }: { readonly jobs: Named; readonly groups: Named }): string[] {
  return [...jobs.slice(0, MAX_NAMES_COMPARED), ...groups.slice(0, MAX_NAMES_COMPARED)].map(({ name }) => name);
}

/**
 * Keeps the part in which the name differs from the `others`, and as much of its beginning as then fits. In 10 columns,
 * "checkout-x2k4p" beside "checkout-q8w7z" is "chec…x2k4p". A number at the end is kept in any case: "worker12" in 6
 * columns is "wor…12".
 */
export function truncateName(name: string, columns: number, others: readonly string[] = []): string {
  if (displayWidth(name) <= columns) return name;
  const cut = truncate(name, columns);
  // A name is alike if it has all the whole words that `cut` has, or all its letters if `cut` is only part of a word.
  const kept = cut.slice(0, -1);
  const alike = others.filter((other) => other !== name && other.startsWith(kept.replace(LAST_WORD, '') || kept));
  const starts = alike.map((other) => startOfDifference(name, other, columns));
  const numberStart = name.search(/\d*$/);
  const start = Math.min(name.length - numberStart < columns ? numberStart : name.length, ...starts);
  if (start === name.length || start === 0) return cut;

  // The part that differs may itself be too long. It then gets over half the columns, and is shortened in the same way.
  const endOf = (text: string): string => text.slice(start);
  const endColumns = displayWidth(endOf(name)) < columns ? columns : Math.floor((2 * columns) / 3);
  const end = truncateName(endOf(name), endColumns, alike.map(endOf));
  const beginning = truncate(name.slice(0, start), columns - displayWidth(end) - 1, '');
  return `${beginning}…${end}`;
}

/** The index of the word in which two names first differ. In a word that is long, it is the index of the letter. */
function startOfDifference(name: string, other: string, columns: number): number {
  const otherCharacters = characters(other);
  const index = characters(name).findIndex((character, at) => character !== otherCharacters[at]);
  // The index is -1 for a name with which the other begins. Its last character then stands for the difference.
  const shared = characters(name).slice(0, index).join('');
  const wordStart = shared.search(LAST_WORD);
  return shared.length - wordStart <= columns / 3 ? wordStart : shared.length;
}
