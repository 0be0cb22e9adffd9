// Words the `--columns` flags that a message offers. A user will paste such a flag, so the rows are first read with it.
import { LineError } from '../../text/input-error.ts';
import { listInWords } from '../../text/words.ts';
import { MAX_CPUS } from '../limits.ts';
import type { InputTable } from './input-table.ts';
import type { ColumnKeys } from './known-headings.ts';
import { readRows } from './read-rows.ts';

export interface Offer {
  /** The flags with which the rows can be read, each in quotes. */
  readonly flags: readonly string[];
  /** For each choice that was tried and failed, its line and its mistake, as in `line 3 has a mistake: …`. */
  readonly mistakes: ReadonlyMap<ColumnKeys, string>;
}

/** Tries the choices in their order, until `maxFlags` of them have worked. */
export function offerColumns(table: InputTable, choices: readonly ColumnKeys[], maxFlags = Infinity): Offer {
  const flags = new Set<string>();
  const mistakes = new Map<ColumnKeys, string>();
  for (const keys of choices) {
    if (flags.size === maxFlags) break;
    try {
      // An affinity that names too high a CPU is no fault of the choice of columns.
      readRows(table, keys, MAX_CPUS);
      flags.add(`"--columns ${keys.map((key) => key ?? '-').join()}"`);
    } catch (error) {
      if (!(error instanceof LineError)) throw error;
      mistakes.set(keys, `line ${error.line} has a mistake: ${error.message}`);
    }
  }
  return { flags: [...flags], mistakes };
}

/** `remedy` words the choices that work. If none does, the user is told what to mend first, by the last choice. */
export function remedyOrMistake({ flags, mistakes }: Offer, remedy: (flagsInWords: string) => string): string {
  return flags.length > 0 ? remedy(listInWords(flags, 'or')) : `Also, ${[...mistakes.values()].at(-1)}`;
}
