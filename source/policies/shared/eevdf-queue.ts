import { compare } from '../../engine/compare.ts';
import type { Entrance } from '../../engine/contract.ts';
import type { Job } from '../../engine/job.ts';
import { Counter } from './counter.ts';
import { DeadlineTree, type TreeNode } from './deadline-tree.ts';

export type Verdict = 'no contest' | 'preempts' | 'shorter slice' | 'not eligible' | 'protected' | 'later deadline';

/** How a job last came in, and what became of its claim on the CPU. */
export interface EevdfPlacement {
  readonly how: Entrance;
  readonly vruntime: number;
  readonly deadline: number;
  readonly lag: number;
  readonly rival: Job | undefined;
  verdict: Verdict;
  /** Whom a pick would have chosen then. */
  chosen: Job | undefined;
}

/** A job's vruntime (`value`), and what else EEVDF keeps for it. */
export class EevdfEntity extends Counter implements TreeNode<EevdfEntity> {
  deadline = 0;
  weight: number;
  /** V - v when it last left the queue. */
  savedLag = 0;
  /** Asleep, but kept in the queue until it has worked off the CPU time that it got in advance. */
  delayed = false;
  placement: EevdfPlacement | undefined = undefined;

  // Kept by the tree.
  rank = 0;
  parent: EevdfEntity | undefined = undefined;
  left: EevdfEntity | undefined = undefined;
  right: EevdfEntity | undefined = undefined;
  lowestValue = 0;
  totalWeight = 0;
  weightedSum = 0;

  /** `request` is the slice that it asks for, in ms. */
  constructor(
    readonly job: Job,
    readonly request: number,
  ) {
    super();
    this.weight = job.weight;
  }

  get isQueued(): boolean {
    return this.delayed || this.job.state === 'runnable';
  }
}

/** The runnable and the delayed jobs, and their weighted mean vruntime, V. */
export class EevdfQueue {
  readonly entities: EevdfEntity[] = [];
  /** All but the running job. */
  readonly tree = new DeadlineTree<EevdfEntity>();
  current: EevdfEntity | undefined = undefined;
  private lastV = 0;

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

  remove(entity: EevdfEntity): void {
    this.lastV = this.V;
    this.tree.remove(entity);
  }

  notePlacement(entity: EevdfEntity, how: Entrance): void {
    const { value: vruntime, deadline } = entity;
    const rival = this.current?.job;
    entity.placement = {
      how,
      vruntime,
      deadline,
      lag: this.V - vruntime,
      rival,
      verdict: 'no contest',
      chosen: undefined,
    };
  }

  /** V, or the lowest vruntime if rounding has put V below it: somebody must be eligible. */
  private get eligibleUpTo(): number {
    return Math.max(this.V, Math.min(this.tree.root?.lowestValue ?? Infinity, this.current?.value ?? Infinity));
  }
}
