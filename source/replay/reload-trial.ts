import type { LogLine, Simulation } from '../engine/simulation.ts';
import type { Policy } from '../policies/policy.ts';
import type { History } from './history.ts';

/** What was wrong with a version of a policy's file that was not kept, and the last lines that it printed. */
export interface RejectedReload {
  readonly fault: Error;
  readonly logged: readonly LogLine[];
}

/** The runs as they were under the previous version of the file. */
interface RunsBeforeReload {
  readonly histories: readonly History[];
  readonly now: number;
  readonly fault: Error | undefined;
}

/**
 * When the user saves a policy's file, the runs are replayed under the new version. A half-finished edit should not
 * take the run off the screen, so the trial holds on to the previous version until the new one has proved to work.
 */
export class ReloadTrial {
  constructor(
    readonly policy: Policy,
    /** Makes the policy use the previous version of its file again. */
    readonly undoReload: () => void,
    readonly before: RunsBeforeReload,
  ) {}

  /**
   * Judges the new version by its runs, whose replay has ended at `now`. It fails if one of them has a fault, unless
   * the previous version had a fault too and got no further.
   */
  findFailure(runs: readonly Simulation[], now: number): RejectedReload | undefined {
    const haltedRun = runs.find((run) => run.fault);
    if (!haltedRun?.fault) return undefined;
    const isNoWorse = this.before.fault !== undefined && now >= this.before.now;
    return isNoWorse ? undefined : { fault: haltedRun.fault, logged: haltedRun.logged };
  }
}
