import type { Cpu } from '../../engine/cpu.ts';
import type { Entity } from '../../engine/entity.ts';
import { pathOf } from '../../engine/groups/hierarchy.ts';
import type { EntityId } from '../../engine/ids.ts';
import { wholeEntity } from '../../timeline/outline.ts';
import type { PolicyChoice } from './policy-choice.ts';

/** The job or group that keys act on. It is held by its id, because a replay may make new entities. */
export class Selection {
  /** Whether a list that is too long for its panel shows the page that holds the selection, instead of its head. */
  scrollsList = false;

  constructor(
    private readonly policyChoice: PolicyChoice,
    public id: EntityId,
  ) {}

  /** The selected entity in the run in focus. If an undo has removed it, the first entity takes its place. */
  get entity(): Entity {
    const run = this.policyChoice.history.simulation;
    return wholeEntity(run, this.id) ?? wholeEntity(run, pathOf(run.jobs[0])[0].id);
  }

  /** The CPU that the selected entity is on. */
  get cpu(): Cpu {
    return this.policyChoice.history.simulation.cpuOf(this.entity);
  }

  /** Selects an entity, and shows the page of the list that holds it. */
  scrollTo(id: EntityId): void {
    this.id = id;
    this.scrollsList = true;
  }

  /** Selects an entity, and shows it together with the head of the list. */
  showAtHead(id: EntityId): void {
    this.id = id;
    this.scrollsList = false;
  }
}
