// Loads a user's policy from its file. The other files of this folder each do one part of that:
//
//   sources.ts        reads the file and the files that it imports, and notices when they are saved
//   compile.ts        turns each file into a script that can be run more than once
//   module-runner.ts  runs those scripts for one run queue, and links their imports
//   globals.ts        gives the scripts their `console`, `process` and `Math.random`
//   watchdog.ts       stops a call that takes too much time or memory
//
// None of this is a sandbox. It catches mistakes, and the file runs with all of the user's rights.

import { basename } from 'node:path';
import type { RunQueue } from '../../engine/run-queue.ts';
import type { Options, Policy, Reloadable, SchedulerFactory } from '../../policies/policy.ts';
import { withErrorPrefix } from '../../text/input-error.ts';
import { quoted } from '../../text/printable.ts';
import type { PolicyHost, PolicyInstance } from '../policy-code.ts';
import { createUserScheduler } from '../user-scheduler.ts';
import { PolicyGlobals } from './globals.ts';
import { ModuleRunner } from './module-runner.ts';
import { PolicySources, readPolicyBytes } from './sources.ts';

/**
 * A user's policy in a file, whose path is its `name`. One is made only for a file that was named on the command line,
 * so that opening a scenario can never run code.
 */
export class PolicyFile implements Policy, Reloadable {
  readonly summary = 'Your own policy.';
  readonly options = {};
  readonly newcomers: Policy['newcomers'];
  readonly file = this;
  /** The version that new runs use. */
  private sourcesInUse = new PolicySources();
  /** The version that was read last. It is not the one in use if its reload was undone. */
  private sourcesLastRead = this.sourcesInUse;

  constructor(
    readonly name: string,
    readonly commandLineOptions: Options,
  ) {
    // A file that cannot be read at all is refused here. A mistake inside the file becomes a fault of the run instead,
    // which the user can mend while the dashboard stays open.
    withErrorPrefix(name, () => readPolicyBytes(name));
    this.sourcesInUse.read(name);
    this.newcomers = { fixed: `Its rule for newcomers is yours to write: edit ${basename(name)} and save it.` };
  }

  get isStale(): boolean {
    return this.sourcesLastRead.isStale;
  }

  reload(): () => void {
    const previous = this.sourcesInUse;
    this.sourcesInUse = new PolicySources();
    this.sourcesLastRead = this.sourcesInUse;
    this.sourcesInUse.read(this.name);
    return () => {
      this.sourcesInUse = previous;
    };
  }

  prepare(options: Options): SchedulerFactory {
    const { name, sourcesInUse: sources } = this;
    // The salt is drawn once, here, so that every replay of this run gets the same numbers from `Math.random`.
    const randomSalt = 1e6 * (1 + Math.random());
    const globalsByQueue = new WeakMap<RunQueue, PolicyGlobals>();
    return (runQueue) => {
      const instantiate = (host: PolicyHost): PolicyInstance => {
        // A root queue is the start of a run or of a replay, and gets new globals. A group's queue shares its parent's.
        const inherited = runQueue.parent && globalsByQueue.get(runQueue.parent);
        const globals = inherited ?? new PolicyGlobals(host, randomSalt);
        globalsByQueue.set(runQueue, globals);
        return new ModuleRunner(name, sources, globals, host);
      };
      const scheduler = createUserScheduler({ name, instantiate }, options, runQueue);
      // A misspelt option would silently leave the default in force. Every queue has the same options as the root.
      if (!runQueue.owner && !runQueue.run.fault) {
        const unused = Object.keys(options).filter((option) => !sources.includesText(option));
        for (const option of unused) runQueue.run.warn(`${name}: the option ${quoted(option)} is not used in it.`);
      }
      return scheduler;
    };
  }
}
