import type { Cpu } from '../engine/scheduler.ts';
import { Simulation } from '../engine/simulation.ts';
import type { Workload } from '../engine/workload.ts';
import { cfs } from './cfs.ts';
import { eevdf } from './eevdf.ts';
import { linuxCfs } from './linux-cfs.ts';
import { lottery } from './lottery.ts';
import type { ExplainedScheduler, Options, Policy, PolicySpec } from './policy.ts';
import { stride } from './stride.ts';

/** Every policy, in the order that the dashboard cycles through them. */
export const POLICIES: readonly Policy[] = [stride, lottery, cfs, linuxCfs, eevdf];

export const DEFAULT_POLICY: PolicySpec = { name: stride.name, options: {} };

/** The chapter's argument: the new-job problem, its fix, a policy that cannot have it, and one built on the fix. */
export const DEFAULT_COMPARISON: readonly PolicySpec[] = [
  { name: stride.name, options: { join: 'zero' } },
  { name: stride.name, options: { join: 'min' } },
  { name: lottery.name, options: {} },
  { name: cfs.name, options: {} },
];

export type Run = Simulation<ExplainedScheduler>;

export function policyOf(spec: PolicySpec): Policy {
  const policy = POLICIES.find(({ name }) => name === spec.name);
  if (!policy) throw new Error(`unchecked policy ${spec.name}`);
  return policy;
}

/** The options given, over the policy's defaults. */
export function optionsOf(spec: PolicySpec): Options {
  const defaults = Object.entries(policyOf(spec).options).map(([name, option]) => [name, option.default]);
  return { ...Object.fromEntries(defaults), ...spec.options };
}

export function schedulerFactory(spec: PolicySpec): (cpu: Cpu) => ExplainedScheduler {
  const policy = policyOf(spec);
  const options = optionsOf(spec);
  return (cpu) => policy.create(cpu, options);
}

export function startRun(workload: Workload, spec: PolicySpec): Run {
  return new Simulation(workload, schedulerFactory(spec));
}
