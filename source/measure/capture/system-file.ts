import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

/** Returns a file's text, or undefined if the file is missing or may not be read. */
export type ReadSystemFile = (path: string) => string | undefined;

/** Which files of /proc, /sys and /boot there are differs from machine to machine, so a failure is no error. */
export const readSystemFile: ReadSystemFile = (path) => {
  try {
    const bytes = readFileSync(path);
    return (path.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
  } catch {
    return undefined;
  }
};

/** The columns of a CPU's line in /proc/stat that are of use here, counted from the CPU's name. */
const CPU_TIME_COLUMNS = { idle: 4, steal: 8 };
/** The kernel gives those times in steps of this many ms. */
export const CPU_TIME_STEP_MS = 10;

/** The ms since boot for which each CPU was idle, or was kept from us by a hypervisor. An offline CPU gets NaN. */
export function readCpuTimes(
  cpus: readonly number[],
  kind: keyof typeof CPU_TIME_COLUMNS,
  read: ReadSystemFile,
): number[] {
  const stat = read('/proc/stat') ?? '';
  const lines = cpus.map((cpu) => new RegExp(`^cpu${cpu} .*`, 'm').exec(stat)?.[0]);
  return lines.map((line) => CPU_TIME_STEP_MS * Number(line?.split(' ')[CPU_TIME_COLUMNS[kind]]));
}
