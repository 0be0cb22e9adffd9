import { basename } from 'node:path';
import type { RunQueue } from '../../engine/run-queue.ts';
import type { Options, Policy, Reloadable, SchedulerFactory } from '../../policies/policy.ts';
import { within } from '../../text/input-error.ts';
import { quoted } from '../../text/printable.ts';
import type { Evaluation, PolicyHost } from '../code.ts';
import { userScheduler } from '../user-scheduler.ts';
import { FileEvaluation } from './evaluation.ts';
import { Realm } from './globals.ts';
import { readSource, Sources } from './sources.ts';

/** A user's policy, in a file that was named on the command line. Nothing else makes one, so nothing else runs code. */
export class PolicyFile implements Policy, Reloadable {
  readonly summary = 'Your own policy.';
  readonly options = {};
  readonly newcomers: Policy['newcomers'];
  readonly file = this;
  private sources = new Sources();
  /** The last version read, which is not the one in use if it was set aside. */
  private latest = this.sources;

  constructor(
    readonly name: string,
    readonly given: Options,
  ) {
    within(name, () => readSource(name));
    this.sources.read(name);
    this.newcomers = { fixed: `Its rule for newcomers is yours to write: edit ${basename(name)} and save it.` };
  }

  get isStale(): boolean {
    return this.latest.isStale;
  }

  reload(): () => void {
    const before = this.sources;
    this.sources = new Sources();
    this.latest = this.sources;
    this.sources.read(this.name);
    return () => {
      this.sources = before;
    };
  }

  prepare(options: Options): SchedulerFactory {
    const { name, sources } = this;
    const salt = 1e6 * (1 + Math.random());
    const realms = new WeakMap<RunQueue, Realm>();
    return (cpu) => {
      const evaluate = (host: PolicyHost): Evaluation => {
        const realm = (cpu.parent && realms.get(cpu.parent)) ?? new Realm(host, salt);
        realms.set(cpu, realm);
        return new FileEvaluation(name, sources, realm, host);
      };
      const scheduler = userScheduler({ name, evaluate }, options, cpu);
      // An option that is misspelt would silently leave the default in force.
      for (const key of cpu.owner ? [] : Object.keys(options)) {
        if (!cpu.run.fault && !sources.mention(key))
          cpu.run.log(`${name}: the option ${quoted(key)} is not used in it.`);
      }
      return scheduler;
    };
  }
}
