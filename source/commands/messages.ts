import { terminalOf, writeFully } from '../files/descriptors.ts';

const STDERR = 2;
const QUIET_MS = 400;

let shownAt = Date.now() + QUIET_MS;
/** The columns that the progress on screen takes. */
let shown = 0;

/** Messages are a courtesy: with nobody left to read them, the work goes on. */
function write(text: string): void {
  try {
    writeFully(STDERR, text);
  } catch {}
}

export function say(message: string): void {
  clearProgress();
  write(`schedtui: ${message}\n`);
}

/** Passes on a line that a user's policy printed, away from the report. */
export function relay(line: string): void {
  clearProgress();
  write(`${line}\n`);
}

/** Shows how far long work has come, if someone is watching. */
export function showProgress(fraction: number, doing = 'simulating'): void {
  if (Date.now() < shownAt + 100) return;
  shownAt = Date.now();
  if (!terminalOf(STDERR)) return;
  const line = `${doing}: ${String(Math.floor(fraction * 100)).padStart(3)}%`.padEnd(shown);
  shown = line.length;
  write(`\r${line}`);
}

export function clearProgress(): void {
  if (shown > 0) write(`\r${' '.repeat(shown)}\r`);
  shown = 0;
}
