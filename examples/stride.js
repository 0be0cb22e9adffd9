// Stride scheduling: the job with the lowest pass runs for a quantum,
// and its pass grows by its stride. More tickets mean a shorter stride.
export default function stride({ quantum = 1 }) {
  const pass = new Map();
  return {
    // A new job starts at 0, and a sleeper where it left off.
    enqueue(job, cpu) {
      pass.set(job, pass.get(job) ?? 0);
    },
    pick: (cpu) => cpu.lowest((job) => pass.get(job)),
    slice: () => quantum,
    // Called after each ms, so over a quantum this is pass += stride.
    charge(job) {
      const stride = 10000 / job.weight;
      pass.set(job, pass.get(job) + stride / quantum);
    },
    show: { pass: (job) => pass.get(job) },
  };
}
