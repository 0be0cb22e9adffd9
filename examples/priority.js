// Priority scheduling. With aging, a job gains a step for each `aging` ms that
// it waits, so it cannot starve. It loses those steps when it loses the CPU.
export default function byPriority({ first = 'lowest', preempt, aging = 0 }) {
  const sign = first === 'lowest' ? 1 : -1;
  const waited = new Map();
  const steps = (job) => Math.floor(waited.get(job) / aging) || 0;
  const priority = (job) => job.priority - sign * steps(job);
  const compare = (a, b) => sign * (priority(a) - priority(b));
  const bestFirst = (a, b) => compare(a, b) || a.arrive - b.arrive;
  return {
    pick(cpu) {
      const [best] = cpu.runnable.toSorted(bestFirst);
      if (cpu.running !== best) waited.delete(cpu.running);
      return best;
    },
    slice: () => Infinity,
    preempts: (job, cpu) => preempt && compare(job, cpu.running) < 0,
    charge(running, cpu) {
      for (const job of aging > 0 ? cpu.runnable : []) {
        if (job !== running) waited.set(job, (waited.get(job) ?? 0) + 1);
        if (preempt && compare(job, running) < 0) cpu.resched();
      }
    },
    dequeue: (job) => waited.delete(job),
    show: { priority },
    why(job, cpu) {
      if (cpu.turn > 0 && !preempt) return `${job} runs on: preempt is off.`;
      const next = cpu.runnable.toSorted(bestFirst).find((j) => j !== job);
      const runs = `${job} runs: its priority ${priority(job)}`;
      if (!next || compare(job, next) < 0) return `${runs} is the ${first}.`;
      return `${runs} ties with ${next}, and it was there first.`;
    },
  };
}
