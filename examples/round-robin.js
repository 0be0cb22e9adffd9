// Round robin: jobs take equal turns in a circle, whatever their weights.
export default function roundRobin({ quantum = 1 }) {
  let queue = [];
  return {
    enqueue: (job) => queue.push(job),
    dequeue(job) {
      queue = queue.filter((other) => other !== job);
    },
    pick(cpu) {
      // The job whose turn has ended goes to the back.
      if (cpu.running) queue.push(queue.shift());
      return queue[0];
    },
    slice: () => quantum,
    show: { place: (job) => queue.indexOf(job) + 1 || undefined },
  };
}
