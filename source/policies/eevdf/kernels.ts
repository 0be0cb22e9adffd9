// The kernels that `eevdf` can model. Each is the one algorithm of eevdf.ts, with that kernel's rules.
import type { ParentLink } from '../common/linux.ts';
import type { StatefulScheduler } from '../policy.ts';
import { type EevdfOptions, eevdf } from './eevdf.ts';
import type { EevdfQueue } from './eevdf-queue.ts';
import { LINUX_6_12 } from './linux-6.12.ts';
import { LINUX_6_18 } from './linux-6.18.ts';
import { type TimedEevdfState, withPreciseTimer } from './precise-timer.ts';

export type EevdfKernel = '6.12' | '6.18' | '7.2';
export type EevdfKernelOptions = EevdfOptions & { kernel: EevdfKernel };

export function eevdfOfKernel(
  options: EevdfKernelOptions,
  parent?: ParentLink<EevdfQueue> & TimedEevdfState,
): StatefulScheduler<TimedEevdfState> {
  switch (options.kernel) {
    case '6.12':
      return eevdf(LINUX_6_12, options, parent);
    case '6.18':
      return eevdf(LINUX_6_18, options, parent);
    case '7.2':
      return withPreciseTimer(eevdf(LINUX_6_18, options, parent), parent?.timer);
  }
}
