import { Console } from 'node:console';
import { type Context, constants, createContext } from 'node:vm';
import { printable } from '../../text/printable.ts';
import { Breach, CANNOT_WAIT, type PolicyHost } from '../code.ts';

const DEFERRING = ['Promise', 'queueMicrotask', 'setImmediate', 'setInterval', 'setTimeout'];

/** The globals of one run. All its queues share them, as a set takes 200 KB. */
export class Realm {
  readonly globals: Context;

  /** `host` is that of the queue whose code is running. */
  constructor(
    public host: PolicyHost,
    salt: number,
  ) {
    this.globals = createGlobals({ log: (text) => this.host.log(text), random: () => this.host.random() }, salt);
  }
}

/** What is printed goes to the run's log. */
function createGlobals(host: PolicyHost, salt: number): Context {
  // Not a real stream, which would keep a callback for each line until the event loop next turned.
  const output = {
    write(text: unknown): boolean {
      for (const line of String(text).replace(/\n$/, '').split('\n')) host.log(printable(line.replaceAll('\t', '  ')));
      return true;
    },
  };
  const exit = (): never => {
    throw new Breach('it called process.exit. Throw an error to stop a run.');
  };
  // What runs later runs outside any hook, where a throw would end the program.
  const refuse = (): never => {
    throw new Breach(CANNOT_WAIT);
  };
  const ownProcess: unknown = Object.create(process, {
    stdout: { value: output },
    stderr: { value: output },
    exit: { value: exit },
    nextTick: { value: refuse },
  });

  const context = createContext(constants.DONT_CONTEXTIFY);
  Object.assign(context, { performance, structuredClone, URL, process: ownProcess, global: context });
  for (const name of DEFERRING) Object.defineProperty(context, name, { get: refuse });
  context.console = new Console({
    stdout: output as NodeJS.WriteStream,
    ignoreErrors: false,
    inspectOptions: { breakLength: Infinity, compact: true },
  });
  // It differs from run to run, as Math.random does, but going back within a run brings the same numbers again.
  context.Math.random = (): number => (host.random() * salt) % 1;
  return context;
}
