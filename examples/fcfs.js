// First come, first served: jobs run in the order in which they became
// ready, and each keeps the CPU until it finishes, sleeps or yields.
export default function fcfs() {
  const queue = [];
  return {
    enqueue: (job) => queue.push(job),
    dequeue: (job) => queue.splice(queue.indexOf(job), 1),
    pick(cpu) {
      // A job that has yielded goes to the back.
      if (cpu.running) queue.push(queue.shift());
      return queue[0];
    },
    slice: () => Infinity,
    show: { place: (job) => queue.indexOf(job) + 1 || undefined },
    why(job, cpu) {
      if (cpu.turn > 0) return `${job} keeps the CPU: fcfs never preempts.`;
      if (queue.length === 1) return `${job} runs: no other job is ready.`;
      return `${job} runs: it is first in the queue (next is ${queue[1]}).`;
    },
  };
}
