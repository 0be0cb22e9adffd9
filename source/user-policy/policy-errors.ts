// The ways in which a user's policy can go wrong, and the one message that each becomes.

import { inspect, types } from 'node:util';
import type { Entity } from '../engine/entity.ts';
import type { RunQueue } from '../engine/run-queue.ts';
import { InputError } from '../text/input-error.ts';
import { oneLine, printable } from '../text/printable.ts';

const MAX_ERROR_LENGTH = 300;
const MAX_VALUE_LENGTH = 60;

export const CANNOT_WAIT = 'a scheduler cannot wait. Remove async, await and promises, and put imports at the top.';

/** The policy broke a rule of the contract. We throw these, unlike the errors that the user's own code throws. */
export class ContractError extends Error {}

/** The watchdog stopped a call that took too much time or memory. A location is a file and a line: "mine.js:7". */
export class RunawayError extends ContractError {
  constructor(
    readonly location: string,
    message: string,
  ) {
    super(message);
  }
}

/** A file could not be read or compiled, so none of it has run. */
export class SourceError extends Error {
  constructor(
    readonly location: string,
    message: string,
  ) {
    super(message);
  }
}

export function notANumber(what: string, entity: Entity, value: unknown): ContractError {
  const remedy = Number.isNaN(value) ? 'Look for 0 / 0, or a sum with something undefined.' : 'It must be a number.';
  return new ContractError(`${what} is ${describeValue(value)} for ${entity.name}. ${remedy}`);
}

/**
 * Turns whatever was thrown into the fault that halts the run: "mine.js:7: in pick at 80 ms: …". `callName` is the
 * hook that was running, or a phrase such as "its top level".
 */
export function policyFault(error: unknown, location: string, callName: string, runQueue: RunQueue): InputError {
  const { now, owner, id, run } = runQueue;
  const onCpu = run.workload.cpus > 1 ? ` on CPU ${id}` : '';
  const forGroup = owner ? `, for the group ${owner.name}` : '';
  const message =
    error instanceof SourceError
      ? `${error.location}: ${error.message}`
      : `${location}: in ${callName} at ${now} ms${onCpu}${forGroup}: ${describeThrown(error)}`;
  return Object.assign(new InputError(message), { cause: error });
}

function describeThrown(error: unknown): string {
  if (error instanceof ContractError) return error.message;
  // A policy's file has an `Error` class of its own, which `instanceof Error` would not recognise.
  if (!types.isNativeError(error)) return `it threw ${describeValue(error)}.`;
  const text = clipToLine(`${error.name}: ${error.message}`, MAX_ERROR_LENGTH);
  const sentence = /[.?!]$/.test(text) ? text : `${text}.`;
  const triedToWrite = /object is not extensible|read only property|only a getter/.test(sentence);
  return triedToWrite ? `${sentence} Jobs and the cpu are read-only: keep your numbers in a Map.` : sentence;
}

/** Any value, short enough to quote in a message. */
export function describeValue(value: unknown): string {
  return clipToLine(inspect(value, { depth: 0, breakLength: Infinity }), MAX_VALUE_LENGTH);
}

/** Makes text from a policy into one printable line, which ends in "..." if it had to be cut at `maxLength`. */
export function clipToLine(text: string, maxLength: number): string {
  // The text may be huge, so most of the excess is dropped before any work is done on it.
  const line = oneLine(text.slice(0, 2 * maxLength));
  return line.length > maxLength ? `${printable(line.slice(0, maxLength))}...` : line;
}
