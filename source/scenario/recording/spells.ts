import type { Change } from '../types.ts';

/** A stretch of time for which a job was runnable. `end` is Infinity if it still was when the run ended. */
export interface Spell {
  readonly start: number;
  end: number;
}

export function isEntrance({ kind }: { readonly kind: string }): boolean {
  return kind === 'arrive' || kind === 'wake';
}

/** Gives the last spell that a job had begun by a time. For each job, the times must not go back. */
export function spellFinder(changes: readonly Change[]): (job: number, time: number) => Spell | undefined {
  const spells: Spell[][] = [];
  for (const change of changes.filter(({ kind }) => kind !== 'reweigh')) {
    spells[change.job] ??= [];
    const last = spells[change.job].at(-1);
    if (isEntrance(change)) spells[change.job].push({ start: change.at, end: Infinity });
    else if (last) last.end = Math.min(last.end, change.at);
  }
  const begun: number[] = [];
  return (job, time) => {
    const own = spells[job] ?? [];
    begun[job] ??= 0;
    while (begun[job] < own.length && own[begun[job]].start <= time) begun[job]++;
    return own[begun[job] - 1];
  };
}
