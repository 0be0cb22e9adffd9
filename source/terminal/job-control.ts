import { readFileSync } from 'node:fs';

/**
 * Whether the shell has given the terminal to another job. Node has no tcgetpgrp, so this knows only on Linux.
 * Elsewhere, the kernel stops a job in the background once it sets the terminal's modes.
 */
export function isInBackground(): boolean {
  if (process.platform !== 'linux') return false;
  try {
    const stat = readFileSync('/proc/self/stat', 'latin1');
    const [, , group, , , foreground] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return Number(foreground) > 0 && foreground !== group;
  } catch {
    return false;
  }
}
