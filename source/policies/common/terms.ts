import type { Terms } from '../policy.ts';

export const TICKETS: Terms = { tickets: "A job's weight. Its share is its part of all the tickets." };

export const NICE_AND_VRUNTIME: Terms = {
  nice: 'Sets the weight: 1024 at nice 0, about 1.25x more a step down.',
  vruntime: 'CPU time × 1024 / weight, in virtual ms (vms).',
};

export const LATENCY: Terms = {
  latency: 'The time in which every job should get a turn.',
  slice: "A turn's length: latency × share, and at least the granularity.",
};

export const TIMER: Terms = { timer: 'Checks every 1000 / hz ms if a turn is over, so turns run long.' };
