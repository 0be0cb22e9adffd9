// EEVDF as in Stoica and Abdel-Wahab's paper. A job's lag is the CPU time
// that it is owed. Of the jobs with no negative lag, the one whose next
// slice would end first on an ideal CPU runs: the earliest virtual deadline.
export default function eevdf({ slice = 30 }) {
  const lags = new Map();
  const lag = (job) => lags.get(job) ?? 0;
  const request = (job) => job.slice ?? slice;
  // In ms from now, at the job's fair share of the CPU.
  const deadline = (job, cpu) =>
    ((request(job) - lag(job)) * cpu.load) / job.weight;
  const shareOut = (ms, cpu) => {
    for (const job of cpu.runnable)
      lags.set(job, lag(job) + (ms * job.weight) / cpu.load);
  };
  return {
    pick: (cpu) =>
      cpu.lowest((job) => (lag(job) > -1e-6 ? deadline(job, cpu) : Infinity)),
    slice: request,
    charge(job, cpu) {
      shareOut(1, cpu);
      lags.set(job, lag(job) - 1);
    },
    // Those who stay inherit its lag, so the lags always add up to 0.
    dequeue(job, cpu) {
      shareOut(lag(job), cpu);
      lags.delete(job);
    },
    show: { lag, deadline },
    // Within a turn there is no sentence here, and so one is made from `show`.
    why(job, cpu) {
      if (cpu.turn === 0) return `${job} runs: no eligible job is due sooner.`;
    },
  };
}
