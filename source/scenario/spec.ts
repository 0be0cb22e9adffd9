import type { Catalog } from '../policies/catalog.ts';
import type { Option, OptionValue, PolicySpec } from '../policies/policy.ts';
import { formatPolicy } from '../policies/policy.ts';
import { InputError, unknown, within } from '../text/input-error.ts';
import { quoted } from '../text/printable.ts';
import { ambiguous, readChoice, readTicks, readTime, readWhole } from './quantities.ts';

/** Splits `name:key=value,key=value`. Keys come back in lower case. */
export function splitSpec(spec: string): { name: string; pairs: [string, string][] } {
  const colon = spec.indexOf(':');
  const parts = colon < 0 ? [] : spec.slice(colon + 1).split(',', 64);
  const pairs: [string, string][] = [];
  for (const part of parts.filter((text) => text.trim() !== '')) {
    const [key, value, extra] = part.split('=', 3).map((text) => text.trim());
    const previous = pairs.at(-1);
    if (value === undefined && /^\d/.test(key) && previous && /\d$/.test(previous[1])) {
      throw new InputError(`${previous[0]}: ${ambiguous(`${previous[1]},${key}`)}`);
    }
    if (value === undefined || extra !== undefined) {
      throw new InputError(`${quoted(part)} is not an option. Write name:key=value,key=value.`);
    }
    if (pairs.some(([given]) => given === key.toLowerCase())) throw new InputError(twice(key));
    pairs.push([key.toLowerCase(), value]);
  }
  return { name: (colon < 0 ? spec : spec.slice(0, colon)).trim(), pairs };
}

export function twice(key: string): string {
  return `${quoted(key)} is given twice. Remove one.`;
}

export function parsePolicy(spec: string, { policies }: Catalog): PolicySpec {
  const { name, pairs } = splitSpec(spec);
  if (name.includes('=')) {
    throw new InputError(`${quoted(name)} names no policy. Write name:key=value,key=value, in quotes inside [ ].`);
  }
  if (name.includes(',')) {
    throw new InputError(
      `${quoted(name)} is more than one policy. Repeat --policy, or in a file write a list: [a, b].`,
    );
  }
  const names = policies.map((known) => known.name);
  const policy = policies[names.indexOf(name.toLowerCase().replace(/[ _]/g, '-'))];
  if (!policy) throw new InputError(unknown('policy', name, names));

  const options: Record<string, OptionValue> = {};
  for (const [key, text] of pairs) {
    const found = Object.entries(policy.options).find(([known, { alias }]) => key === known || key === alias);
    if (key === 'seed')
      throw new InputError('the seed is not an option of a policy. Use --seed, or in a file "seed:".');
    if (!found) throw new InputError(unknown(`${policy.name} option`, key, Object.keys(policy.options)));
    if (found[0] in options) throw new InputError(twice(found[0]));
    options[found[0]] = within(key, () => readOption(text, found[1]));
  }
  return { name: policy.name, options };
}

function readOption(text: string, option: Option): OptionValue {
  if (option.kind === 'choice')
    return readChoice(
      text,
      option.choices.map((choice) => choice.value),
    );
  return { ticks: readTicks, time: readTime, count: readWhole }[option.kind](text, option);
}

/** What to say of a word that is a policy's option, given on its own. */
export function strayOption(word: string, { policies }: Catalog): string | undefined {
  const owner = policies.find(({ options }) => Object.hasOwn(options, word));
  const example = owner && formatPolicy({ name: owner.name, options: { [word]: owner.options[word].default } });
  return example && `${word} is an option of a policy. Give it with the policy, as in ${example}.`;
}
