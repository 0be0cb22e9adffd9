import { fstatSync, writeSync } from 'node:fs';
import { whenReady } from './failures.ts';

const terminals = new Map<number, NodeJS.WriteStream | undefined>();

/** Node's own stream for standard output or error, if that is a terminal. */
export function terminalOf(descriptor: number): NodeJS.WriteStream | undefined {
  if (!terminals.has(descriptor)) {
    // The streams take time to load, so a pipe or a file is ruled out first.
    const mayBe =
      [1, 2].includes(descriptor) && (process.platform === 'win32' || fstatSync(descriptor).isCharacterDevice());
    const stream = mayBe ? process[descriptor === 1 ? 'stdout' : 'stderr'] : undefined;
    // Its errors are read after each write.
    terminals.set(descriptor, stream?.isTTY ? stream.on('error', () => {}) : undefined);
  }
  return terminals.get(descriptor);
}

export function writeFully(descriptor: number, text: string): void {
  // A Windows console would read raw bytes in its own code page. Node's stream hands it characters.
  const terminal = terminalOf(descriptor);
  if (terminal) {
    terminal.write(text);
    if (terminal.errored) throw terminal.errored;
    return;
  }
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(descriptor, bytes, done));
}
