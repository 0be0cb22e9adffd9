// Deals with what people type and yargs would refuse or misread: the arguments are rewritten before yargs sees them,
// and a spelling is suggested for one that it still does not know.

import type { Options } from 'yargs';
import { closestWord, InputError, unknownWordMessage } from '../../text/input-error.ts';
import { quoted } from '../../text/printable.ts';
import { ALL_FLAGS, COMMANDS } from './flags.ts';

const FLAGS = new Map<string, Options>(Object.entries(ALL_FLAGS));
/** From a flag's letter to its full name, as from `s` to `seed`. */
const LONG_NAMES = new Map([...FLAGS].flatMap(([name, { alias }]) => (alias ? [[alias, name]] : [])));

/** Puts the command first, writes each short flag as a long one, and gives a switch's value as true or false. */
export function rewriteForYargs(typed: readonly string[]): string[] {
  const unread = [...typed];
  const rewritten: string[] = [];
  /** Where in `rewritten` the arguments are that are neither flags nor their values. */
  const positionalIndexes: number[] = [];
  // Whatever follows "--" is passed on as it is.
  while (unread.length > 0 && unread[0] !== '--') {
    const [argument] = unread.splice(0, 1);
    const isFlag = /^-./.test(argument);
    if (!isFlag) {
      positionalIndexes.push(rewritten.length);
      rewritten.push(argument);
    } else if (FLAGS.has(nameAfterOneDash(argument))) {
      const name = nameAfterOneDash(argument);
      throw new InputError(`-${name} needs two dashes. Did you mean "--${name}"?`);
    } else if (LONG_NAMES.has(argument[1])) {
      unread.unshift(...expandShortFlag(argument));
    } else {
      rewritten.push(...rewriteLongFlag(argument, unread));
    }
  }

  const [first, second] = positionalIndexes.map((index) => rewritten[index]);
  if (first === 'help' && second !== undefined && second !== 'help') {
    if (!COMMANDS.includes(second)) throw new InputError(unknownWordMessage('command', second, COMMANDS));
    return [second, '--help'];
  }
  if (COMMANDS.includes(first)) return [first, ...rewritten.toSpliced(positionalIndexes[0], 1), ...unread];
  return [...rewritten, ...unread];
}

/** Turns "-seed=1" into "seed". */
function nameAfterOneDash(argument: string): string {
  return argument.slice(1).split('=')[0];
}

/** Expands the first letter only: `-cs1` becomes `--compute -s1`, and `-s1` becomes `--seed=1`. */
function expandShortFlag(argument: string): string[] {
  const name = LONG_NAMES.get(argument[1]) ?? '';
  const tail = argument.slice(2);
  if (tail === '') return [`--${name}`];
  if (FLAGS.get(name)?.type === 'boolean' && /^[a-z]/i.test(tail)) return [`--${name}`, `-${tail}`];
  return [`--${name}=${tail.replace(/^=/, '')}`];
}

/** Joins a flag to its value with "=". If that value is the next argument, it is removed from `unread`. */
function rewriteLongFlag(argument: string, unread: string[]): string[] {
  const [, name = '', value] = /^--([^=]+)(?:=(.*))?$/s.exec(argument) ?? [];
  const type = FLAGS.get(name.replace(/^no-/, ''))?.type;
  const [next] = unread;
  if (type === 'boolean') {
    const given = value ?? (next === 'true' || next === 'false' ? unread.shift() : undefined);
    return given === undefined ? [argument] : rewriteSwitch(name, given);
  }
  const needsValue = type !== undefined && value === undefined && !name.startsWith('no-');
  // A value may start with a dash, as in "--seed -1" and "--columns -,work", so long as it does not look like a flag.
  const isNextAValue = next !== undefined && !/^--|^-[a-z]/i.test(next);
  return [needsValue && isNextAValue ? `${argument}=${unread.shift()}` : argument];
}

/** Left to itself, yargs would read every value but "true" as false. */
function rewriteSwitch(name: string, value: string): string[] {
  if (/^(true|yes|y|on|1|always)$/i.test(value)) return [`--${name}=true`];
  if (/^(false|no|n|off|0|never)$/i.test(value)) return [`--${name}=false`];
  if (name === 'color' && value === 'auto') return [];
  throw new InputError(`--${name}: cannot read ${quoted(value)}. Write --${name} alone, or give yes or no.`);
}

/** The command or the flag that was probably meant, when yargs does not know an argument. */
export function suggestSpelling(unknownArgument: string, firstArgument: string): string | undefined {
  // A misspelt command is taken for a scenario's name, which makes the argument after it the unknown one.
  if (!COMMANDS.includes(firstArgument) && !firstArgument.startsWith('-')) {
    const command = closestWord(firstArgument, COMMANDS);
    if (command !== undefined) return command;
  }
  // Only the homework has --jobs. Anywhere else it is a slip for --job.
  const names = [...FLAGS.keys()].filter((name) => name !== 'jobs' || firstArgument === 'homework');
  // A flag that belongs to another command is not misspelt.
  if (names.includes(unknownArgument)) return undefined;
  const name = closestWord(unknownArgument, names);
  return name === undefined ? undefined : `--${name}`;
}
