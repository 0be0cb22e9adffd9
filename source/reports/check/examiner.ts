import type { Catalog } from '../../catalog.ts';
import type { Entity } from '../../engine/entity.ts';
import { type LogListener, Simulation } from '../../engine/simulation.ts';
import type { PolicySpec } from '../../policies/policy.ts';
import type { EventEntry, JobEntry, Scenario } from '../../scenario/scenario.ts';
import { toWorkload } from '../../scenario/to-workload.ts';
import { InputError } from '../../text/input-error.ts';

/** Any policy may be off by this many turns, to allow for the turn in progress, rounding, and a sleeper's credit. */
const TOLERATED_TURNS = 4;
/**
 * A random policy may be off by this many standard deviations more. Chance exceeds that less than once in 100,000
 * checks.
 */
const TOLERATED_DEVIATIONS = 4.5;
const SEEDS = 16;
/** The first run, which finds the length of a turn, stops after this many segments or this many ms. */
const PROBE = { segments: 200, ms: 1_000_000 };
const LONGEST_RUN = 20_000_000;

/** A policy went wrong during a check. The user did not write that scenario, so the error carries it to be shown. */
export class CheckFault extends InputError {
  constructor(
    fault: Error,
    readonly scenario: Scenario,
  ) {
    super(fault.message);
  }
}

/**
 * Spots a policy that calls `Math.random` and not `cpu.random`. The lengths of its segments change often, and do not
 * repeat with any period. Only the second half of them is examined, by when a policy has settled down.
 */
function looksRandom(lengths: readonly number[]): boolean {
  const settled = lengths.slice(PROBE.segments / 2);
  const changes = (period: number): number => settled.slice(period).filter((ms, index) => ms !== settled[index]).length;
  const periods = Array.from({ length: settled.length / 2 }, (_, index) => index + 1);
  return changes(1) > settled.length / 4 && periods.every((period) => changes(period) > 0);
}

/** Runs one policy on the checks' scenarios, and works out how much unfairness its turns and its luck can excuse. */
export class Examiner {
  /** The policy's usual turn in ms: the median segment that two equal jobs get, whatever its `slice` hook says. */
  readonly turn: number;
  readonly isRandom: boolean;
  /** The number of seeds over which a short run is averaged. It is 1 unless the policy draws from the seed. */
  readonly seeds: number;

  constructor(
    private readonly spec: PolicySpec,
    private readonly catalog: Catalog,
    private readonly onLog?: LogListener,
  ) {
    const lengths: number[] = [];
    let since = 0;
    let previous: Entity | undefined;
    const run = this.play(
      this.scenario(
        ['A', 'B'].map((name) => ({ name, tickets: 100 })),
        [],
        PROBE.ms,
      ),
      ({ now, cpus: [{ running }] }) => {
        if (previous && running !== previous) {
          lengths.push(now - since);
          since = now;
        }
        previous = running;
      },
      () => lengths.length === PROBE.segments,
    );
    this.isRandom = run.hasDrawn || looksRandom(lengths);
    this.seeds = run.hasDrawn ? SEEDS : 1;
    // A policy that never switches has no turns to be allowed for.
    this.turn = lengths.sort((a, b) => a - b)[lengths.length >> 1] ?? 1;
  }

  /** The ms that a run needs for a wrong share to stand out from the tolerance. */
  get longRun(): number {
    return Math.min(LONGEST_RUN, this.turn * (this.isRandom ? 10_000 : 400));
  }

  /** The ms by which a job may be off, if it is due `share` of `span` ms and the result is the mean of `runs` runs. */
  tolerance(span: number, share: number, runs = 1): number {
    const luck = this.isRandom ? TOLERATED_DEVIATIONS * Math.sqrt((span * this.turn * share * (1 - share)) / runs) : 0;
    return TOLERATED_TURNS * this.turn + luck;
  }

  scenario(jobs: JobEntry[], events: EventEntry[], duration: number): Scenario {
    return { policies: [this.spec], seed: 0, duration, groups: [], jobs, events, notes: [] };
  }

  /** Plays a scenario to its duration, or until `isOver`. It calls `watch` at every instant, the last one included. */
  play(scenario: Scenario, watch?: (run: Simulation) => void, isOver?: () => boolean): Simulation {
    const run = new Simulation(toWorkload(scenario), this.catalog.prepare(this.spec).create, this.onLog);
    for (; !run.fault; run.step()) {
      watch?.(run);
      if (run.now === scenario.duration || isOver?.()) break;
    }
    if (run.fault) throw new CheckFault(run.fault, { ...scenario, duration: run.now + 1 });
    return run;
  }
}
