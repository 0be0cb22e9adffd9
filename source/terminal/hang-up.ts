import { closeSync } from 'node:fs';
import { constants } from 'node:os';
import { isatty } from 'node:tty';

/** A shell reports death by a signal as this plus the signal's number. */
const SIGNAL_STATUS_BASE = 128;
/** Standard input, output and error. */
const STANDARD_DESCRIPTORS = [0, 1, 2];

export function statusAfter(signal: NodeJS.Signals): number {
  return SIGNAL_STATUS_BASE + constants.signals[signal];
}

/**
 * As Node exits, it restores the modes of the terminal that it started on, and aborts if that terminal has gone, as
 * when a window is closed or SSH drops. Node skips a descriptor that is closed, so this closes each that has hung up.
 */
export function exitQuietlyOnHangUp(): void {
  const terminals = STANDARD_DESCRIPTORS.filter(isatty);
  if (terminals.length === 0) return;
  process.on('exit', (status) => {
    // SIGHUP may come a moment before the terminal goes.
    const isGoing = status === statusAfter('SIGHUP');
    for (const descriptor of terminals) if (isGoing || !isatty(descriptor)) closeSync(descriptor);
  });
}
