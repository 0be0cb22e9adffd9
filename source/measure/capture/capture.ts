import { InputError } from '../../text/input-error.ts';
import { grouped } from '../../text/numbers.ts';
import { plural } from '../../text/words.ts';
import type { Measurer, Progress } from '../measuring.ts';
import { analyse } from './analysis.ts';
import { quietestCpu, thisHost } from './host.ts';
import { planOf } from './plan.ts';
import { monotonic } from './spinner.ts';
import { playThreads } from './threads.ts';

/** On a machine with one CPU, showing progress takes time from the jobs. */
const PROGRESS_MS = 250;

/** Runs a scenario's jobs as real threads on one CPU of this machine. */
export const captureRecording: Measurer = async (scenario, signal, onProgress) => {
  const host = thisHost();
  const plan = planOf(scenario, host);
  const cpu = await quietestCpu(signal);
  const { length: jobs } = plan.parts;
  let ready = 0;
  let progress = (): Progress => ({ doing: `starting ${plural(jobs, 'thread')}`, fraction: ready / jobs });
  const timer = setInterval(() => onProgress(progress()), PROGRESS_MS);
  // Time in which the whole program stood still would pass for time that others took.
  const suspension = new AbortController();
  const onContinue = (): void => suspension.abort(new InputError('schedtui was suspended meanwhile. Measure again.'));
  process.once('SIGCONT', onContinue);
  try {
    const logs = await playThreads(plan, cpu, {
      signal: AbortSignal.any([signal, suspension.signal]),
      onReady(threads) {
        ready = Math.min(jobs, threads);
      },
      onCue(origin) {
        const doing = `${plural(jobs, 'thread')} on CPU ${cpu} for ${grouped(plan.expected)} ms`;
        progress = () => ({ doing, fraction: Math.max(0, Math.min(1, (monotonic() - origin) / plan.expected)) });
      },
    });
    suspension.signal.throwIfAborted();
    return analyse(plan, logs, host.kernel);
  } finally {
    process.off('SIGCONT', onContinue);
    clearInterval(timer);
  }
};
