// A multi-level feedback queue. Level 0 runs first. A job that uses up its
// level's allotment moves down, where the allotment is `growth` times as long.
// Every `boost` ms all jobs go back to the top, or with a boost of 0, never.
export default function mlfq({
  quantum = 2,
  levels = 3,
  growth = 2,
  boost = 100,
}) {
  const state = new Map();
  const move = (job, level, since) => state.set(job, { level, since, used: 0 });
  const level = (job) => state.get(job).level;
  const left = (job) => quantum * growth ** level(job) - state.get(job).used;
  let nextBoost = boost;
  return {
    enqueue(job, cpu) {
      if (!state.has(job)) move(job, 0, cpu.now);
    },
    preempts: (job, cpu) => level(job) < level(cpu.running),
    pick(cpu) {
      if (boost > 0 && cpu.now >= nextBoost) {
        for (const [job, { since }] of state) move(job, 0, since);
        nextBoost = cpu.now - (cpu.now % boost) + boost;
      }
      const top = level(cpu.lowest(level));
      // Within a level, the job that has waited longest goes first.
      return cpu.lowest((job) =>
        level(job) === top ? state.get(job).since : Infinity,
      );
    },
    slice: left,
    charge(job, cpu) {
      state.get(job).used++;
      if (left(job) <= 0)
        move(job, Math.min(level(job) + 1, levels - 1), cpu.now);
    },
    show: { level, left },
    why(job, cpu) {
      const at = `at level ${level(job)}`;
      if (cpu.turn > 0)
        return `${job} keeps the CPU: it has ${left(job)} ms left ${at}.`;
      return `${job} runs: it is first ${at}, and no job waits above that.`;
    },
  };
}
