import { fstatSync } from 'node:fs';
import { createRequire } from 'node:module';

declare const WebAssembly: { Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer } };

// Offsets into WASI's records of a subscription and an event, and the tag of "can be written".
const SUBSCRIPTION = { at: 0, tag: 8, descriptor: 16, toWrite: 2 };
const EVENT = { at: 64, error: 72, count: 128 };

/**
 * Returns a test of whether a pipe's reader has left. A write would tell, but a long run may have nothing to write.
 * That leaves poll(2), which Node offers only through WASI. Where that fails, the reader is taken to be there.
 */
export function watchReader(descriptor: number): () => boolean {
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFIFO() && !stats.isSocket()) return () => false;
    // Loading it would print a warning that it is experimental.
    process.removeAllListeners('warning');
    const { WASI } = createRequire(import.meta.url)('node:wasi') as typeof import('node:wasi');
    const wasi = new WASI({ version: 'preview1', stdout: descriptor });
    const memory = new WebAssembly.Memory({ initial: 1 });
    wasi.initialize({ exports: { memory } });
    const bytes = new DataView(memory.buffer);
    bytes.setUint8(SUBSCRIPTION.tag, SUBSCRIPTION.toWrite);
    bytes.setUint32(SUBSCRIPTION.descriptor, 1, true);
    const poll = (): number => wasi.wasiImport.poll_oneoff(SUBSCRIPTION.at, EVENT.at, 1, EVENT.count);
    return () => poll() === 0 && bytes.getUint16(EVENT.error, true) !== 0;
  } catch {
    return () => false;
  }
}
