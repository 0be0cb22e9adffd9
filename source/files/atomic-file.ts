import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../text/input-error.ts';
import { writeFully } from './descriptors.ts';
import { descriptorOf, followLinks, statOf } from './destination.ts';
import { codeOf, describeFailure, pause } from './failures.ts';

/**
 * A file that appears whole or not at all: it is written beside its place, then renamed into it. A device, a pipe or an
 * open descriptor cannot be replaced, and is written through.
 */
export class AtomicFile {
  descriptor: number | undefined;
  private draft: { readonly path: string; readonly target: string } | undefined;
  private isBorrowed = false;

  /** `patience` is how many ms to wait for a named pipe to get a reader. */
  constructor(
    private readonly path: string,
    patience = Infinity,
  ) {
    this.attempt(() => {
      if (path === '' || path.endsWith('/')) throw new Error('it names no file');
      const existing = fs.statSync(path, { throwIfNoEntry: false });
      this.descriptor = existing && descriptorOf(path, existing);
      this.isBorrowed = this.descriptor !== undefined;
      if (this.isBorrowed) return;
      if (existing && !existing.isFile()) this.descriptor = openThrough(path, existing.isFIFO() ? patience : Infinity);
      else this.startDraft(existing);
    });
  }

  get hasDraft(): boolean {
    return this.draft !== undefined;
  }

  write(text: string): void {
    this.attempt(() => this.descriptor !== undefined && writeFully(this.descriptor, text));
  }

  commit(): void {
    this.attempt(() => {
      if (!this.draft || this.descriptor === undefined) return;
      fs.fsyncSync(this.descriptor);
      fs.renameSync(this.draft.path, this.draft.target);
    });
    this.discard();
  }

  discard(): void {
    if (this.descriptor !== undefined && !this.isBorrowed) fs.closeSync(this.descriptor);
    this.descriptor = undefined;
    if (this.draft) fs.rmSync(this.draft.path, { force: true });
  }

  private startDraft(existing: fs.Stats | undefined): void {
    if (existing) fs.accessSync(this.path, fs.constants.W_OK);
    // Replace what a link points at, and keep the link.
    const target = followLinks(this.path);
    const path = join(dirname(target), `.schedtui-${process.pid}-${Date.now()}.tmp`);
    this.descriptor = fs.openSync(path, 'wx');
    this.draft = { path, target };
    if (existing) fs.fchmodSync(this.descriptor, existing.mode);
  }

  private attempt(operation: () => void): void {
    try {
      operation();
    } catch (error) {
      this.discard();
      throw cannotWrite(this.path, error);
    }
  }
}

function cannotWrite(path: string, error: unknown): InputError {
  return new InputError(`cannot write ${path}: ${describeFailure(error)}.`);
}

function openThrough(path: string, patience: number): number {
  if (patience === Infinity) return fs.openSync(path, 'a');
  for (const deadline = Date.now() + patience; ; pause(20)) {
    try {
      return fs.openSync(path, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK);
    } catch (error) {
      if (codeOf(error) !== 'ENXIO') throw error;
      if (Date.now() >= deadline) throw new Error('nothing is reading that pipe');
    }
  }
}

export function writeAtomically(path: string, text: string, patience?: number): void {
  const file = new AtomicFile(path, patience);
  file.write(text);
  file.commit();
}

/** Fails now if a later write to `path` would, and leaves nothing behind. */
export function checkWritable(path: string): void {
  // A pipe's reader would take its closing for the end.
  if (!statOf(path)?.isFIFO()) new AtomicFile(path).discard();
  else {
    try {
      fs.accessSync(path, fs.constants.W_OK);
    } catch (error) {
      throw cannotWrite(path, error);
    }
  }
}
