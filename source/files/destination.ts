// Finds out what an output path really leads to. Through links, it may be the input file or an open descriptor.
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { STDERR_DESCRIPTOR, STDOUT_DESCRIPTOR } from './descriptors.ts';

/** A path such as /dev/fd/3 or /proc/self/fd/3. The group is the descriptor's number. */
const DESCRIPTOR_PATH = /^\/(?:dev|proc\/(?:self|\d+))\/fd\/(\d+)$/;

export function statIfExists(path: string | undefined): fs.Stats | undefined {
  return path !== undefined && fs.existsSync(path) ? fs.statSync(path) : undefined;
}

function isSameFile(a: fs.Stats, b: fs.Stats | undefined): boolean {
  return b !== undefined && a.dev === b.dev && a.ino === b.ino;
}

/** Whether `output` and `input` are one regular file, by whatever links. An `input` of `-` is standard input. */
export function wouldOverwriteInput(output: string | undefined, input: string | undefined): boolean {
  const outputStats = statIfExists(output);
  if (!outputStats?.isFile()) return false;
  return isSameFile(outputStats, input === '-' ? fs.fstatSync(0) : statIfExists(input));
}

/**
 * The descriptor, already open in this process, that a path such as /dev/stdout or /dev/fd/3 stands for. To open the
 * path again would give a second offset into the file, and writes through the two would overwrite each other.
 */
export function inheritedDescriptorOf(path: string, stats: fs.Stats): number | undefined {
  const [, number] = DESCRIPTOR_PATH.exec(path) ?? [];
  const namesOpenDescriptor = number !== undefined && fs.existsSync(`/dev/fd/${number}`);
  const candidates = namesOpenDescriptor ? [Number(number)] : [STDOUT_DESCRIPTOR, STDERR_DESCRIPTOR];
  return candidates.find((descriptor) => isSameFile(stats, fs.fstatSync(descriptor)));
}

/** Where a path's symbolic links lead. Unlike `realpath`, this works even if no file is there yet. */
export function followLinks(path: string): string {
  const inRealFolder = join(fs.realpathSync(dirname(path)), basename(path));
  const isLink = fs.lstatSync(inRealFolder, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? followLinks(resolve(dirname(inRealFolder), fs.readlinkSync(inRealFolder))) : inRealFolder;
}
