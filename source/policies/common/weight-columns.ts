import { niceOfWeight } from '../../engine/nice.ts';
import type { PolicyColumn } from '../explanation.ts';

/** The unit of vruntime: a ms of CPU for a job at nice 0. */
export const VIRTUAL_MS = 'vms';

export const WEIGHT: PolicyColumn = { title: 'weight', value: (job) => job.weight, reach: 'screen', isWeight: true };
export const NICE: PolicyColumn = {
  title: 'nice',
  value: (job) => niceOfWeight(job.weight) ?? '-',
  reach: 'screen',
  isWeight: true,
};
