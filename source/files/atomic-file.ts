import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../text/input-error.ts';
import { writeFully } from './descriptors.ts';
import { followLinks, inheritedDescriptorOf, statIfExists } from './destination.ts';
import { describeFailure, errorCodeOf, sleepSync } from './system-errors.ts';

const PIPE_RETRY_MS = 20;

/**
 * A file that appears whole or not at all. The text goes to a temporary file in the same folder, which `commit` renames
 * to the real name. A device, a pipe or an inherited descriptor cannot be replaced, so it is written to directly.
 * Any failure discards the temporary file, and is thrown as an InputError.
 */
export class AtomicFile {
  /** Undefined once the file has been committed or discarded. */
  descriptor: number | undefined;
  private temporary: { readonly path: string; readonly finalPath: string } | undefined;
  /** An inherited descriptor, such as standard output, must be left open. */
  private isInherited = false;

  /** `pipeTimeoutMs` is how long to wait for a named pipe to get a reader. The default is for ever. */
  constructor(
    private readonly path: string,
    pipeTimeoutMs = Infinity,
  ) {
    this.discardOnFailure(() => {
      if (path === '' || path.endsWith('/')) throw new Error('it names no file');
      const existing = fs.statSync(path, { throwIfNoEntry: false });
      if (existing) this.descriptor = inheritedDescriptorOf(path, existing);
      this.isInherited = this.descriptor !== undefined;
      if (this.isInherited) return;
      if (!existing || existing.isFile()) this.openTemporary(existing);
      else this.descriptor = openDirectly(path, existing.isFIFO() ? pipeTimeoutMs : Infinity);
    });
  }

  /** False if the destination is written to directly. */
  get hasTemporaryFile(): boolean {
    return this.temporary !== undefined;
  }

  write(text: string): void {
    this.discardOnFailure(() => {
      if (this.descriptor !== undefined) writeFully(this.descriptor, text);
    });
  }

  commit(): void {
    this.discardOnFailure(() => {
      if (!this.temporary || this.descriptor === undefined) return;
      fs.fsyncSync(this.descriptor);
      fs.renameSync(this.temporary.path, this.temporary.finalPath);
    });
    this.discard();
  }

  /** Closes the file, and removes the temporary file if it is still there. It is safe to call this more than once. */
  discard(): void {
    if (this.descriptor !== undefined && !this.isInherited) fs.closeSync(this.descriptor);
    this.descriptor = undefined;
    if (this.temporary) fs.rmSync(this.temporary.path, { force: true });
  }

  private openTemporary(existing: fs.Stats | undefined): void {
    // A rename would replace even a read-only file, so the permission is checked here.
    if (existing) fs.accessSync(this.path, fs.constants.W_OK);
    // If the path is a symbolic link, the file that it points at is replaced and the link is kept.
    const finalPath = followLinks(this.path);
    const path = join(dirname(finalPath), `.schedtui-${process.pid}-${Date.now()}.tmp`);
    this.descriptor = fs.openSync(path, 'wx');
    this.temporary = { path, finalPath };
    if (existing) fs.fchmodSync(this.descriptor, existing.mode);
  }

  private discardOnFailure(operation: () => void): void {
    try {
      operation();
    } catch (error) {
      this.discard();
      throw cannotWriteError(this.path, error);
    }
  }
}

function cannotWriteError(path: string, error: unknown): InputError {
  return new InputError(`cannot write ${path}: ${describeFailure(error)}.`);
}

/** Opening a named pipe blocks until it has a reader. With O_NONBLOCK it fails with ENXIO instead, and can time out. */
function openDirectly(path: string, timeoutMs: number): number {
  if (timeoutMs === Infinity) return fs.openSync(path, 'a');
  const deadline = Date.now() + timeoutMs;
  while (true) {
    try {
      return fs.openSync(path, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK);
    } catch (error) {
      if (errorCodeOf(error) !== 'ENXIO') throw error;
      if (Date.now() >= deadline) throw new Error('nothing is reading that pipe');
      sleepSync(PIPE_RETRY_MS);
    }
  }
}

export function writeAtomically(path: string, text: string, pipeTimeoutMs = Infinity): void {
  const file = new AtomicFile(path, pipeTimeoutMs);
  file.write(text);
  file.commit();
}

/** Throws now if a later write to `path` would fail. It leaves nothing behind. */
export function checkWritable(path: string): void {
  if (!statIfExists(path)?.isFIFO()) {
    new AtomicFile(path).discard();
    return;
  }
  // A named pipe is not opened for the test, because its reader would take the closing for the end of the output.
  try {
    fs.accessSync(path, fs.constants.W_OK);
  } catch (error) {
    throw cannotWriteError(path, error);
  }
}
