// Shortest job first: whenever the CPU is free, the job with the least work
// left takes it, and keeps it even if a shorter job then arrives.
export default function sjf() {
  return {
    pick: (cpu) => cpu.runnable.toSorted(shortestFirst)[0],
    slice: () => Infinity,
    show: { remaining: (job) => (job.work < Infinity ? job.remaining : null) },
    why(job, cpu) {
      if (cpu.turn > 0) return `${job} keeps the CPU: sjf never preempts.`;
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
