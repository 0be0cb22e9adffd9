import { CATALOG } from '../catalog.ts';
import type { Chunks } from '../headless/run-config.ts';
import { BUNDLED, loadBundled, RECORDINGS } from '../input/bundled.ts';
import { POLICIES } from '../policies/bundled-policies.ts';
import { formatValue, isTime, type Option, type Policy } from '../policies/policy.ts';
import { spaces } from '../text/width.ts';
import { series } from '../text/words.ts';
import { wrap } from '../text/wrap.ts';
import { EXAMPLES } from '../user-policy/examples.ts';
import { emit } from './output.ts';

const GUTTER = 21;

export async function list(): Promise<void> {
  await emit(listing());
}

function* listing(): Chunks {
  yield 'Scenarios (open one with: schedtui NAME)\n\n';
  for (const name of BUNDLED) yield entry(`  ${name}`, loadBundled(name, CATALOG).description ?? '');
  yield '\nRecordings of real kernels (open one with: schedtui NAME)\n\n';
  for (const name of RECORDINGS) yield entry(`  ${name}`, loadBundled(name, CATALOG).description ?? '');
  yield '\nPolicies, with their defaults (choose one with: --policy NAME:key=value,...)\n';
  yield* policies(POLICIES);
  yield '\nExample policies (print one, to start your own from, with: schedtui template NAME)\n';
  yield* policies(EXAMPLES);
}

function* policies(list: readonly Policy[]): Chunks {
  for (const { name, summary, options } of list) {
    yield `\n${entry(`  ${name}`, summary)}`;
    for (const [key, option] of Object.entries(options))
      yield entry(`    ${key}=${formatValue(option.default)}`, describe(option));
  }
}

function describe(option: Option): string {
  if (option.kind === 'choice')
    return `${option.about}: ${series(
      option.choices.map(({ value }) => String(value)),
      'or',
    )}`;
  return option.about + (isTime(option) ? ', in ms' : '') + (option.alias ? ` (or ${option.alias})` : '');
}

function entry(term: string, meaning: string): string {
  return `${term.padEnd(GUTTER)}${wrap(meaning, 79 - GUTTER).join(`\n${spaces(GUTTER)}`)}\n`;
}
