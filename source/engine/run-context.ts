import type { EntityChange } from './entity-change.ts';
import type { Workload } from './workload.ts';

/** What a CPU, its queues and their policies may use of the run that they are part of. `Simulation` provides it. */
export interface RunContext {
  readonly workload: Workload;
  /** The clock, in ms. */
  readonly now: number;
  /** What has happened to jobs and groups at this instant. */
  readonly changes: EntityChange[];
  /** The number of picks that all the queues together have made. */
  picks: number;
  /** The next number in [0, 1) from the scenario's seed. */
  random(): number;
  /** Whether the policy has ever called `random`. */
  readonly hasDrawn: boolean;
  /** Why the run can go no further, if its policy has gone wrong. */
  readonly fault: Error | undefined;
  /** Ends the run at this instant. It must not be stepped again. */
  halt(fault: Error): void;
  /** Passes on a line that the policy printed. */
  log(text: string): void;
  /** As `log`, for a warning about the policy. A warning that the run has had already is dropped. */
  warn(text: string): void;
}
