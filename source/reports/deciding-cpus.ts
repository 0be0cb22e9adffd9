import type { Cpu } from '../engine/cpu.ts';
import type { Simulation } from '../engine/simulation.ts';

/** The CPUs on which a turn begins or something changes at this instant. If there are none, it is CPU 0. */
export function decidingCpus({ cpus, changes }: Simulation): Cpu[] {
  const changed = new Set(changes.map(({ cpu }) => cpu));
  const deciding = cpus.filter(({ id, running, root }) => changed.has(id) || (running && root.turn === 0));
  return deciding.length > 0 ? deciding : [cpus[0]];
}
