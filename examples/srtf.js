// Shortest remaining time first: shortest job first with preemption. A job
// that arrives with less work than the running job has left takes the CPU.
export default function srtf() {
  return {
    pick: (cpu) => cpu.runnable.toSorted(shortestFirst)[0],
    slice: () => Infinity,
    preempts: (job, cpu) => job.remaining < cpu.running.remaining,
    show: { remaining: (job) => job.remaining },
    why(job, cpu) {
      if (cpu.turn > 0)
        return `${job} keeps the CPU: no job has less work left.`;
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
