// Everything that is not a report goes to standard error: messages, what a user's policy prints, and progress.

import type { LogListener } from '../../engine/simulation.ts';
import { STDERR_DESCRIPTOR, terminalStreamOf, writeFully } from '../../files/descriptors.ts';

/** Work that is done within this many ms of the program's start shows no progress. */
const PROGRESS_DELAY_MS = 500;
const PROGRESS_INTERVAL_MS = 100;

let nextProgressAt = Date.now() + PROGRESS_DELAY_MS;
/** The columns that the line of progress takes on screen, or 0 if there is none. */
let progressWidth = 0;

/** Prints a message of the program's own, after its name. */
export function printMessage(message: string): void {
  printToStderr(`schedtui: ${message}`);
}

function printToStderr(line: string): void {
  clearProgress();
  write(`${line}\n`);
}

/** Prints what a policy logs. A report may play many runs, each with the same warnings, and each is printed once. */
export function createLogPrinter(): LogListener {
  const warnings = new Set<string>();
  return (text, isWarning) => {
    if (!isWarning || !warnings.has(text)) printToStderr(text);
    if (isWarning) warnings.add(text);
  };
}

/** Shows how far long work has come, from 0 to 1, if standard error is a terminal. */
export function showProgress(fraction: number, activity = 'simulating'): void {
  if (Date.now() < nextProgressAt) return;
  nextProgressAt = Date.now() + PROGRESS_INTERVAL_MS;
  if (!terminalStreamOf(STDERR_DESCRIPTOR)) return;
  const percent = String(Math.floor(fraction * 100)).padStart(3);
  // The padding covers the end of a longer line before it.
  const line = `${activity}: ${percent}%`.padEnd(progressWidth);
  progressWidth = line.length;
  write(`\r${line}`);
}

export function clearProgress(): void {
  if (progressWidth > 0) write(`\r${' '.repeat(progressWidth)}\r`);
  progressWidth = 0;
}

function write(text: string): void {
  try {
    writeFully(STDERR_DESCRIPTOR, text);
  } catch {
    // If nobody is left to read the messages, the work should still go on.
  }
}
