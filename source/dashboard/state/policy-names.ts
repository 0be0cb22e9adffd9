import { basename } from 'node:path';
import type { Catalog } from '../../catalog.ts';
import { formatValue, type PolicySpec } from '../../policies/policy.ts';
import { truncateName } from '../../text/names.ts';
import { widest } from '../../text/width.ts';
import type { Session } from './session.ts';

/** A user's policy is called by its file's name without the folder, unless another file has the same name. */
export function shortName(catalog: Catalog, { name }: { readonly name: string }): string {
  const sameNamed = catalog.files.filter((file) => basename(file.name) === basename(name));
  return sameNamed.length === 1 ? basename(name) : name;
}

/**
 * A policy and its options in a few columns: "stride min", "cfs latency=12", "eevdf 6.18". A model of Linux always has
 * its version. If another of the `compared` policies has the same name, even the default rule for newcomers is given.
 */
export function policyLabel(catalog: Catalog, spec: PolicySpec, compared: readonly PolicySpec[]): string {
  const kernel = catalog.kernelOf(spec);
  const variantOption = kernel ? 'kernel' : catalog.newcomerOption(spec);
  const { [variantOption]: givenVariant, ...otherOptions } = spec.options;
  const sharesName = compared.some((other) => other !== spec && other.name === spec.name);
  const variant = kernel ?? (sharesName ? catalog.newcomerRule(spec)?.value : givenVariant);
  const options = Object.entries(otherOptions).map(([name, value]) =>
    value === true ? name : `${name}=${formatValue(value)}`,
  );
  return [shortName(catalog, spec), ...(variant === undefined ? [] : [variant]), ...options].join(' ');
}

/** A label for each policy on screen, in at most `width` columns. */
export function policyLabels(session: Session, width = Math.floor(session.display.columns * 0.3)): string[] {
  const { catalog, policies } = session;
  const labels = policies.map((spec) => policyLabel(catalog, spec, policies));
  if (widest(labels) <= width) return labels;
  // An option that all the policies have does not tell them apart, so it is the first thing to go.
  const wordsOfEach = labels.map((label) => label.split(' '));
  const isShared = (word: string): boolean => word.includes('=') && wordsOfEach.every((words) => words.includes(word));
  const shorter = wordsOfEach.map((words) => words.filter((word) => labels.length === 1 || !isShared(word)).join(' '));
  return shorter.map((label) => truncateName(label, width, shorter));
}
