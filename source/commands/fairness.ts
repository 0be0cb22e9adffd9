import { POLICIES } from '../policies/bundled-policies.ts';
import { type FairnessFormat, fairnessReport } from '../reports/fairness/fairness-report.ts';
import { readSeeds } from './flags.ts';
import { forPeople } from './output.ts';
import { type ReportFlags, report, settingFromFlags } from './scenario-flags.ts';

interface FairnessFlags extends ReportFlags {
  readonly seeds: string;
  readonly format: FairnessFormat;
}

export async function fairness(flags: FairnessFlags): Promise<void> {
  const seeds = readSeeds(flags.seeds);
  // When nothing names a policy, the question is how they all do.
  const policy = flags.policy ?? (flags.scenario === undefined ? POLICIES.map(({ name }) => name) : undefined);
  await report(await settingFromFlags({ ...flags, policy }), flags, (study) => {
    const pieces = fairnessReport(study, seeds, flags.format);
    return flags.format === 'text' ? forPeople(pieces, flags) : pieces;
  });
}
