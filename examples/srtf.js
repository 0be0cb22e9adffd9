// Shortest remaining time first: shortest job first with preemption. A job
// that arrives with less work than the running job has left takes the CPU.
export default function srtf() {
  return {
    pick: (cpu) => cpu.runnable.toSorted(shortestFirst)[0],
    slice: () => Infinity,
    preempts: (job, cpu) => job.remaining < cpu.running.remaining,
    show: { remaining: (job) => (job.work < Infinity ? job.remaining : null) },
    why(job, cpu) {
      if (cpu.turn > 0) return `${job} keeps the CPU: no job has less to do.`;
      const [, next] = cpu.runnable.toSorted(shortestFirst);
      if (!next) return `${job} runs: no other job is ready.`;
      if (next.remaining === job.remaining)
        return `${job} runs: it has as much to do as ${next}, and came first.`;
      return `${job} runs: it has the least to do, ${job.remaining} ms.`;
    },
  };
}

// Of two jobs with equal work left, the one that arrived first goes first.
const shortestFirst = (a, b) =>
  a.remaining - b.remaining || a.arrive - b.arrive;
