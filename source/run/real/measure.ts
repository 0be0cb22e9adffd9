import { grouped } from '../../text/numbers.ts';
import { plural } from '../../text/words.ts';
import { analyse } from './analysis.ts';
import { quietestCpu, thisHost } from './host.ts';
import type { Measurer } from './measuring.ts';
import { planOf } from './plan.ts';
import { monotonic } from './spinner.ts';
import { playThreads } from './threads.ts';

/** On a machine with one CPU, showing progress takes time from the jobs. */
const PROGRESS_MS = 250;

/** Runs a scenario's jobs as real threads on one CPU of this machine. */
export const measure: Measurer = async (scenario, signal, onProgress) => {
  const host = thisHost();
  const plan = planOf(scenario, host);
  const cpu = await quietestCpu(signal);
  const { length: jobs } = plan.parts;
  let progress = () => ({ doing: `starting ${plural(jobs, 'thread')}`, fraction: ready / jobs });
  let ready = 0;
  const timer = setInterval(() => onProgress(progress()), PROGRESS_MS);
  try {
    const logs = await playThreads(plan, cpu, {
      signal,
      onReady(threads) {
        ready = Math.min(jobs, threads);
      },
      onCue(origin) {
        const doing = `${plural(jobs, 'thread')} on CPU ${cpu} for ${grouped(plan.expected)} ms`;
        progress = () => ({ doing, fraction: Math.max(0, Math.min(1, (monotonic() - origin) / plan.expected)) });
      },
    });
    return analyse(plan, logs, host.kernel);
  } finally {
    clearInterval(timer);
  }
};
