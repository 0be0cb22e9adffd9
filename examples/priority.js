// Priority scheduling: the job with the best priority runs. With aging, a job
// gains a step for each `aging` ms that it waits, so no job waits for ever.
// It keeps those steps while it runs, and loses them with the CPU.
export default function priorities({
  first = 'lowest',
  preempt = false,
  aging = 0,
}) {
  const sign = first === 'lowest' ? 1 : -1;
  // The clock minus a job's CPU time grows only while the job is not running.
  const offCpu = (job, cpu) => cpu.now - job.cpu;
  const offCpuAtStart = new Map();
  const startWaiting = (job, cpu) => offCpuAtStart.set(job, offCpu(job, cpu));
  function priority(job, cpu) {
    if (aging === 0 || !offCpuAtStart.has(job)) return job.priority;
    const waited = offCpu(job, cpu) - offCpuAtStart.get(job);
    return job.priority - sign * Math.floor(waited / aging);
  }
  const key = (job, cpu) => sign * priority(job, cpu);
  // Of two jobs with equal priority, the one that arrived first goes first.
  const bestFirst = (cpu) =>
    cpu.runnable.toSorted(
      (a, b) => key(a, cpu) - key(b, cpu) || a.arrive - b.arrive,
    );
  const preempts = (job, cpu) =>
    preempt && key(job, cpu) < key(cpu.running, cpu);
  return {
    enqueue: startWaiting,
    dequeue: (job) => offCpuAtStart.delete(job),
    pick(cpu) {
      const [best] = bestFirst(cpu);
      if (cpu.running && cpu.running !== best) startWaiting(cpu.running, cpu);
      return best;
    },
    slice: () => Infinity,
    preempts,
    // A waiting job may age past the running one.
    turnIsOver: (job, cpu) =>
      aging > 0 && cpu.runnable.some((other) => preempts(other, cpu)),
    show: { priority },
    why(job, cpu) {
      const steps = Math.abs(priority(job, cpu) - job.priority);
      const aged = steps > 0 ? `, aged from ${job.priority},` : '';
      const its = `its priority ${priority(job, cpu)}${aged}`;
      if (cpu.turn > 0)
        return `${job} keeps the CPU: ${preempt ? `${its} is unbeaten` : 'preemption is off'}.`;
      const next = bestFirst(cpu)[1];
      if (!next) return `${job} runs: no other job is ready.`;
      if (key(next, cpu) === key(job, cpu))
        return `${job} runs: ${its} ties with ${next}, and it came first.`;
      return `${job} runs: ${its} is the ${first} (next is ${next}, ${priority(next, cpu)}).`;
    },
  };
}
