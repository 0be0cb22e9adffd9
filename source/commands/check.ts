// `schedtui check`: asks five questions about the fairness of a policy. The exit status is 1 if any check fails.

import { CATALOG } from '../catalog.ts';
import type { Chunks } from '../headless/play.ts';
import { checkReport, commandFor } from '../reports/check/check-report.ts';
import { examine } from '../reports/check/checks.ts';
import { CheckFault } from '../reports/check/examiner.ts';
import { parsePolicy } from '../scenario/spec.ts';
import { InputError } from '../text/input-error.ts';
import { writeOutput } from './support/output.ts';
import { loadPolicyFiles } from './support/policy-files.ts';
import { createLogPrinter, showProgress } from './support/stderr.ts';

interface CheckFlags {
  readonly policy?: string;
  readonly format: 'text' | 'json';
  readonly output?: string;
}

export async function check({ policy, format, output }: CheckFlags): Promise<void> {
  if (policy === undefined) throw new InputError('name the policy to check, as in "schedtui check ./mine.js".');
  const spec = parsePolicy(policy, CATALOG);
  const catalog = await loadPolicyFiles([spec], { '--output': output });

  function* chunks(): Chunks {
    const printLog = createLogPrinter();
    // What the policy itself prints in all these runs would bury the report, so only warnings are printed.
    const results = yield* examine(spec, catalog, showProgress, (text, isWarning) => {
      if (isWarning) printLog(text, isWarning);
    });
    if (results.checks.some(({ passed }) => !passed)) process.exitCode = 1;
    yield checkReport(catalog.titleOf(spec), results, format);
  }

  try {
    await writeOutput(chunks(), output);
  } catch (error) {
    if (!(error instanceof CheckFault)) throw error;
    // A policy that fails in its first ms does so in any run, so there is no particular run to watch.
    if (error.scenario.duration === 1) throw error;
    throw new InputError(`${error.message} To watch it: ${commandFor(error.scenario)}`);
  }
}
