// `schedtui list`: the bundled scenarios and recordings, and the policies with their options.

import { CATALOG } from '../catalog.ts';
import type { Chunks } from '../headless/play.ts';
import { BUNDLED_RECORDINGS, BUNDLED_SCENARIOS, loadBundled } from '../input/bundled.ts';
import { POLICIES } from '../policies/bundled-policies.ts';
import { formatValue, isTime, type Option, type Policy } from '../policies/policy.ts';
import { spaces } from '../text/width.ts';
import { listInWords } from '../text/words.ts';
import { PAGE_WIDTH, wrap } from '../text/wrap.ts';
import { EXAMPLE_POLICIES } from '../user-policy/examples.ts';
import { writeOutput } from './support/output.ts';

const TERM_WIDTH = 21;

export async function list(): Promise<void> {
  await writeOutput(listEverything());
}

function* listEverything(): Chunks {
  yield 'Scenarios (open one with: schedtui NAME)\n\n';
  for (const name of BUNDLED_SCENARIOS) yield formatEntry(`  ${name}`, loadBundled(name, CATALOG).description ?? '');
  yield '\nRecordings of real kernels (open one with: schedtui NAME)\n\n';
  for (const name of BUNDLED_RECORDINGS) yield formatEntry(`  ${name}`, loadBundled(name, CATALOG).description ?? '');
  yield '\nPolicies, with their defaults (choose one with: --policy NAME:key=value,...)\n';
  yield* listPolicies(POLICIES);
  yield '\nExample policies (print one, to start your own from, with: schedtui template NAME)\n';
  yield* listPolicies(EXAMPLE_POLICIES);
}

function* listPolicies(policies: readonly Policy[]): Chunks {
  for (const { name, summary, options } of policies) {
    yield `\n${formatEntry(`  ${name}`, summary)}`;
    for (const [key, option] of Object.entries(options))
      yield formatEntry(`    ${key}=${formatValue(option.default)}`, describeOption(option));
  }
}

function describeOption(option: Option): string {
  if (option.kind === 'choice') {
    const choices = option.choices.map(({ value }) => String(value));
    return `${option.about}: ${listInWords(choices, 'or')}`;
  }
  return option.about + (isTime(option) ? ', in ms' : '') + (option.alias ? ` (or ${option.alias})` : '');
}

/** The term stands on the left, and its meaning is wrapped in a column beside it. */
function formatEntry(term: string, meaning: string): string {
  const lines = wrap(meaning, PAGE_WIDTH - TERM_WIDTH);
  return `${term.padEnd(TERM_WIDTH)}${lines.join(`\n${spaces(TERM_WIDTH)}`)}\n`;
}
