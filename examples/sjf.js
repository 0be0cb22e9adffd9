// Shortest job first: whenever the CPU is free, the job with the least work
// left takes it, and keeps it even if a shorter job then arrives.
export default function sjf() {
  return {
    pick: (cpu) => cpu.runnable.toSorted(shortestFirst)[0],
    slice: () => Infinity,
    show: { remaining: (job) => job.remaining },
    why(job, cpu) {
      if (cpu.turn > 0) return `${job} keeps the CPU: sjf never preempts.`;
      const next = cpu.runnable.toSorted(shortestFirst)[1];
      const ms = job.remaining;
      if (!next) return `${job} runs: no other job is ready.`;
      if (next.remaining === ms)
        return `${job} runs: its work left ties with ${next}, and it came first.`;
      return `${job} runs: its ${ms} ms of work left is the least (next is ${next}, ${next.remaining}).`;
    },
  };
}

// Of two jobs with equal work left, the one that arrived first goes first.
const shortestFirst = (a, b) =>
  a.remaining - b.remaining || a.arrive - b.arrive;
