import { CATALOG } from '../catalog.ts';
import type { Chunks } from '../headless/run-config.ts';
import { formatPolicy } from '../policies/policy.ts';
import { checkReport, commandFor } from '../reports/check/check-report.ts';
import { examine } from '../reports/check/checks.ts';
import { CheckFault } from '../reports/check/examiner.ts';
import { parsePolicy } from '../scenario/spec.ts';
import { InputError } from '../text/input-error.ts';
import { showProgress } from './messages.ts';
import { emit } from './output.ts';
import { loadPolicies } from './policy-files.ts';

interface CheckFlags {
  readonly policy?: string;
  readonly format: 'text' | 'json';
  readonly output?: string;
}

export async function check({ policy, format, output }: CheckFlags): Promise<void> {
  if (policy === undefined) throw new InputError('name the policy to check, as in "schedtui check ./mine.js".');
  const spec = parsePolicy(policy, CATALOG);
  const catalog = await loadPolicies([spec], { '--output': output });

  function* pieces(): Chunks {
    const examination = yield* examine(spec, catalog, showProgress);
    if (examination.checks.some(({ passed }) => !passed)) process.exitCode = 1;
    yield checkReport(formatPolicy(spec), examination, format);
  }

  try {
    await emit(pieces(), output);
  } catch (error) {
    if (!(error instanceof CheckFault)) throw error;
    // A policy that fails at once does so in any run.
    throw error.scenario.duration === 1
      ? error
      : new InputError(`${error.message} To watch it: ${commandFor(error.scenario)}`);
  }
}
