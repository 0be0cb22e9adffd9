import { readFileSync } from 'node:fs';

/**
 * Whether the shell has given the terminal to another program. Node has no `tcgetpgrp`, so the answer is always no
 * outside Linux. On other systems, the kernel stops a background program as soon as it sets the terminal's modes.
 */
export function isInBackground(): boolean {
  if (process.platform !== 'linux') return false;
  try {
    const stat = readFileSync('/proc/self/stat', 'latin1');
    // After the program's name in brackets come: state, ppid, pgrp, session, tty_nr and tpgid. See proc(5).
    const [, , ownGroup, , , foregroundGroup] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return Number(foregroundGroup) > 0 && foregroundGroup !== ownGroup;
  } catch {
    return false;
  }
}
