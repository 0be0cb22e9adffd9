// Round robin: jobs take equal turns in a circle, whatever their weights.
// If a job arrives just as a turn ends, `tie` says which of the two queues
// first: the arrival, or the job that was preempted.
export default function roundRobin({ quantum = 1, tie = 'arrival' }) {
  const queue = [];
  const readyAt = new Map();
  return {
    enqueue(job, cpu) {
      queue.push(job);
      readyAt.set(job, cpu.now);
    },
    dequeue: (job) => queue.splice(queue.indexOf(job), 1),
    pick(cpu) {
      if (!cpu.running) return queue[0];
      // The job whose turn has ended goes to the back.
      queue.shift();
      let back = queue.length;
      if (tie === 'preempted')
        while (readyAt.get(queue[back - 1]) === cpu.now) back--;
      queue.splice(back, 0, cpu.running);
      return queue[0];
    },
    slice: () => quantum,
    show: { place: (job) => queue.indexOf(job) + 1 || undefined },
  };
}
