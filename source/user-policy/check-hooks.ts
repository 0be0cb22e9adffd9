// Checks the shape of what a user's function returned, before any of it is called.

import { types } from 'node:util';
import type { Hooks } from '../engine/contract.ts';
import type { Options } from '../policies/policy.ts';
import { nearest } from '../text/input-error.ts';
import { quoted } from '../text/printable.ts';
import { Breach } from './code.ts';
import { inWords } from './fault.ts';

export type HookName = Exclude<keyof Hooks, 'show'>;

const HOOKS: readonly HookName[] = [
  'pick',
  'slice',
  'charge',
  'turnIsOver',
  'enqueue',
  'preempts',
  'dequeue',
  'reweigh',
  'forget',
  'idle',
  'why',
];

export function makeHooks(policy: unknown, options: Options): Hooks {
  if (typeof policy !== 'function')
    throw new Breach(`it is ${inWords(policy)}. Write: export default function (options) { return { pick }; }`);
  checkFunction('it', policy);
  if (/^class\b/.test(String(policy)))
    throw new Breach(`it is a class. Write: export default (options) => new ${policy.name || 'Policy'}(options);`);
  const hooks: Partial<Record<keyof Hooks, unknown>> | undefined = policy({ ...options });
  if (typeof hooks !== 'object' || hooks?.pick === undefined)
    throw new Breach(`it returned ${inWords(hooks)}, which has no pick. Return { pick: (cpu) => a runnable job }.`);
  for (const name of HOOKS) if (hooks[name] !== undefined) checkFunction(name, hooks[name]);
  const { show = {} } = hooks;
  if (typeof show !== 'object' || show === null || Array.isArray(show))
    throw new Breach(`show is ${inWords(show)}. Write it as { pass: (job) => a number }.`);
  for (const [name, value] of Object.entries(show)) checkFunction(`show.${name}`, value);
  return hooks as Hooks;
}

function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') throw new Breach(`${name} is ${inWords(value)}. It must be a function.`);
  if (types.isAsyncFunction(value)) throw new Breach(`${name} is async, but a scheduler cannot wait. Remove "async".`);
}

/** A misspelt hook would never be called. These may be helpers, though, so they are not refused. */
export function strayHooks(hooks: Hooks): string[] {
  const missing = HOOKS.filter((name) => !hooks[name]);
  return Object.keys(hooks).flatMap((key) => {
    const isStray = !(HOOKS as string[]).includes(key) && typeof Reflect.get(hooks, key) === 'function';
    const guess = isStray && nearest(key, missing);
    return guess ? [`${quoted(key)} is not a hook, and is never called. Did you mean "${guess}"?`] : [];
  });
}
