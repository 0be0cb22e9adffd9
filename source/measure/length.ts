import { Simulation } from '../engine/simulation.ts';
import type { PreparedPolicy } from '../policies/policy.ts';
import { MAX_MEASURED } from '../scenario/limits.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { toWorkload } from '../scenario/to-workload.ts';

/** The ms that a scenario lasts under a policy. Once that is more than a measurement may take, it stops counting. */
export function lengthOf(scenario: Scenario, policy: PreparedPolicy): number {
  if (scenario.duration !== undefined) return scenario.duration;
  const run = new Simulation(toWorkload(scenario), policy.create);
  while (!run.done && !run.fault && run.now <= MAX_MEASURED.ms) run.step();
  return Math.max(1, run.now);
}
