import { Catalog } from './catalog.ts';
import { CFS } from './cfs.explain.ts';
import { EEVDF } from './eevdf.explain.ts';
import { LINUX_CFS } from './linux-cfs.explain.ts';
import { LOTTERY } from './lottery.explain.ts';
import { EXAMPLES } from './own/examples.ts';
import type { Policy, PolicySpec } from './policy.ts';
import { STRIDE } from './stride.explain.ts';

/** The bundled policies, in the order that the dashboard cycles through them. */
export const POLICIES: readonly Policy[] = [STRIDE, LOTTERY, CFS, LINUX_CFS, EEVDF];

/** The policies that any scenario may name. */
export const CATALOG = new Catalog(POLICIES, EXAMPLES);

/** The chapter's argument: the new-job problem, its fix, a policy that cannot have it, and one built on the fix. */
export const DEFAULT_COMPARISON: readonly PolicySpec[] = [
  { name: STRIDE.name, options: { join: 'zero' } },
  { name: STRIDE.name, options: { join: 'min' } },
  { name: LOTTERY.name, options: {} },
  { name: CFS.name, options: {} },
];
