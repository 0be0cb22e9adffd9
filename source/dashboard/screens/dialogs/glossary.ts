// The words that the help screen defines. Each policy brings its own, and those that all policies share are here.
import type { Terms } from '../../../policies/policy.ts';
import { shortName } from '../../state/policy-names.ts';
import type { Session } from '../../state/session.ts';

const COMMON_TERMS: Terms = {
  order: 'Its place in the queue as things stand. A turn may change it.',
  share: 'Its weight over that of all runnable jobs.',
  got: 'The part of the CPU that it has had since it arrived.',
  fair: 'The CPU time that its share would have given it.',
  owed: 'Fair minus CPU time: + is behind, - is ahead.',
  unfairness: 'The furthest that any job has been from fair.',
  '≈': 'A break in the scale: only the ends of the bars are to scale.',
};
const GROUP_TERMS: Terms = {
  group: 'Competes as one job, and shares what it gets among its members.',
  share: "Its part of its group's weight, times that group's share.",
  worth: "Under a lottery, a job's tickets in the global currency.",
  quota: 'The CPU time that a group may use in each period.',
  throttled: 'Its quota is used, so it waits for a refill, even on an idle CPU.',
};
const CPU_TERMS: Terms = {
  load: "The total weight that is runnable in a CPU's run queue.",
  '→': 'A job moves to another CPU, where it is a newcomer to the queue.',
  share: 'The part of a CPU that its weight is due, of all the CPUs.',
  got: 'The part of a CPU that it has had since it arrived.',
};
const REQUEST_TERMS: Terms = {
  latency: 'The time from when a request came until its work was done.',
  'p50, p99': 'The latency that half of the requests, or 99%, did not exceed.',
};
const MEASURED_TERMS: Terms = {
  real: 'What the kernel did with the jobs, as threads on one CPU.',
  model: "The simulation of that kernel, with the machine's settings.",
  share: 'Its part of the CPU time that all our jobs got.',
  turns: 'How often it got the CPU. Near ties may change their order.',
  delay: 'The mean ms from waking, or from joining late, to running.',
  others: 'Time lost to processes, interrupts, a hypervisor or a CPU limit.',
  vruntime: "The kernel's own count of CPU time by weight, at ▼.",
};

/** The words of what is on screen, and a name for what that is. */
export function glossaryOf({ screen, catalog, policy, policies, run }: Session): { subject: string; terms: Terms } {
  if (screen.kind === 'measurement') return { subject: 'a measurement', terms: MEASURED_TERMS };
  const focusFirst = [policy, ...policies];
  const ofPolicies = focusFirst.map((spec) => catalog.policyOf(spec).terms);
  const ofScenario = {
    ...(run.jobs.some(({ requests }) => requests?.plan) && REQUEST_TERMS),
    ...(run.groups.length > 0 && GROUP_TERMS),
    ...(run.cpus.length > 1 && CPU_TERMS),
  };
  // A word is listed where it first appears here, with the last meaning that it is given. So the scenario's words come
  // first, and their meanings win. The meanings of the policy in focus win over those of the other policies.
  const terms: Terms = Object.assign({}, ofScenario, ...ofPolicies, COMMON_TERMS, ofPolicies[0], ofScenario);
  const isOnePolicy = policies.every(({ name }) => name === policy.name);
  return { subject: isOnePolicy ? shortName(catalog, policy) : 'these policies', terms };
}
