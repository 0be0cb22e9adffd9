import { compare } from '../../engine/compare.ts';
import { type Entity, isJob } from '../../engine/entity.ts';
import { Counter } from '../common/counter.ts';
import { DeadlineTree, type TreeNode } from './deadline-tree.ts';

export type PreemptionVerdict = 'preempts' | 'shorter slice' | 'not eligible' | 'protected' | 'later deadline';

/** How a job last came in. */
export interface EevdfPlacement {
  readonly vruntime: number;
  readonly deadline: number;
  readonly lag: number;
}

/** What became of a newcomer's claim on the CPU, and whom a pick would have chosen then. */
export interface EevdfContest {
  readonly rival: Entity;
  readonly verdict: PreemptionVerdict;
  readonly chosen: Entity | undefined;
}

/** A job's vruntime (`value`), and what else EEVDF keeps for it. */
export class EevdfEntity extends Counter implements TreeNode<EevdfEntity> {
  deadline = 0;
  weight: number;
  /** V - v when it last left the queue. */
  savedLag = 0;
  placement: EevdfPlacement | undefined = undefined;
  contest: EevdfContest | undefined = undefined;

  // Kept by the tree.
  rank = 0;
  parent: EevdfEntity | undefined = undefined;
  left: EevdfEntity | undefined = undefined;
  right: EevdfEntity | undefined = undefined;
  lowestValue = 0;
  shortestRequest = 0;
  totalWeight = 0;
  weightedSum = 0;

  /** `request` is the slice that it asks for, in ms. */
  constructor(
    readonly job: Entity,
    public request: number,
  ) {
    super();
    this.weight = job.weight;
  }
}

/** The runnable and the delayed jobs, and their weighted mean vruntime, V. */
export class EevdfQueue {
  readonly entities: EevdfEntity[] = [];
  /** All but the running job. */
  readonly tree = new DeadlineTree<EevdfEntity>();
  current: EevdfEntity | undefined = undefined;
  private lastV = 0;

  /** `slice` is the request of a job with none of its own. A group's queue knows its group, and the queue that it is in. */
  constructor(
    private readonly slice: number,
    private readonly above?: { readonly group: Entity; readonly queue: EevdfQueue },
  ) {}

  of(job: Entity): EevdfEntity {
    this.entities[job.index] ??= new EevdfEntity(job, (isJob(job) ? job.slice : undefined) ?? this.slice);
    return this.entities[job.index];
  }

  get V(): number {
    const { current, load } = this;
    if (load === 0) return this.lastV;
    return ((this.tree.root?.weightedSum ?? 0) + (current ? current.weight * current.value : 0)) / load;
  }

  get load(): number {
    return (this.tree.root?.totalWeight ?? 0) + (this.current?.weight ?? 0);
  }

  isEligible(entity: EevdfEntity): boolean {
    return compare(entity.value, this.eligibleUpTo) <= 0;
  }

  /** The earliest deadline among the eligible jobs that are not running. */
  earliest(): EevdfEntity | undefined {
    return this.tree.earliest(this.eligibleUpTo);
  }

  /** Makes a waiting job the running one, or with undefined only puts the running one back. */
  switchTo(entity: EevdfEntity | undefined): void {
    if (entity) this.tree.remove(entity);
    if (this.current) this.tree.insert(this.current);
    this.current = entity;
  }

  insert(entity: EevdfEntity): void {
    this.tree.insert(entity);
    this.passRequestUp();
  }

  remove(entity: EevdfEntity): void {
    this.lastV = this.V;
    this.tree.remove(entity);
    this.passRequestUp();
  }

  notePlacement(entity: EevdfEntity): void {
    const { value: vruntime, deadline } = entity;
    entity.placement = { vruntime, deadline, lag: this.V - vruntime };
    entity.contest = undefined;
  }

  /** A group asks for the shortest slice that any of its members does. */
  private passRequestUp(): void {
    if (!this.above || this.load === 0) return;
    const { queue, group } = this.above;
    const entity = queue.of(group);
    const request = Math.min(this.tree.root?.shortestRequest ?? Infinity, this.current?.request ?? Infinity);
    if (request === entity.request) return;
    entity.request = request;
    if (!group.isQueued) return;
    if (entity !== queue.current) queue.tree.refreshFrom(entity);
    queue.passRequestUp();
  }

  /** V, or the lowest vruntime if rounding has put V below it: somebody must be eligible. */
  private get eligibleUpTo(): number {
    return Math.max(this.V, Math.min(this.tree.root?.lowestValue ?? Infinity, this.current?.value ?? Infinity));
  }
}
