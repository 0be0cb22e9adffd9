// How the dashboard answers signals: those that end it, and those by which a shell suspends and resumes it.
import { listenForKeys } from './decoder.ts';
import { statusAfter } from './hang-up.ts';
import { isInBackground } from './job-control.ts';
import type { Screen } from './screen.ts';

const FATAL_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** `kill %1` resumes a stopped program only to deliver SIGTERM. We wait this long for that before drawing again. */
const RESUME_DELAY_MS = 20;
/** As a pid, 0 means the whole process group, so that npx stops along with us. */
const PROCESS_GROUP = 0;

/** Resolves with an exit status when a signal or a dropped connection ends the program. Rejects on a crash. */
export function untilInterrupted(): Promise<number> {
  return new Promise((resolve, reject) => {
    const endBy = (signal: NodeJS.Signals): void => resolve(statusAfter(signal));
    for (const signal of FATAL_SIGNALS) process.on(signal, endBy);
    process.stdin.on('end', () => endBy('SIGHUP'));
    for (const stream of [process.stdin, process.stdout]) stream.on('error', () => endBy('SIGHUP'));
    process.on('uncaughtException', reject);
  });
}

/** The keys that `handleSuspendAndRedraw` takes, and that the dashboard must therefore ignore. */
export const TERMINAL_KEYS = ['ctrl-l', 'ctrl-z'];

/** Redraws on Ctrl-L. Gives the terminal back to the shell on Ctrl-Z, and takes it again on `fg`. */
export function handleSuspendAndRedraw(screen: Screen): void {
  listenForKeys(process.stdin, (key) => {
    if (key === 'ctrl-l') screen.redraw();
  });
  if (process.platform === 'win32') return;

  let isSuspending = false;
  let resumeTimer: NodeJS.Timeout | undefined;

  const suspend = async (pid: number, signal: NodeJS.Signals): Promise<void> => {
    if (isSuspending) return;
    isSuspending = true;
    clearTimeout(resumeTimer);
    await screen.close();
    if (screen.isClosedForGood) return;
    process.stdin.pause();
    // Without our handler, the signal stops the process.
    process.off('SIGTSTP', onStop);
    // This returns once the shell has resumed us, or at once if there is no shell to do so.
    process.kill(pid, signal);
    process.on('SIGTSTP', onStop);
    isSuspending = false;
    onContinue();
  };
  const resume = (): void => {
    if (screen.isClosedForGood) return;
    // After `bg` we stop again, as `fg` sends no signal to a program that is running.
    if (isInBackground()) return void suspend(PROCESS_GROUP, 'SIGTTIN');
    screen.open();
    process.stdin.resume();
    screen.redraw();
    // The window may have been resized in the meantime.
    process.kill(process.pid, 'SIGWINCH');
  };
  const onStop = (): Promise<void> => suspend(process.pid, 'SIGTSTP');
  const onContinue = (): void => {
    clearTimeout(resumeTimer);
    if (!isSuspending) resumeTimer = setTimeout(resume, RESUME_DELAY_MS);
  };

  process.on('SIGTSTP', onStop);
  // SIGSTOP cannot be caught, so SIGCONT is the first sign that we were stopped.
  process.on('SIGCONT', onContinue);
  listenForKeys(process.stdin, (key) => {
    if (key === 'ctrl-z') void suspend(PROCESS_GROUP, 'SIGTSTP');
  });
}
