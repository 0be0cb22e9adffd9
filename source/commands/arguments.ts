// Spellings that people type, and that yargs would refuse or misread.
import type { Options } from 'yargs';
import { InputError, unknown } from '../text/input-error.ts';
import { quoted } from '../text/printable.ts';
import { ALL_FLAGS, COMMANDS } from './flags.ts';

const FLAGS = new Map<string, Options>(Object.entries(ALL_FLAGS));
const LONG_NAMES = new Map([...FLAGS].flatMap(([name, { alias }]) => (alias ? [[alias, name]] : [])));

/** The arguments as yargs needs them: the command first, short flags apart, and switches as true or false. */
export function normalise(typed: readonly string[]): string[] {
  const rest = [...typed];
  const all: string[] = [];
  const words: number[] = [];
  while (rest.length > 0 && rest[0] !== '--') {
    const [argument] = rest.splice(0, 1);
    if (!/^-./.test(argument)) words.push(all.push(argument) - 1);
    else if (LONG_NAMES.has(argument[1]) || FLAGS.has(nameOf(argument.slice(1)))) rest.unshift(...unbundle(argument));
    else all.push(...longFlag(argument, rest));
  }
  const [first, second] = words.map((index) => all[index]);
  if (first === 'help' && second !== undefined && second !== 'help') return helpOn(second);
  return COMMANDS.includes(first) ? [first, ...all.toSpliced(words[0], 1), ...rest] : [...all, ...rest];
}

function nameOf(flag: string): string {
  return flag.split('=')[0];
}

/** `-cs1` is `--compute -s1`, and `-s1` is `--seed=1`. */
function unbundle(argument: string): string[] {
  const word = nameOf(argument.slice(1));
  if (FLAGS.has(word)) throw new InputError(`-${word} needs two dashes. Did you mean "--${word}"?`);
  const name = LONG_NAMES.get(argument[1]) ?? '';
  const tail = argument.slice(2);
  if (tail === '') return [`--${name}`];
  if (FLAGS.get(name)?.type === 'boolean' && /^[a-z]/i.test(tail)) return [`--${name}`, `-${tail}`];
  return [`--${name}=${tail.replace(/^=/, '')}`];
}

/** A flag, with the value that it takes from the `rest`. */
function longFlag(argument: string, rest: string[]): string[] {
  const [, name = '', value] = /^--([^=]+)(?:=(.*))?$/s.exec(argument) ?? [];
  const type = FLAGS.get(name.replace(/^no-/, ''))?.type;
  const [next] = rest;
  if (type === 'boolean') {
    const given = value ?? (next === 'true' || next === 'false' ? rest.shift() : undefined);
    return given === undefined ? [argument] : switchOf(name, given);
  }
  // A value may start with a dash, as in "--seed -1" and "--columns -,work", but is not a flag.
  const takesNext = type && value === undefined && next !== undefined && !/^--|^-[a-z]/i.test(next);
  return [takesNext && !name.startsWith('no-') ? `${argument}=${rest.shift()}` : argument];
}

/** yargs takes every value but "true" for false. */
function switchOf(name: string, value: string): string[] {
  if (/^(true|yes|y|on|1|always)$/i.test(value)) return [`--${name}=true`];
  if (/^(false|no|n|off|0|never)$/i.test(value)) return [`--${name}=false`];
  if (name === 'color' && value === 'auto') return [];
  throw new InputError(`--${name}: cannot read ${quoted(value)}. Write --${name} alone, or give yes or no.`);
}

function helpOn(command: string): string[] {
  if (!COMMANDS.includes(command)) throw new InputError(unknown('command', command, COMMANDS));
  return [command, '--help'];
}
