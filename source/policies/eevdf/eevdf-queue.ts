import { compare } from '../../engine/compare.ts';
import { type Entity, isJob } from '../../engine/entity.ts';
import { EntityRecord, type ParentLink } from '../common/linux.ts';
import { type DeadlineNode, DeadlineTree } from './deadline-tree.ts';

/** An entity's vruntime, and what else EEVDF keeps for the entity. */
export class EevdfRecord extends EntityRecord implements DeadlineNode<EevdfRecord> {
  /** The vruntime at which the entity will have used up its slice. */
  deadline = 0;
  /** The weight with which the entity counts in V. The engine changes `entity.weight` before the policy is told. */
  weight: number;
  /** The entity's lag, V - vruntime, when it last left the queue or was delayed: Linux's `vlag`. */
  savedLag = 0;
  forExplanation: EevdfEntryFacts | undefined = undefined;

  // The tree sets these.
  sequence = 0;
  parent: EevdfRecord | undefined = undefined;
  left: EevdfRecord | undefined = undefined;
  right: EevdfRecord | undefined = undefined;
  lowestVruntime = 0;
  shortestSlice = 0;
  longestSlice = 0;
  totalWeight = 0;
  weightedSum = 0;

  /** `slice` is the ms of CPU that the entity asks for at a time, which the EEVDF paper calls its request. */
  constructor(
    entity: Entity,
    public slice: number,
  ) {
    super(entity);
    this.weight = entity.weight;
  }
}

/** One queue's runnable and delayed entities, and their mean vruntime V: Linux's `struct cfs_rq`. */
export class EevdfQueue {
  /** Every entity in the queue but `current`, whose vruntime keeps changing. */
  readonly tree = new DeadlineTree<EevdfRecord>();
  current: EevdfRecord | undefined = undefined;
  /** The vruntime at which the protection of `current` ends: Linux's `vprot`. It is -Infinity if there is none. */
  protectedUntil = -Infinity;
  readonly forExplanation: EevdfTurnFacts = { turnEnd: undefined, protectionCutTo: undefined };
  private readonly records: EevdfRecord[] = [];
  private lastV = 0;

  constructor(
    /** The slice of a job that asks for none of its own. */
    private readonly defaultSlice: number,
    /** The ms between two timer ticks. */
    readonly tickMs: number,
    /** The root queue has no parent. */
    readonly parent?: ParentLink<EevdfQueue>,
  ) {}

  /** The entity must have entered the queue at some time. */
  recordOf(entity: Entity): EevdfRecord {
    return this.records[entity.index];
  }

  ensureRecord(entity: Entity): EevdfRecord {
    const ownSlice = isJob(entity) ? entity.slice : undefined;
    this.records[entity.index] ??= new EevdfRecord(entity, ownSlice ?? this.defaultSlice);
    return this.records[entity.index];
  }

  /** `avg_vruntime`: the mean of the vruntimes, by weight. While the queue is empty, V keeps its last value. */
  get V(): number {
    const { current, load } = this;
    if (load === 0) return this.lastV;
    return ((this.tree.root?.weightedSum ?? 0) + (current ? current.weight * current.vruntime : 0)) / load;
  }

  /** The total weight of the queue. Unlike the engine's `load`, it includes the delayed entities. */
  get load(): number {
    return (this.tree.root?.totalWeight ?? 0) + (this.current?.weight ?? 0);
  }

  /** Whether the queue holds any entity besides `current`. */
  get hasOthers(): boolean {
    return this.tree.root !== undefined;
  }

  /** `cfs_rq_min_slice` and `cfs_rq_max_slice`: of all the entities in the queue, `current` included. */
  get shortestSlice(): number {
    return Math.min(this.tree.root?.shortestSlice ?? Infinity, this.current?.slice ?? Infinity);
  }

  get longestSlice(): number {
    return Math.max(this.tree.root?.longestSlice ?? 0, this.current?.slice ?? 0);
  }

