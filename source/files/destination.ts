// What a path that is to be written leads to.
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

const DESCRIPTOR = /^\/(?:dev|proc\/(?:self|\d+))\/fd\/(\d+)$/;

export function statOf(path: string | undefined): fs.Stats | undefined {
  return path !== undefined && fs.existsSync(path) ? fs.statSync(path) : undefined;
}

function isSameFile(a: fs.Stats | undefined, b: fs.Stats | undefined): boolean {
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}

/** Whether writing to `output` would replace the plain file `input`, by whatever links. `-` is standard input. */
export function isInput(output: string | undefined, input: string | undefined): boolean {
  const stats = statOf(output);
  return stats?.isFile() === true && isSameFile(stats, input === '-' ? fs.fstatSync(0) : statOf(input));
}

/**
 * The open descriptor that a path stands for, as /dev/stdout and /dev/fd/3 do. Opening it afresh would give it an
 * offset of its own, and what others write to it would overwrite ours.
 */
export function descriptorOf(path: string, stats: fs.Stats): number | undefined {
  const named = DESCRIPTOR.exec(path)?.[1];
  const candidates = named !== undefined && fs.existsSync(`/dev/fd/${named}`) ? [Number(named)] : [1, 2];
  return candidates.find((descriptor) => isSameFile(stats, fs.fstatSync(descriptor)));
}

/** Where a path's links lead, even if nothing is there yet. */
export function followLinks(path: string): string {
  const real = join(fs.realpathSync(dirname(path)), basename(path));
  const isLink = fs.lstatSync(real, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? followLinks(resolve(dirname(real), fs.readlinkSync(real))) : real;
}
