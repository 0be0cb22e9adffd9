import { CFS } from './cfs/cfs.explain.ts';
import { EEVDF } from './eevdf/eevdf.explain.ts';
import { LINUX_CFS } from './linux-cfs/linux-cfs.explain.ts';
import { LOTTERY } from './lottery/lottery.explain.ts';
import type { Policy, PolicySpec } from './policy.ts';
import { STRIDE } from './stride/stride.explain.ts';

/** The bundled policies, in the order that the dashboard cycles through them. */
export const POLICIES: readonly Policy[] = [STRIDE, LOTTERY, CFS, LINUX_CFS, EEVDF];

/**
 * What the dashboard compares unless told otherwise. It follows the argument of chapter 9: stride with the new-job
 * problem, stride with the fix, a lottery, which cannot have the problem, and CFS, which is built on the fix.
 */
export const DEFAULT_COMPARISON: readonly PolicySpec[] = [
  { name: STRIDE.name, options: { join: 'zero' } },
  { name: STRIDE.name, options: { join: 'min' } },
  { name: LOTTERY.name, options: {} },
  { name: CFS.name, options: {} },
];
