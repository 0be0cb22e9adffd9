import { firstWhere } from '../../timeline/binary-search.ts';
import type { RecordedChange } from './recording.ts';

/** A stretch of time for which a job was runnable. `end` is Infinity if it still was when the run ended. */
export interface Spell {
  readonly start: number;
  end: number;
}

export function isEntrance({ kind }: { readonly kind: string }): boolean {
  return kind === 'arrive' || kind === 'wake';
}

/** Gives the last spell that a job had begun by a time. */
export function spellFinder(changes: readonly RecordedChange[]): (job: number, time: number) => Spell | undefined {
  const spells: Spell[][] = [];
  for (const change of changes.filter(({ kind }) => kind !== 'reweigh')) {
    spells[change.job] ??= [];
    const last = spells[change.job].at(-1);
    if (isEntrance(change)) spells[change.job].push({ start: change.at, end: Infinity });
    else if (last) last.end = Math.min(last.end, change.at);
  }
  return (job, time) => {
    const own = spells[job] ?? [];
    return own[firstWhere(own, ({ start }) => start > time) - 1];
  };
}
