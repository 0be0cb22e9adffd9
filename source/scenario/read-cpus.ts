// Reads the values that are about CPUs: how many there are, how often they are balanced, which ones a job may use, and
// how much of them a group requests or is limited to.
import { InputError } from '../text/input-error.ts';
import { quoted } from '../text/printable.ts';
import { BALANCE_RANGE, CPUS_RANGE, MAX_CPUS, MIN_LIMIT } from './limits.ts';
import { ambiguousNumberMessage, readWholeMs, readWholeNumber } from './read-values.ts';

/** Docker's `--cpus 0.5` and Kubernetes's `500m`, which limit a container and say nothing of the machine. */
const PART_OF_A_CPU = /^(\d*\.\d*[1-9]\d*|\d+m)$/;
/** One CPU, or a range of them such as `0-3`. */
const CPU_RANGE = /^(\d+)(?:[-–](\d+))?$/;
/** A size such as `512Mi` or `1G`. A capital M is mega, and a small m is milli. */
export const AMOUNT_OF_MEMORY = /^[\d.]+ ?([kKMGTgt]i?[bB]?|mi|mb)$/;
const UNITS_PER_CPU: Record<string, number> = { '': 1, m: 1000, '%': 100 };

export function readCpuCount(text: string): number {
  const typed = text.trim();
  if (PART_OF_A_CPU.test(typed))
    throw new InputError(
      `${quoted(typed)} is not a whole number, and this counts the machine's CPUs. ` +
        `To limit jobs to that much, put them in a group with a limit, as in --group app:limit=${typed}.`,
    );
  return readWholeNumber(text, CPUS_RANGE);
}

/** Reads `2`, `0.5`, Kubernetes's `500m` or systemd's `50%`, as a number of CPUs. */
export function readCpuAmount(text: string): number {
  const typed = text.normalize('NFKC').trim();
  const [, digits, unit] = /^\+?((?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?) ?([m%]?)$/.exec(typed) ?? [];
  const remedy = 'Give CPUs, as in 2 or 0.5, or millicores, as in 500m.';
  if (AMOUNT_OF_MEMORY.test(typed)) throw new InputError(`${quoted(typed)} is an amount of memory. ${remedy}`);
  if (/^\d+,\d/.test(typed)) throw new InputError(ambiguousNumberMessage(typed));
  if (digits === undefined) throw new InputError(`cannot read ${quoted(typed)}. ${remedy}`);
  const cpus = Number((Number(digits) / UNITS_PER_CPU[unit]).toPrecision(12));
  if (cpus <= MAX_CPUS) return cpus;
  const advice = unit === '' ? `For millicores, write ${digits}m.` : remedy;
  throw new InputError(`${quoted(typed)} is more than ${MAX_CPUS} CPUs. ${advice}`);
}

export function readLimit(text: string): number | 'max' {
  if (text.trim().toLowerCase() === 'max') return 'max';
  if (/\d ?[muµμ]?s\s*$/.test(text))
    throw new InputError(`${quoted(text)} is a time. Give it as quota, or give a limit in CPUs, as in 0.5 or 500m.`);
  // Elsewhere 0 and -1 mean no limit.
  const cpus = text.trim() === '-1' ? 0 : readCpuAmount(text);
  if (cpus < MIN_LIMIT) throw new InputError(`${quoted(text)} is out of range. Give 1m or more, or for no limit, max.`);
  return cpus;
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
