import { AtomicFile } from '../files/atomic-file.ts';
import { terminalOf, writeFully } from '../files/descriptors.ts';
import { codeOf, describeFailure } from '../files/failures.ts';
import { watchReader } from '../files/reader.ts';
import type { Chunks } from '../headless/run-config.ts';
import { type DisplayFlags, detectCapabilities } from '../terminal/capabilities.ts';
import { translate } from '../text/glyphs.ts';
import { InputError } from '../text/input-error.ts';
import { clearProgress } from './messages.ts';

const STDOUT = 1;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** How long a report may be silent before we look whether anyone is still reading, in ms. */
const SILENCE = 50;

/** Writes a report as it is made, to a file or to standard output. Returns false if the reader left early. */
export async function emit(pieces: Chunks, path?: string): Promise<boolean> {
  const file = path === undefined || path === '-' ? undefined : new AtomicFile(path);
  try {
    if (!file?.hasDraft) return writeThrough(pieces, file?.descriptor ?? STDOUT, path);
    await writeDraft(pieces, file);
    return true;
  } finally {
    file?.discard();
    clearProgress();
  }
}

function writeThrough(pieces: Chunks, descriptor: number, name = 'the output'): boolean {
  let hasLeft: (() => boolean) | undefined;
  let seenAt = Infinity;
  for (const piece of pieces) {
    if (piece.length === 0) {
      if (Date.now() < seenAt + SILENCE) continue;
      hasLeft ??= watchReader(descriptor);
      if (hasLeft()) return false;
    } else {
      if (terminalOf(descriptor)) clearProgress();
      try {
        writeFully(descriptor, piece);
      } catch (error) {
        if (codeOf(error) === 'EPIPE' || codeOf(error) === 'ECONNRESET') return false;
        throw new InputError(`cannot write ${name}: ${describeFailure(error)}.`);
      }
    }
    seenAt = Date.now();
  }
  return true;
}

async function writeDraft(pieces: Chunks, file: AtomicFile): Promise<void> {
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
    for (const signal of SIGNALS) process.off(signal, abandon);
  }
}

/** A report for people, in the characters that their terminal has. */
export function* forPeople(pieces: Chunks, flags: DisplayFlags): Chunks {
  const { charset } = detectCapabilities(flags);
  for (const piece of pieces) yield translate(piece, charset);
}
