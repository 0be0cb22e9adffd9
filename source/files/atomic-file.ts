import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../text/input-error.ts';
import { describeFailure, whenReady } from './failures.ts';

export function writeFully(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) done += whenReady(() => fs.writeSync(descriptor, bytes, done));
}

function isSameFile(a: fs.Stats | undefined, b: fs.Stats | undefined): boolean {
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}

/** Whether two paths lead to one plain file, by whatever links. */
export function nameOneFile(...paths: [string | undefined, string | undefined]): boolean {
  const [a, b] = paths.map((path) => (path !== undefined && fs.existsSync(path) ? fs.statSync(path) : undefined));
  return isSameFile(a, b) && a?.isFile() === true;
}

/** A file that appears whole or not at all: it is written beside its place, then renamed into it. */
export class AtomicFile {
  private descriptor: number | undefined;
  private target: string;
  /** Undefined for a device or a pipe, which cannot be replaced and is written directly. */
  private draft: string | undefined;

  constructor(private readonly path: string) {
    this.target = path;
    this.attempt(() => {
      if (path === '' || path.endsWith('/')) throw new Error('it names no file');
      const existing = fs.statSync(path, { throwIfNoEntry: false });
      // /dev/stdout may be a log that the shell is appending to.
      if (existing && (!existing.isFile() || [1, 2].some((stream) => isSameFile(existing, fs.fstatSync(stream))))) {
        this.descriptor = fs.openSync(path, 'a');
        return;
      }
      if (existing) {
        fs.accessSync(path, fs.constants.W_OK);
        // Replace what a link points at, and keep the link.
        this.target = fs.realpathSync(path);
      }
      const draft = join(dirname(this.target), `.schedtui-${process.pid}-${Date.now()}.tmp`);
      this.descriptor = fs.openSync(draft, 'wx');
      this.draft = draft;
      if (existing) fs.fchmodSync(this.descriptor, existing.mode);
    });
  }

  write(text: string): void {
    this.attempt(() => this.descriptor !== undefined && writeFully(this.descriptor, text));
  }

  commit(): void {
    this.attempt(() => {
      if (!this.draft || this.descriptor === undefined) return;
      fs.fsyncSync(this.descriptor);
      fs.renameSync(this.draft, this.target);
    });
    this.discard();
  }

  discard(): void {
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    this.descriptor = undefined;
    if (this.draft) fs.rmSync(this.draft, { force: true });
  }

  private attempt(operation: () => void): void {
    try {
      operation();
    } catch (error) {
      this.discard();
      throw new InputError(`cannot write ${this.path}: ${describeFailure(error)}.`);
    }
  }
}

export function writeAtomically(path: string, text: string): void {
  const file = new AtomicFile(path);
  file.write(text);
  file.commit();
}

/** Fails now if a later write to `path` would, and leaves nothing behind. */
export function checkWritable(path: string): void {
  new AtomicFile(path).discard();
}
