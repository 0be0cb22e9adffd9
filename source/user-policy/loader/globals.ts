import { Console } from 'node:console';
import { type Context, constants, createContext } from 'node:vm';
import { printable } from '../../text/printable.ts';
import type { PolicyHost } from '../policy-code.ts';
import { CANNOT_WAIT, ContractError } from '../policy-errors.ts';

/** These would run code later, outside any hook, where a throw would end the whole program. So they are refused. */
const ASYNC_GLOBALS = ['Promise', 'queueMicrotask', 'setImmediate', 'setInterval', 'setTimeout'];

/** The built-in classes whose instances can reach a policy from outside: from us, from Node or from a package. */
const SHARED_CLASSES = ['Object', 'Array', 'Function', 'Map', 'Set', 'Date', 'RegExp', 'Error', 'TypeError'] as const;

/**
 * The global variables that a policy's file sees. Each run and each replay has new ones, so that nothing survives a
 * rewind. All the queues of a run share them, because each set takes 200 KB.
 */
export class PolicyGlobals {
  /** The file's `globalThis`. */
  readonly context: Context = createContext(constants.DONT_CONTEXTIFY);

  constructor(
    /** The host of the queue whose code is running. */
    public currentHost: PolicyHost,
    randomSalt: number,
  ) {
    const { context } = this;
    // What the policy prints goes to the run's log. This is not a real stream, which would keep a callback for each
    // line until the event loop next turned.
    const output = {
      write: (text: unknown): boolean => {
        const lines = String(text).replace(/\n$/, '').split('\n');
        for (const line of lines) this.currentHost.log(printable(line.replaceAll('\t', '  ')));
        return true;
      },
    };
    const policyProcess: unknown = Object.create(process, {
      stdout: { value: output },
      stderr: { value: output },
      exit: { value: refuseExit },
      nextTick: { value: refuseAsync },
    });

    Object.assign(context, { performance, structuredClone, URL, process: policyProcess, global: context });
    for (const name of ASYNC_GLOBALS) Object.defineProperty(context, name, { get: refuseAsync });
    for (const name of SHARED_CLASSES) acceptInstancesOf(globalThis[name], context[name]);
    context.console = new Console({
      stdout: output as NodeJS.WriteStream,
      ignoreErrors: false,
      inspectOptions: { breakLength: Infinity, compact: true },
    });
    // The numbers come from the scenario's seed, so that a replay gets the same ones again. The salt scrambles them, so
    // that they still differ from one run to the next, as those of the real `Math.random` do.
    context.Math.random = (): number => (this.currentHost.random() * randomSalt) % 1;
  }
}

/**
 * New globals have their own `Array`, `Object` and so on, of which a value that was made outside is no instance. In a
 * real module it would be one, so `instanceof` is taught to accept it.
 */
function acceptInstancesOf(outer: abstract new (...args: never[]) => unknown, inner: object): void {
  const ordinaryTest = Function.prototype[Symbol.hasInstance];
  Object.defineProperty(inner, Symbol.hasInstance, {
    // A subclass inherits this method, and must not accept what is only an instance of its base.
    value(this: unknown, value: unknown): boolean {
      return ordinaryTest.call(this, value) || (this === inner && value instanceof outer);
    },
  });
}

function refuseExit(): never {
  throw new ContractError('it called process.exit. Throw an error to stop a run.');
}

function refuseAsync(): never {
  throw new ContractError(CANNOT_WAIT);
}
