import { Simulation } from '../../engine/simulation.ts';
import type { Contender } from '../../policies/catalog.ts';
import { MAX_MEASURED } from '../../scenario/limits.ts';
import type { Scenario } from '../../scenario/types.ts';
import { toWorkload } from '../../scenario/workload.ts';

/** The ms that a scenario lasts under a policy. Once that is more than a measurement may take, it stops counting. */
export function lengthOf(scenario: Scenario, policy: Contender): number {
  if (scenario.duration !== undefined) return scenario.duration;
  const run = new Simulation(toWorkload(scenario), policy.create);
  while (!run.done && !run.fault && run.now <= MAX_MEASURED.ms) run.step();
  return Math.max(1, run.now);
}
