import type { Column } from '../../engine/scheduler.ts';
import { niceOfWeight } from '../../engine/weights.ts';

/** The unit of vruntime: a ms of CPU for a job at nice 0. */
export const VIRTUAL_MS = 'vms';

export const WEIGHT: Column = { value: (job) => job.weight, reach: 'screen', isWeight: true };
export const NICE: Column = { value: (job) => niceOfWeight(job.weight) ?? '-', reach: 'screen', isWeight: true };
