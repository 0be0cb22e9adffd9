import type { Option, OptionChoice, OptionValue } from '../../../policies/policy.ts';
import type { Session } from '../../state/session.ts';

const COUNTS = [1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 50, 64, 100, 128, 200, 256, 500, 1000, 2000, 5000, 10_000];

/** The options of the policy in focus that can be tuned. A user's policy declares no options, so those that were given stand in. */
export function tunable({ catalog, policy }: Session): [string, Option][] {
  const { options, file } = catalog.policyOf(policy);
  if (!file) return Object.entries(options).filter(([, option]) => !option.hidden);
  return Object.entries(policy.options).map(([name, value]) => {
    const values = valuesLike(file.given[name] ?? value, value as OptionChoice['value']);
    const choices = values.map((each) => ({ value: each }));
    return [name, { kind: 'choice', about: 'an option that you gave', default: values[0], choices }];
  });
}

/** Whole numbers stay whole and keep their sign, as other values might make no sense to the policy. */
function valuesLike(given: OptionValue, value: OptionChoice['value']): OptionChoice['value'][] {
  if (typeof value === 'boolean') return [false, true];
  if (typeof value === 'string' || typeof given !== 'number') return [value];
  const sizes = Number.isInteger(given) ? COUNTS : [0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 1.5, ...COUNTS];
  const around = [...sizes, ...(Math.abs(given) >= 1000 ? [2, 5, 10].map((times) => times * Math.abs(given)) : [])];
  return [...new Set([given, value, ...around.map((size) => (given < 0 ? -size : size))])].sort((a, b) => a - b);
}
