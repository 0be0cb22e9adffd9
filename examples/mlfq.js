// A multi-level feedback queue. Level 0 runs first. A job that uses up its
// level's allotment moves down, to one `growth` times as long. The first pick
// after every `boost` ms puts all jobs back at the top, unless `boost` is 0.
export default function mlfq(options) {
  const { quantum = 2, levels = 3, growth = 2, boost = 100 } = options;
  const state = new Map();
  const move = (job, level, since) => state.set(job, { level, since, used: 0 });
  const level = (job) => state.get(job).level;
  const since = (job) => state.get(job).since;
  const left = (job) => quantum * growth ** level(job) - state.get(job).used;
  // Within a level, the job that has been there longest goes first.
  const topFirst = (a, b) => level(a) - level(b) || since(a) - since(b);
  let nextBoost = boost || Infinity;
  return {
    enqueue(job, cpu) {
      if (!state.has(job)) move(job, 0, cpu.now);
    },
    preempts: (job, cpu) => level(job) < level(cpu.running),
    pick(cpu) {
      if (cpu.now >= nextBoost) {
        for (const job of state.keys()) move(job, 0, since(job));
        nextBoost = cpu.now - (cpu.now % boost) + boost;
      }
      return cpu.runnable.toSorted(topFirst)[0];
    },
    slice: left,
    charge(job, cpu) {
      state.get(job).used++;
      if (left(job) <= 0)
        move(job, Math.min(level(job) + 1, levels - 1), cpu.now);
    },
    show: { level, left },
    why: (job) => `${job} runs: level ${level(job)} is the top one with a job.`,
  };
}
