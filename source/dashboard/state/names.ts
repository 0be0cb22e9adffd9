import { basename } from 'node:path';
import type { Catalog } from '../../catalog.ts';
import { formatValue, type PolicySpec } from '../../policies/policy.ts';

/** A file goes by its own name, unless another has the same. */
export function shortName(catalog: Catalog, { name }: { readonly name: string }): string {
  const namesakes = catalog.files.filter((file) => basename(file.name) === basename(name));
  return namesakes.length === 1 ? basename(name) : name;
}

/** A policy in a few columns: "stride min", "cfs latency=12". Among namesakes, its rule for newcomers is always given. */
export function policyLabel(catalog: Catalog, spec: PolicySpec, among: readonly PolicySpec[]): string {
  const { newcomers } = catalog.policyOf(spec);
  const ruleOption = 'option' in newcomers ? newcomers.option : '';
  const hasNamesake = among.some((other) => other !== spec && other.name === spec.name);
  const { [ruleOption]: rule = hasNamesake ? catalog.newcomerRule(spec)?.value : undefined, ...others } = spec.options;
  const options = Object.entries(others).map(([name, value]) =>
    value === true ? name : `${name}=${formatValue(value)}`,
  );
  return [shortName(catalog, spec), ...(rule === undefined ? [] : [rule]), ...options].join(' ');
}