  /** `protect_slice`: whether `current` may run on although an earlier deadline waits (`RUN_TO_PARITY`). */
  get isCurrentProtected(): boolean {
    return this.current !== undefined && compare(this.current.vruntime, this.protectedUntil) < 0;
  }

  cancelProtection(): void {
    this.protectedUntil = -Infinity;
    this.forExplanation.protectionCutTo = undefined;
  }

  /** Several causes can end a turn at one instant, and the first is kept. */
  noteTurnEnd(entity: Entity, cause: TurnEnd['cause']): void {
    this.forExplanation.turnEnd ??= { entity, cause, protectionCutTo: this.forExplanation.protectionCutTo };
  }

  /** `entity_eligible`: an entity whose vruntime is past V has had more than its share, and so may not be picked. */
  isEligible(record: EevdfRecord): boolean {
    return compare(record.vruntime, this.maxEligibleVruntime) <= 0;
  }

  /** The eligible entity with the earliest deadline, leaving `current` aside. */
  earliestEligible(): EevdfRecord | undefined {
    return this.tree.earliest(this.maxEligibleVruntime);
  }

  /** Puts `current` back in the tree, and takes out another entity to run in its place, as yet unprotected. */
  switchTo(record: EevdfRecord): void {
    this.tree.remove(record);
    this.putCurrentBack();
    this.current = record;
    this.cancelProtection();
  }

  putCurrentBack(): void {
    if (this.current) this.tree.insert(this.current);
    this.current = undefined;
  }

  insert(record: EevdfRecord): void {
    this.tree.insert(record);
    this.updateGroupSlice();
  }

  /** The entity must not be `current`. */
  remove(record: EevdfRecord): void {
    this.lastV = this.V;
    this.tree.remove(record);
    this.updateGroupSlice();
  }

  /** A group asks for the shortest slice that any of its members does, and so on up the groups. */
  private updateGroupSlice(): void {
    if (!this.parent || this.load === 0) return;
    const { queue: parentQueue, group } = this.parent;
    const groupRecord = parentQueue.ensureRecord(group);
    if (this.shortestSlice === groupRecord.slice) return;
    groupRecord.slice = this.shortestSlice;
    if (!group.isQueued) return;
    if (groupRecord !== parentQueue.current) parentQueue.tree.refreshUpFrom(groupRecord);
    parentQueue.updateGroupSlice();
  }

  /** This is V, unless rounding has put V below the lowest vruntime. Some entity must always be eligible. */
  private get maxEligibleVruntime(): number {
    return Math.max(this.V, Math.min(this.tree.root?.lowestVruntime ?? Infinity, this.current?.vruntime ?? Infinity));
  }
}

// These facts are recorded only for the explanations. No decision depends on them.

interface ProtectionFacts {
  /** If the running entity's protection has been cut short, the slice that did so, in ms. */
  protectionCutTo: number | undefined;
}

/** How an entity stood just after it last entered the queue. */
interface EevdfEntryFacts {
  readonly vruntime: number;
  readonly deadline: number;
  readonly lag: number;
  /** The test of whether the entity preempts, if one was made. */
  preemption: PreemptionFacts | undefined;
}

export interface PreemptionFacts extends ProtectionFacts {
  /** The entity that was running, and the entity that the trial pick chose. A fork may have been given no trial. */
  readonly rival: Entity;
  readonly chosen: Entity | undefined;
  /** These two are of the newcomer. */
  readonly wasEligible: boolean;
  readonly hadShorterSlice: boolean;
  readonly rivalWasProtected: boolean;
}

interface EevdfTurnFacts extends ProtectionFacts {
  /** Set from the instant at which a turn ends until the next ms is charged. */
  turnEnd: TurnEnd | undefined;
}

export interface TurnEnd extends ProtectionFacts {
  readonly entity: Entity;
  readonly cause: 'deadline' | 'no protection' | 'preemption' | 'precise timer';
}
