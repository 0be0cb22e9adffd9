// Ideal sharing of several CPUs. They are divided down the tree of groups by weight, as one CPU is, but a job cannot use
// more than one of them. What a job or a group cannot use is divided among the rest. So a share no longer follows from
// w / W, and all the shares are worked out again after each change.
import { type Entity, type Job, wholeWeight } from '../entity.ts';
import type { EntityId } from '../ids.ts';

/** A job or a group that wants CPU time. */
interface Claim {
  readonly weight: number;
  /** The most CPUs that it can use: one for each job that can run. */
  most: number;
  readonly members: Claim[];
  /** The CPUs that it is due. */
  share: number;
}

export class IdealSharing {
  private claims = new Map<EntityId, Claim>();
  /** The CPU time that each job and group was due up to `since`, when the shares last changed. */
  private readonly dueBefore = new Map<EntityId, number>();
  private since = 0;

  constructor(private readonly cpuCount: number) {}

  /** The number of CPUs that a job or a whole group is due at present. */
  share(id: EntityId): number {
    return this.claims.get(id)?.share ?? 0;
  }

  /** The CPU time that a job or a whole group has been due up to `now`. */
  due(id: EntityId, now: number): number {
    return (this.dueBefore.get(id) ?? 0) + this.share(id) * (now - this.since);
  }

  /** From `now` on, these are the jobs that can run. */
  update(jobs: readonly Job[], now: number): void {
    for (const id of this.claims.keys()) this.dueBefore.set(id, this.due(id, now));
    this.since = now;
    this.claims = new Map();
    const topClaims: Claim[] = [];
    for (const job of jobs) this.addJobTo(job, topClaims);
    divide(this.cpuCount, topClaims);
  }

  /** Counts one more job in the claim of an entity and in those of the groups above it. Returns the entity's claim. */
  private addJobTo(entity: Entity, topClaims: Claim[]): Claim {
    const siblings = entity.parent ? this.addJobTo(entity.parent, topClaims).members : topClaims;
    let claim = this.claims.get(entity.id);
    if (!claim) {
      claim = { weight: wholeWeight(entity), most: 0, members: [], share: 0 };
      this.claims.set(entity.id, claim);
      siblings.push(claim);
    }
    claim.most++;
    return claim;
  }
}

/** The claims that can use least for their weight go first, so that what they leave is known when the others come. */
function divide(cpus: number, claims: Claim[]): void {
  let cpusLeft = cpus;
  let weightLeft = claims.reduce((sum, { weight }) => sum + weight, 0);
  for (const claim of claims.sort((a, b) => a.most * b.weight - b.most * a.weight)) {
    claim.share = Math.min(claim.most, (cpusLeft * claim.weight) / weightLeft);
    cpusLeft -= claim.share;
    weightLeft -= claim.weight;
    if (claim.members.length > 0) divide(claim.share, claim.members);
  }
}
