// The code of a user's policy, which is a file or a function, and how its hooks are obtained and checked.

import { types } from 'node:util';
import type { Hooks } from '../engine/contract.ts';
import type { Options } from '../policies/policy.ts';
import { ContractError, describeValue } from './policy-errors.ts';

/** Code that is not trusted to keep the contract. The example policies are run in the same way as a user's. */
export interface PolicyCode {
  /** What messages call it: the path of its file, or the name of its function. */
  readonly name: string;
  /** Makes the instance for one queue of one run. It must not inherit the variables of an earlier instance. */
  instantiate(host: PolicyHost): PolicyInstance;
}

/** What stands behind `console.log` and `Math.random` in a policy's file. */
export interface PolicyHost {
  log(text: string): void;
  random(): number;
}

export interface PolicyInstance {
  /** Runs the code's top level, and returns its default export. That should be the function that makes the hooks. */
  load(): unknown;
  /** The `Array` that the code sees, if that is not the program's own. */
  readonly arrayClass?: ArrayConstructor;
  /** Called before each call into the code, `load` included. */
  beforeCall?(): void;
  /** The file and line at which the last call went wrong, if they are known. */
  locate?(error: unknown): string | undefined;
}

/** The code of a policy that is already loaded, as an example is, or a function that was passed to the library. */
export function codeOfFunction(name: string, policyFunction: unknown): PolicyCode {
  return { name, instantiate: () => ({ load: () => policyFunction }) };
}

/** Every hook but `show`, which is an object of functions. */
export const HOOK_NAMES: readonly Exclude<keyof Hooks, 'show'>[] = [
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

/** Calls a policy's default export, and checks the shape of what it returns before any hook is called. */
export function createHooks(exported: unknown, options: Options): Hooks {
  if (typeof exported !== 'function') {
    const remedy = 'Write: export default function (options) { return { pick }; }';
    throw new ContractError(`it is ${describeValue(exported)}. ${remedy}`);
  }
  checkIsFunction('it', exported);
  if (/^class\b/.test(String(exported))) {
    const remedy = `Write: export default (options) => new ${exported.name || 'Policy'}(options);`;
    throw new ContractError(`it is a class. ${remedy}`);
  }

  // The policy gets a copy of the options, so that what it writes there does not survive a rewind.
  const hooks: Partial<Record<keyof Hooks, unknown>> | undefined = exported({ ...options });
  if (typeof hooks !== 'object' || hooks?.pick === undefined) {
    const remedy = 'Return { pick: (cpu) => a runnable job }.';
    throw new ContractError(`it returned ${describeValue(hooks)}, which has no pick. ${remedy}`);
  }
  for (const name of HOOK_NAMES) if (hooks[name] !== undefined) checkIsFunction(name, hooks[name]);

  const { show = {} } = hooks;
  if (typeof show !== 'object' || show === null || Array.isArray(show))
    throw new ContractError(`show is ${describeValue(show)}. Write it as { pass: (job) => a number }.`);
  for (const [name, value] of Object.entries(show)) checkIsFunction(`show.${name}`, value);
  return hooks as Hooks;
}

function checkIsFunction(name: string, value: unknown): void {
  if (typeof value !== 'function')
    throw new ContractError(`${name} is ${describeValue(value)}. It must be a function.`);
  if (types.isAsyncFunction(value))
    throw new ContractError(`${name} is async, but a scheduler cannot wait. Remove "async".`);
}
