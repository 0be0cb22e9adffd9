import { Console } from 'node:console';
import { type Context, constants, createContext } from 'node:vm';
import { printable } from '../../text/printable.ts';
import type { Host } from '../own/code.ts';
import { Breach } from '../own/code.ts';

/** Fresh globals for one evaluation. What is printed goes to the run's log, and there are no timers. */
export function createGlobals(host: Host, salt: number): Context {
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
  const ownProcess: unknown = Object.create(process, {
    stdout: { value: output },
    stderr: { value: output },
    exit: { value: exit },
  });

  const context = createContext(constants.DONT_CONTEXTIFY);
  Object.assign(context, { performance, structuredClone, URL, process: ownProcess, global: context });
  context.console = new Console({
    stdout: output as NodeJS.WriteStream,
    ignoreErrors: false,
    inspectOptions: { breakLength: Infinity, compact: true },
  });
  // It differs from run to run, as Math.random does, but going back within a run brings the same numbers again.
  context.Math.random = (): number => (host.random() * salt) % 1;
  return context;
}
