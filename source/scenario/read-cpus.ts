// Reads the values that are about CPUs: how many there are, how often they are balanced, and which ones a job may use.
import { InputError } from '../text/input-error.ts';
import { quoted } from '../text/printable.ts';
import { BALANCE_RANGE, CPUS_RANGE, MAX_CPUS } from './limits.ts';
import { readWholeMs, readWholeNumber } from './read-values.ts';

/** Docker's `--cpus 0.5` and Kubernetes's `500m`, which limit a container and say nothing of the machine. */
const PART_OF_A_CPU = /^(\d*\.\d*[1-9]\d*|\d+m)$/;
/** One CPU, or a range of them such as `0-3`. */
const CPU_RANGE = /^(\d+)(?:[-–](\d+))?$/;

export function readCpuCount(text: string): number {
  const typed = text.trim();
  if (PART_OF_A_CPU.test(typed))
    throw new InputError(
      `${quoted(typed)} is not a whole number, and this counts the machine's CPUs. ` +
        `To limit jobs to that much, put them in a group with a limit, as in --group app:limit=${typed}.`,
    );
  return readWholeNumber(text, CPUS_RANGE);
}

export function readBalance(text: string): number | 'off' {
  // Some writers of YAML turn a bare off into false.
  if (/^(off|false|no|never|none)$/i.test(text.trim())) return 'off';
  if (/^(0|on|true|yes)$/i.test(text.trim()))
    throw new InputError(`${quoted(text.trim())} is no time between balancings. Give 1 ms or more, or off.`);
  return readWholeMs(text, BALANCE_RANGE);
}

/** Reads a list of CPUs as taskset -c and cpuset write one, such as `0,2-3`. Returns each CPU once, in rising order. */
export function readAffinity(text: string): number[] {
  const items = text
    .normalize('NFKC')
    .replace(/^\s*\[(.*)\]\s*$/s, '$1')
    .replace(/ ?([-–]) ?/g, '$1')
    .split(/[\s,;]+/)
    .filter((item) => item !== '');
  if (items.length === 0) throw new InputError('this names no CPU. Name one, or leave affinity out to allow them all.');
  const cpus = new Set<number>();
  for (const item of items) {
    const [, first, last = first] = CPU_RANGE.exec(item) ?? [];
    if (first === undefined || Number(first) > Number(last))
      throw new InputError(`cannot read ${quoted(item)}. List CPUs by their numbers, as in 0, [0, 2] or 0-3.`);
    if (Number(last) >= MAX_CPUS)
      throw new InputError(`${quoted(item)} is out of range. CPUs are numbered from 0 to at most ${MAX_CPUS - 1}.`);
    for (let cpu = Number(first); cpu <= Number(last); cpu++) cpus.add(cpu);
  }
  return [...cpus].sort((a, b) => a - b);
}
