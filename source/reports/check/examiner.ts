import type { Catalog } from '../../catalog.ts';
import type { Entity } from '../../engine/entity.ts';
import { Simulation } from '../../engine/simulation.ts';
import type { PolicySpec } from '../../policies/policy.ts';
import type { EventEntry, JobEntry, Scenario } from '../../scenario/scenario.ts';
import { toWorkload } from '../../scenario/to-workload.ts';
import { InputError } from '../../text/input-error.ts';

/** How many turns any policy may be off by: the turn in progress, rounding, and a sleeper's credit. */
const SLACK_TURNS = 4;
/** And a random one, by how many standard deviations. Chance exceeds that less than once in 100,000 checks. */
const SLACK_DEVIATIONS = 4.5;
const SEEDS = 16;
const PROBE = { segments: 200, ms: 1_000_000 };
const MAX_MS = 20_000_000;

/** A policy went wrong in a run that the user did not write, and so needs to be shown. */
export class CheckFault extends InputError {
  constructor(
    fault: Error,
    readonly scenario: Scenario,
  ) {
    super(fault.message);
  }
}

/** For a policy with dice of its own: the length of a stretch often changes, and with no pattern. */
function looksRandom(stretches: readonly number[]): boolean {
  const settled = stretches.slice(PROBE.segments / 2);
  const changes = (period: number): number => settled.slice(period).filter((ms, index) => ms !== settled[index]).length;
  const periods = Array.from({ length: settled.length / 2 }, (_, index) => index + 1);
  return changes(1) > settled.length / 4 && periods.every((period) => changes(period) > 0);
}

/** Runs a policy on small scenarios, and knows how far from fair its turns and its luck may take it. */
export class Examiner {
  readonly turn: number;
  readonly isRandom: boolean;
  /** How many seeds a short run is averaged over. Dice of the policy's own take no notice of them. */
  readonly seeds: number;

  /** Its turn is the median stretch that two equal jobs get, whatever its `slice` says. */
  constructor(
    private readonly spec: PolicySpec,
    private readonly catalog: Catalog,
  ) {
    const stretches: number[] = [];
    let since = 0;
    let holder: Entity | undefined;
    const run = this.play(
      this.scenario(
        ['A', 'B'].map((name) => ({ name, tickets: 100 })),
        [],
        PROBE.ms,
      ),
      ({ now, cpu: { running } }) => {
        if (holder && running !== holder) {
          stretches.push(now - since);
          since = now;
        }
        holder = running;
      },
      () => stretches.length === PROBE.segments,
    );
    this.isRandom = run.hasDrawn || looksRandom(stretches);
    this.seeds = run.hasDrawn ? SEEDS : 1;
    // A policy that never switches has no turns to be allowed for.
    this.turn = stretches.sort((a, b) => a - b)[stretches.length >> 1] ?? 1;
  }

  /** Long enough for a share to stand out from the slack. */
  get longRun(): number {
    return Math.min(MAX_MS, this.turn * (this.isRandom ? 10_000 : 400));
  }

  /** The ms by which a job due this share of `span` may be off, in the mean of so many runs. */
  slack(span: number, share: number, runs = 1): number {
    const luck = this.isRandom ? SLACK_DEVIATIONS * Math.sqrt((span * this.turn * share * (1 - share)) / runs) : 0;
    return SLACK_TURNS * this.turn + luck;
  }

  scenario(jobs: JobEntry[], events: EventEntry[], duration: number): Scenario {
    return { policies: [this.spec], seed: 0, duration, groups: [], jobs, events, notes: [] };
  }

  /** `watch` sees every instant, the last one too. */
  play(scenario: Scenario, watch?: (run: Simulation) => void, isOver?: () => boolean): Simulation {
    const run = new Simulation(toWorkload(scenario), this.catalog.prepare(this.spec).create);
    for (; !run.fault; run.step()) {
      watch?.(run);
      if (run.now === scenario.duration || isOver?.()) break;
    }
    if (run.fault) throw new CheckFault(run.fault, { ...scenario, duration: run.now + 1 });
    return run;
  }
}
