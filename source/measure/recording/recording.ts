import type { Departure, Entrance } from '../../engine/contract.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import type { Segment } from '../../timeline/segment.ts';
/** What a real kernel did with a scenario's jobs. Times are in ms, with fractions, and jobs go by their place. */
export interface Recording {
  /** The jobs as they were played. Its policy is the model of the kernel. */
  readonly scenario: Scenario;
  readonly kernel: string;
  readonly duration: number;
  /** How the run differed from what was asked for, in sentences. */
  readonly differences: readonly string[];
  readonly changes: readonly RecordedChange[];
  readonly timeline: readonly Segment[];
}

export interface RecordedChange {
  readonly at: number;
  readonly job: number;
  readonly kind: Entrance | Departure | 'reweigh';
  /** What a reweigh sets. */
  readonly weight?: number;
}
