import { InputError } from '../../text/input-error.ts';
import { withCommas } from '../../text/numbers.ts';
import { plural } from '../../text/words.ts';
import type { CaptureProgress, Measurer } from '../measurement.ts';
import type { Interference } from '../recording/recording.ts';
import { inspectHost, quietestCpu } from './host.ts';
import { watchInterference } from './interference.ts';
import { mergeLogs } from './merge-logs.ts';
import { planCapture } from './plan.ts';
import { runThreads } from './run-threads.ts';
import { readSystemFile } from './system-file.ts';
import { monotonicMs } from './worker/spinner.ts';

/** Progress is reported seldom, because on a machine with one CPU showing it takes time from the jobs. */
const PROGRESS_INTERVAL_MS = 250;

/** Runs a scenario's jobs as real threads on one CPU of this machine, and records what the kernel did with them. */
export const captureRecording: Measurer = async (scenario, signal, onProgress) => {
  const host = inspectHost();
  const plan = planCapture(scenario, host);
  const cpu = await quietestCpu(signal);

  const jobCount = plan.jobs.length;
  const threads = plural(jobCount, 'thread');
  let readyCount = 0;
  let timeZero: number | undefined;
  function currentProgress(): CaptureProgress {
    if (timeZero === undefined)
      return { activity: `starting ${threads}`, fraction: Math.min(1, readyCount / jobCount) };
    const fraction = Math.max(0, Math.min(1, (monotonicMs() - timeZero) / plan.expectedMs));
    return { activity: `${threads} on CPU ${cpu} for ${withCommas(plan.expectedMs)} ms`, fraction };
  }
  const timer = setInterval(() => onProgress(currentProgress()), PROGRESS_INTERVAL_MS);

  // If the whole program is suspended, the time in which it stood still would look like time that others took.
  const suspension = new AbortController();
  const onContinue = (): void => suspension.abort(new InputError('schedtui was suspended meanwhile. Measure again.'));
  process.once('SIGCONT', onContinue);
  let interference: (() => Interference) | undefined;
  try {
    const logs = await runThreads(plan, cpu, {
      signal: AbortSignal.any([signal, suspension.signal]),
      onThreadReady() {
        readyCount++;
      },
      onStart(time) {
        timeZero = time;
        interference = watchInterference(cpu, readSystemFile);
      },
    });
    suspension.signal.throwIfAborted();
    return { ...interference?.(), ...mergeLogs(plan, logs, host.kernel), assumedHz: host.assumedHz || undefined };
  } finally {
    process.off('SIGCONT', onContinue);
    clearInterval(timer);
  }
};
