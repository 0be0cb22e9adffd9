// Ideal sharing of several CPUs. They are divided down the tree of groups by weight, as one CPU is, but a job cannot
// use more than one of them. What a job or a group cannot use is divided among the rest. So a share no longer follows
// from w / W, and all the shares are worked out again after each change.
import { type Entity, isGroup, type Job, wholeWeight } from '../entity.ts';
import { canRun } from '../groups/hierarchy.ts';
import { type EntityId, groupIndex, isGroupId } from '../ids.ts';

/** What a job or a whole group wants of the CPUs, and what it is due. */
class Claim {
  weight = 0;
  /** The most CPUs that it can use: one for each job that can run. */
  most = 0;
  /** The claims directly inside a group that can use any CPU. */
  members: Claim[] = [];
  /** The CPUs that it is due, and the CPU time that it was due up to when the shares last changed. */
  share = 0;
  dueBefore = 0;
}

export class IdealSharing {
  /** By a job's id, and by a group's index. */
  private readonly jobClaims: Claim[] = [];
  private readonly groupClaims: Claim[] = [];
  private readonly root = new Claim();
  /** When the shares last changed. */
  private since = 0;

  constructor(private readonly cpuCount: number) {}

  /** The number of CPUs that a job or a whole group is due at present. */
  share(id: EntityId): number {
    return this.find(id)?.share ?? 0;
  }

  /** The CPU time that a job or a whole group has been due up to `now`. */
  due(id: EntityId, now: number): number {
    const claim = this.find(id);
    return claim ? claim.dueBefore + claim.share * (now - this.since) : 0;
  }

  /** Works out the shares that hold from `now` on. */
  update(jobs: readonly Job[], now: number): void {
    settle(this.root, now - this.since);
    this.since = now;
    for (const job of jobs) if (canRun(job)) this.countJobIn(job);
    divide(this.cpuCount, this.root.members);
  }

  private find(id: EntityId): Claim | undefined {
    return isGroupId(id) ? this.groupClaims[groupIndex(id)] : this.jobClaims[id];
  }

  /** Counts one more job in the claim of an entity and in those of the groups above it. Returns the entity's claim. */
  private countJobIn(entity: Entity): Claim {
    const above = entity.parent ? this.countJobIn(entity.parent) : this.root;
    const claims = isGroup(entity) ? this.groupClaims : this.jobClaims;
    const index = isGroup(entity) ? entity.group.index : entity.id;
    claims[index] ??= new Claim();
    const claim = claims[index];
    if (claim.most === 0) above.members.push(claim);
    claim.weight = wholeWeight(entity);
    claim.most++;
    return claim;
  }
}

/** Adds up what a claim and those inside it have been due for the last `ms`, and then withdraws them. */
function settle(claim: Claim, ms: number): void {
  claim.dueBefore += claim.share * ms;
  claim.share = 0;
  claim.most = 0;
  if (claim.members.length === 0) return;
  for (const member of claim.members) settle(member, ms);
  claim.members = [];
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
