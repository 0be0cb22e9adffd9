import { AtomicFile, writeFully } from '../files/atomic-file.ts';
import { codeOf, describeFailure } from '../files/failures.ts';
import type { Pieces } from '../run/study.ts';
import { type DisplayFlags, detectCapabilities } from '../terminal/capabilities.ts';
import { translate } from '../text/glyphs.ts';
import { InputError } from '../text/input-error.ts';
import { clearProgress, isTerminal } from './messages.ts';

const STDOUT = 1;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Writes a report as it is made, to a file or to standard output. Returns false if the reader left early. */
export async function emit(pieces: Pieces, path?: string): Promise<boolean> {
  try {
    if (path === undefined || path === '-') return toStandardOutput(pieces);
    await toFile(pieces, path);
    return true;
  } finally {
    clearProgress();
  }
}

function toStandardOutput(pieces: Pieces): boolean {
  const sharesScreen = isTerminal(STDOUT);
  for (const piece of pieces) {
    if (piece.length === 0) continue;
    if (sharesScreen) clearProgress();
    try {
      writeFully(STDOUT, piece);
    } catch (error) {
      if (codeOf(error) === 'EPIPE' || codeOf(error) === 'ECONNRESET') return false;
      throw new InputError(`cannot write the output: ${describeFailure(error)}.`);
    }
  }
  return true;
}

async function toFile(pieces: Pieces, path: string): Promise<void> {
  const file = new AtomicFile(path);
  const abandon = (signal: NodeJS.Signals): void => {
    file.discard();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, abandon);
  try {
    for (const piece of pieces) {
      if (piece.length > 0) file.write(piece);
      // Signals are delivered only between tasks.
      await new Promise(setImmediate);
    }
    file.commit();
  } finally {
    file.discard();
    for (const signal of SIGNALS) process.off(signal, abandon);
  }
}

/** A report for people, in the characters that their terminal has. */
export function* forPeople(pieces: Pieces, flags: DisplayFlags): Pieces {
  const { charset } = detectCapabilities(flags);
  for (const piece of pieces) yield translate(piece, charset);
}
