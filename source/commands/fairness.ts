// `schedtui fairness`: how far each policy is from ideal sharing as time goes on, averaged over many seeds.

import { POLICIES } from '../policies/bundled-policies.ts';
import { type FairnessFormat, fairnessReport } from '../reports/fairness/fairness-report.ts';
import { readSeedCount } from './support/flags.ts';
import { printSimulation, type ReportFlags } from './support/output.ts';
import { readCommandInput } from './support/scenario-flags.ts';

export async function fairness(flags: ReportFlags<FairnessFormat> & { readonly seeds: string }): Promise<void> {
  const seedCount = readSeedCount(flags.seeds);
  // With neither --policy nor a scenario, all the bundled policies are compared.
  const comparesAll = flags.policy === undefined && flags.scenario === undefined;
  const policy = comparesAll ? POLICIES.map(({ name }) => name) : flags.policy;
  const input = await readCommandInput({ ...flags, policy }, 'simulate');
  await printSimulation(input, flags, (config) => fairnessReport(config, seedCount, flags.format));
}
