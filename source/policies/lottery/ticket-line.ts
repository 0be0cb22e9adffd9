/**
 * The tickets of all the jobs, laid end to end in scenario order and numbered from 0. A job is known here by its index.
 * The book finds the winner by walking a list and adding up tickets (OSTEP 9.3). A Fenwick tree of partial sums finds
 * the same winner in O(log n).
 */
export class TicketLine {
  total = 0;
  private readonly counts: number[] = [];
  /**
   * Node n, counting from 1, holds the tickets of the `lowestBit(n)` jobs that end with job n - 1. So node 6 has jobs 4
   * and 5, and node 8 has jobs 0 to 7.
   */
  private sums = new Float64Array(2);

  set(index: number, count: number): void {
    while (index >= this.capacity) this.doubleCapacity();
    const added = count - (this.counts[index] ?? 0);
    this.counts[index] = count;
    this.total += added;
    for (let node = index + 1; node <= this.capacity; node += lowestBit(node)) this.sums[node] += added;
  }

  /** The number of a job's first ticket, which is how many tickets the jobs before it hold. */
  firstTicketOf(index: number): number {
    let before = 0;
    for (let node = Math.min(index, this.capacity); node > 0; node -= lowestBit(node)) before += this.sums[node];
    return before;
  }

  /** The index of the job that holds a ticket. The search skips ever smaller blocks of jobs that end before it. */
  holderOf(ticket: number): number {
    let skippedJobs = 0;
    let ticketsToSkip = ticket;
    for (let block = this.capacity >> 1; block > 0; block >>= 1) {
      const ticketsInBlock = this.sums[skippedJobs + block];
      if (ticketsInBlock <= ticketsToSkip) {
        skippedJobs += block;
        ticketsToSkip -= ticketsInBlock;
      }
    }
    return skippedJobs;
  }

  /** The number of jobs for which there is room. It is always a power of two. */
  private get capacity(): number {
    return this.sums.length - 1;
  }

  private doubleCapacity(): void {
    const { capacity } = this;
    const sums = new Float64Array(2 * capacity + 1);
    sums.set(this.sums);
    // Of the new nodes, only the last covers any of the old jobs, and it covers them all.
    sums[2 * capacity] = this.sums[capacity];
    this.sums = sums;
  }
}

/** The value of the lowest bit that is set: 2 for 6, and 8 for 8. */
function lowestBit(node: number): number {
  return node & -node;
}
