import { constants } from 'node:os';
import { isInBackground } from './job-control.ts';
import { listenForKeys } from './keys.ts';
import type { Screen } from './screen.ts';

const FATAL_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** `kill %1` resumes us only to deliver its signal, which is given this long to arrive. */
const SETTLE_MS = 20;
/** As a pid, the whole job, so that npx stops along with us. */
const JOB = 0;

/** Resolves with an exit status when a signal or a dropped connection ends the program. Rejects on a crash. */
export function interruption(): Promise<number> {
  return new Promise((resolve, reject) => {
    const endBy = (signal: NodeJS.Signals): void => resolve(128 + constants.signals[signal]);
    for (const signal of FATAL_SIGNALS) process.on(signal, endBy);
    process.stdin.on('end', () => endBy('SIGHUP'));
    for (const stream of [process.stdin, process.stdout]) stream.on('error', () => endBy('SIGHUP'));
    process.on('uncaughtException', reject);
  });
}

/** Looks after what belongs to the terminal and not to the dashboard: job control and Ctrl-L. */
export function tendTerminal(screen: Screen): void {
  listenForKeys(process.stdin, (key) => key === 'ctrl-l' && screen.redraw());
  if (process.platform === 'win32') return;

  let isLeaving = false;
  let settling: NodeJS.Timeout | undefined;

  const suspend = async (pid: number, signal: NodeJS.Signals): Promise<void> => {
    if (isLeaving) return;
    isLeaving = true;
    clearTimeout(settling);
    await screen.close();
    if (screen.isRetired) return;
    process.stdin.pause();
    process.off('SIGTSTP', onStop);
    // This returns once the shell has resumed us, or at once if there is no shell to do so.
    process.kill(pid, signal);
    process.on('SIGTSTP', onStop);
    isLeaving = false;
    onContinue();
  };
  const resume = (): void => {
    if (screen.isRetired) return;
    // After `bg` we stop again, as `fg` sends no signal to a job that is running.
    if (isInBackground()) return void suspend(JOB, 'SIGTTIN');
    screen.open();
    process.stdin.resume();
    screen.redraw();
    // The window may have been resized in the meantime.
    process.kill(process.pid, 'SIGWINCH');
  };
  const onStop = (): Promise<void> => suspend(process.pid, 'SIGTSTP');
  const onContinue = (): void => {
    clearTimeout(settling);
    if (!isLeaving) settling = setTimeout(resume, SETTLE_MS);
  };

  process.on('SIGTSTP', onStop);
  // SIGSTOP cannot be caught, so this is the first that we hear of it.
  process.on('SIGCONT', onContinue);
  listenForKeys(process.stdin, (key) => key === 'ctrl-z' && void suspend(JOB, 'SIGTSTP'));
}

/** The keys that `tendTerminal` takes. */
export const TERMINAL_KEYS = ['ctrl-l', 'ctrl-z'];
