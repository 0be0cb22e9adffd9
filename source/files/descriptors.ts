// Writing to a file descriptor that is already open, which may be a terminal, a pipe or a file.
import { fstatSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { retryUntilReady } from './system-errors.ts';

export const STDOUT_DESCRIPTOR = 1;
export const STDERR_DESCRIPTOR = 2;

const terminalStreams = new Map<number, NodeJS.WriteStream | undefined>();

/** Node's own stream for the descriptor, if the descriptor is standard output or standard error and is a terminal. */
export function terminalStreamOf(descriptor: number): NodeJS.WriteStream | undefined {
  if (!terminalStreams.has(descriptor)) terminalStreams.set(descriptor, findTerminalStream(descriptor));
  return terminalStreams.get(descriptor);
}

function findTerminalStream(descriptor: number): NodeJS.WriteStream | undefined {
  if (descriptor !== STDOUT_DESCRIPTOR && descriptor !== STDERR_DESCRIPTOR) return undefined;
  // Node takes time to create these streams on first use, so a pipe or a file is ruled out before they are touched.
  if (process.platform !== 'win32' && !fstatSync(descriptor).isCharacterDevice()) return undefined;
  const stream = descriptor === STDOUT_DESCRIPTOR ? process.stdout : process.stderr;
  if (!stream.isTTY) return undefined;
  // An error that has no listener would end the program. `writeFully` looks for an error after each write instead.
  return stream.on('error', () => {});
}

/** Returns only when all of the text has been written. A single write to a pipe may take only a part of it. */
export function writeFully(descriptor: number, text: string): void {
  // A Windows console would read raw bytes in its own code page, whereas Node's stream hands it characters.
  const terminal = terminalStreamOf(descriptor);
  if (terminal) {
    terminal.write(text);
    if (terminal.errored) throw terminal.errored;
    return;
  }
  const bytes = Buffer.from(text);
  let written = 0;
  while (written < bytes.length) written += retryUntilReady(() => writeSync(descriptor, bytes, written));
}

declare const WebAssembly: { Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer } };

// WASI's `poll_oneoff` reads a `subscription` record from memory, and writes back an `event` record and a count of
// events. These are the addresses of the three, and of the fields that are used here.
const SUBSCRIPTION = { start: 0, eventType: 8, descriptor: 16 };
const EVENT = { start: 64, error: 72 };
const EVENT_COUNT = 128;
/** WASI's event type for "the descriptor can be written to". */
const FD_WRITE = 2;

/**
 * Returns a function that tells whether the program that reads a pipe has closed it, as `head` does. A write would show
 * that too, but a long run may have nothing to write. The only other way is poll(2), which Node offers only through
 * WASI, its system interface for WebAssembly. If WASI fails, the reader is assumed to be still there.
 */
export function watchForClosedPipe(descriptor: number): () => boolean {
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFIFO() && !stats.isSocket()) return () => false;
    // Loading WASI would print a warning that it is experimental.
    process.removeAllListeners('warning');
    const { WASI } = createRequire(import.meta.url)('node:wasi') as typeof import('node:wasi');
    // Inside WASI, the pipe is known as standard output.
    const wasi = new WASI({ version: 'preview1', stdout: descriptor });
    const memory = new WebAssembly.Memory({ initial: 1 });
    wasi.initialize({ exports: { memory } });
    const bytes = new DataView(memory.buffer);
    const isLittleEndian = true;
    bytes.setUint8(SUBSCRIPTION.eventType, FD_WRITE);
    bytes.setUint32(SUBSCRIPTION.descriptor, STDOUT_DESCRIPTOR, isLittleEndian);
    const poll = (): number => wasi.wasiImport.poll_oneoff(SUBSCRIPTION.start, EVENT.start, 1, EVENT_COUNT);
    return () => poll() === 0 && bytes.getUint16(EVENT.error, isLittleEndian) !== 0;
  } catch {
    return () => false;
  }
}
