import type { GroupEntity } from '../../engine/entity.ts';
import type { Simulation } from '../../engine/simulation.ts';

/** Which groups are folded to one row. One that would crowd out its rivals starts so. */
export class Folds {
  private readonly chosen = new Map<string, boolean>();
  /** The members that each such group was opened with, so that adding one does not snap it shut. */
  private readonly sizes: ReadonlyMap<string, number>;

  constructor({ cpu }: Simulation) {
    const rivals = cpu.groupEntities.filter((group) => cpu.queueOf(group).entities.length > 1);
    this.sizes = new Map(rivals.map((group) => [group.name, cpu.queueOwnedBy(group).entities.length]));
  }

  has({ name }: GroupEntity, screenRows: number): boolean {
    return this.chosen.get(name) ?? (this.sizes.get(name) ?? 0) > screenRows / 4;
  }

  set({ name }: GroupEntity, isFolded: boolean): void {
    this.chosen.set(name, isFolded);
  }
}
