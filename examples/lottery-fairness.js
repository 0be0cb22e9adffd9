// The book's figure of lottery fairness against job length. Two jobs have
// equal tickets and equal work: how close together do they finish?
// Run it with: node examples/lottery-fairness.js
import { simulate } from 'schedtui';

const SEEDS = 200;

console.log('length  first finish / second finish');
for (const work of [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000]) {
  const jobs = ['A', 'B'].map((name) => ({ name, tickets: 100, work }));
  let sum = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const [a, b] = simulate({ seed, jobs }, 'lottery').jobs;
    sum += Math.min(a.finish, b.finish) / Math.max(a.finish, b.finish);
  }
  const mean = sum / SEEDS;
  const bar = '#'.repeat(Math.round(50 * mean));
  console.log(`${String(work).padStart(6)}  ${mean.toFixed(3)}  ${bar}`);
}
