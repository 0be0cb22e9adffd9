/** Jobs' tickets laid end to end in scenario order. A Fenwick tree makes each operation O(log n). */
export class TicketLine {
  /** Node i holds the tickets of the i & -i jobs that end with job i - 1. The capacity is a power of two. */
  private sums = new Float64Array(2);
  private readonly counts: number[] = [];
  total = 0;

  set(job: number, tickets: number): void {
    while (job >= this.sums.length - 1) this.grow();
    const more = tickets - (this.counts[job] ?? 0);
    this.counts[job] = tickets;
    this.total += more;
    for (let node = job + 1; node < this.sums.length; node += node & -node) this.sums[node] += more;
  }

  /** The number of a job's first ticket. */
  first(job: number): number {
    let total = 0;
    for (let node = Math.min(job, this.sums.length - 1); node > 0; node -= node & -node) total += this.sums[node];
    return total;
  }

  /** The job that holds a ticket. */
  holder(ticket: number): number {
    let passed = 0;
    let rest = ticket;
    for (let span = (this.sums.length - 1) >> 1; span > 0; span >>= 1) {
      if (this.sums[passed + span] <= rest) {
        passed += span;
        rest -= this.sums[passed];
      }
    }
    return passed;
  }

  private grow(): void {
    const capacity = this.sums.length - 1;
    const sums = new Float64Array(2 * capacity + 1);
    sums.set(this.sums);
    sums[2 * capacity] = this.sums[capacity];
    this.sums = sums;
  }
}
