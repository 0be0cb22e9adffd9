import type { Column } from '../../engine/scheduler.ts';
import { niceOfWeight } from '../../engine/weights.ts';

export const WEIGHT: Column = { value: (job) => job.weight, reach: 'screen' };
export const NICE: Column = { value: (job) => niceOfWeight(job.weight) ?? '-', reach: 'screen' };
