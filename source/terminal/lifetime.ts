import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { listenForKeys } from './keys.ts';
import type { Screen } from './screen.ts';

const FATAL_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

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

/** Looks after what belongs to the terminal and not to the dashboard: Ctrl-Z, Ctrl-L and its status replies. */
export function tendTerminal(screen: Screen): void {
  const suspend = async (pid: number): Promise<void> => {
    process.off('SIGTSTP', onStop);
    await screen.close();
    if (screen.isRetired) return;
    process.stdin.pause();
    // This returns once the shell has resumed us, or at once if there is no shell to do so.
    process.kill(pid, 'SIGTSTP');
    // `kill %1` resumes us only to deliver its signal, and touching the terminal then would stop us again.
    await sleep(20);
    if (screen.isRetired) return;
    process.on('SIGTSTP', onStop);
    process.stdin.resume();
    screen.open();
    screen.redraw();
    // The window may have been resized in the meantime.
    process.kill(process.pid, 'SIGWINCH');
  };
  const onStop = (): Promise<void> => suspend(process.pid);
  const canSuspend = process.platform !== 'win32';
  if (canSuspend) process.on('SIGTSTP', onStop);

  listenForKeys(process.stdin, (key) => {
    if (key === 'status') screen.acknowledge();
    else if (key === 'ctrl-l') screen.redraw();
    // Pid 0 is the whole job, so that npx stops along with us.
    else if (key === 'ctrl-z' && process.listeners('SIGTSTP').includes(onStop)) void suspend(0);
  });
}

/** The keys that `tendTerminal` takes. */
export const TERMINAL_KEYS = ['status', 'ctrl-l', 'ctrl-z'];
