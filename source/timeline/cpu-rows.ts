// Which CPUs share a row, when a timeline or a table has too few rows for a machine. The idle CPUs are folded first,
// then those that are alike, and then whatever is still left over.
import type { TrackJob } from './track.ts';

/** On a machine of more CPUs than this, the idle ones share a row even if there is room for them all. */
export const FEW_CPUS = 4;
/** Of the widest label, "100-255". */
const MAX_LABEL_WIDTH = 7;

export interface CpuRow {
  /** The numbers of its CPUs, in order. */
  readonly cpus: readonly number[];
  /** "2" or "4-63". For CPUs that are too scattered to list, it is their count: "+12". */
  readonly label: string;
  readonly isIdle: boolean;
  /** Whether its CPUs are not alike, and share the row only for want of room. */
  readonly isMixed: boolean;
}

/** CPUs are alike if they have the same kinds of job. Jobs are of one kind if they differ only in their numbers. */
export function kindOfJobs(jobs: readonly Pick<TrackJob, 'name' | 'parent'>[]): string | undefined {
  const kinds = jobs.map(({ name, parent }) => `${parent?.id} ${name.replace(/\d+$/, '')}`);
  return kinds.length > 0 ? kinds.sort().join('\n') : undefined;
}

/**
 * `kinds` has a text for each CPU, which is equal for alike CPUs and undefined for idle ones. The CPU `keep` has a row to
 * itself if there are two rows or more.
 */
export function foldCpus(kinds: readonly (string | undefined)[], maxRows: number, keep?: number): CpuRow[] {
  const byKind = new Map<string | undefined, number[]>();
  for (const [cpu, kind] of kinds.entries()) if (cpu !== keep) byKind.set(kind, [...(byKind.get(kind) ?? []), cpu]);

  // First everything is folded that can be, and the last sets are joined until the rest fit.
  const kept = keep === undefined ? [] : [[keep]];
  const idle = byKind.has(undefined) ? [byKind.get(undefined) ?? []] : [];
  byKind.delete(undefined);
  let sets = [...kept, ...byKind.values(), ...idle];
  while (sets.length > Math.max(1, maxRows)) {
    const lastBusy = sets.length - 1 - idle.length;
    const last = lastBusy > kept.length ? lastBusy : sets.length - 1;
    sets = sets.toSpliced(
      last - 1,
      2,
      [...sets[last - 1], ...sets[last]].sort((a, b) => a - b),
    );
  }

  // Then CPUs get rows of their own again, from the lowest number up, for as long as there is room.
  for (const [cpu, kind] of kinds.entries()) {
    const index = sets.findIndex((cpus) => cpus.length > 1 && cpus[0] === cpu);
    if (index < 0 || (kind === undefined && kinds.length > FEW_CPUS)) continue;
    if (sets.length < maxRows) sets = sets.toSpliced(index, 1, [cpu], sets[index].slice(1));
  }

  return sets
    .sort((a, b) => a[0] - b[0])
    .map((cpus) => ({
      cpus,
      label: labelOfCpus(cpus),
      isIdle: cpus.every((cpu) => kinds[cpu] === undefined),
      isMixed: cpus.some((cpu) => kinds[cpu] !== kinds[cpus[0]]),
    }));
}

/** "0-3,8", as `taskset` and `cpuset.cpus` write a list of CPUs. The numbers must be in order. */
export function listCpus(cpus: readonly number[]): string {
  const firsts = cpus.filter((cpu, index) => cpus[index - 1] !== cpu - 1);
  const lasts = cpus.filter((cpu, index) => cpus[index + 1] !== cpu + 1);
  return firsts.map((first, index) => (first === lasts[index] ? first : `${first}-${lasts[index]}`)).join(',');
}

function labelOfCpus(cpus: readonly number[]): string {
  const list = listCpus(cpus);
  return list.length <= MAX_LABEL_WIDTH ? list : `+${cpus.length}`;
}

/** How many rows the CPUs take if only the idle ones are folded, at the most. It does not change as the jobs move. */
export function rowsForCpus({
  cpus,
  jobs,
}: {
  readonly cpus: readonly unknown[];
  readonly jobs: readonly unknown[];
}): number {
  return cpus.length > FEW_CPUS ? Math.min(cpus.length, jobs.length + 1) : cpus.length;
}
