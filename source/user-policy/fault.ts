import { inspect, types } from 'node:util';
import type { RunQueue } from '../engine/run-queue.ts';
import { InputError } from '../text/input-error.ts';
import { oneLine, printable } from '../text/printable.ts';
import { Breach, SourceMistake } from './code.ts';

const MAX_LENGTH = 300;

/** A policy has gone wrong: "mine.js:7: in pick at 80 ms: …". `doing` is the hook, or what else was running. */
export function policyFault(error: unknown, place: string, doing: string, { now, owner: group }: RunQueue): InputError {
  const message =
    error instanceof SourceMistake
      ? `${error.place}: ${error.message}`
      : `${place}: in ${doing} at ${now} ms${group ? `, for the group ${group.name}` : ''}: ${causeOf(error)}`;
  return Object.assign(new InputError(message), { cause: error });
}

function causeOf(error: unknown): string {
  if (error instanceof Breach) return error.message;
  if (!types.isNativeError(error)) return `it threw ${inWords(error)}.`;
  const text = clip(`${error.name}: ${error.message}`, MAX_LENGTH).replace(/[.?!]?$/, (stop) => stop || '.');
  const isWrite = /object is not extensible|read only property|only a getter/.test(text);
  return isWrite ? `${text} Jobs and the cpu are read-only: keep your numbers in a Map.` : text;
}

/** Any value, in a few words. */
export function inWords(value: unknown): string {
  return clip(inspect(value, { depth: 0, breakLength: Infinity }), 60);
}

/** A policy's text as one printable line of limited length. */
export function clip(text: string, length: number): string {
  const line = oneLine(text.slice(0, 2 * length));
  return line.length > length ? `${printable(line.slice(0, length))}...` : line;
}
