import type { Catalog } from '../catalog.ts';
import { formatPolicy, type OptionValue, type PolicySpec } from '../policies/policy.ts';
import { InputError, nearest, unknown, within } from '../text/input-error.ts';
import { printable, quoted } from '../text/printable.ts';
import { findOption, readOption, readOwnOption } from './read-options.ts';

/** Splits `name:key=value,key=value`. Keys come back in lower case. */
export function splitSpec(spec: string): { name: string; pairs: [string, string][] } {
  const colon = spec.indexOf(':');
  const pairs = colon < 0 ? [] : splitPairs(spec.slice(colon + 1), (key) => key.toLowerCase());
  return { name: (colon < 0 ? spec : spec.slice(0, colon)).trim(), pairs };
}

function splitPairs(text: string, spell: (key: string) => string): [string, string][] {
  const pairs: [string, string][] = [];
  const keys = new Set<string>();
  for (const part of text.split(',').filter((each) => each.trim() !== '')) {
    const [key, value, extra] = part.split('=', 3).map((each) => each.trim());
    const previous = pairs.at(-1);
    // A comma between numbers is part of a value, which its reader takes as a list or refuses.
    if (value === undefined && previous && /^[-+.]?\d/.test(key) && /^\W*\d/.test(previous[1]))
      previous[1] += `,${key}`;
    else if (value === undefined || extra !== undefined)
      throw new InputError(`${quoted(part)} is not an option. Write name:key=value,key=value.`);
    else if (keys.has(spell(key))) throw new InputError(twice(key));
    else {
      keys.add(spell(key));
      pairs.push([spell(key), value]);
    }
  }
  return pairs;
}

export function twice(key: string): string {
  return `${quoted(key)} is given twice. Remove one.`;
}

/** A path may have colons of its own, so a file's options start only after its extension. */
const FILE_SPEC = /^((?:(?!:\w+=).)*?\.m?js)\s*(?::(.*))?$/is;

/** Reading the SPEC of a file does not touch the file. */
export function parsePolicy(spec: string, catalog: Catalog): PolicySpec {
  const [, path, rest = ''] = FILE_SPEC.exec(spec.trim()) ?? [];
  if (path) return parseFileSpec(path, rest);
  const { name, pairs } = splitSpec(spec);
  // In a YAML list without quotes, each comma of a SPEC has ended an entry.
  if (/=|^\d+$/.test(name)) {
    throw new InputError(`${quoted(name)} names no policy. Write name:key=value,key=value, in quotes inside [ ].`);
  }
  if (name.includes(',')) {
    throw new InputError(
      `${quoted(name)} is more than one policy. Repeat --policy, or in a file write a list: [a, b].`,
    );
  }
  const policy = catalog.find(name.toLowerCase().replace(/[ _]/g, '-'));
  if (!policy) throw new InputError(unknownPolicy(name, catalog));

  // An unknown option comes first, as it may be why its value makes no sense.
  const found = pairs.map(([key, text]) => ({ key, text, ...findOption(policy, key) }));
  const options: Record<string, OptionValue> = {};
  for (const { key, text, name, unit } of found) {
    if (name in options) throw new InputError(twice(name));
    options[name] = within(key, () => readOption(text, policy.options[name], unit));
  }
  return { name: policy.name, options };
}

function unknownPolicy(name: string, { policies, others }: Catalog): string {
  if (/[/\\]|\.\w+$/.test(name))
    return `${quoted(name)} is not a policy. The file of your own must end in .js or .mjs.`;
  // By its spelling, "fcfs" would be taken for "cfs".
  if (/^(fcfs|fifo|rr)$/i.test(name))
    return `unknown policy ${quoted(name)}. Use round-robin, which with a quantum longer than every burst is first come, first served.`;
  const [usual, rare] = [policies, others].map((list) => list.map((policy) => policy.name));
  return unknown('policy', name, nearest(name, rare) && !nearest(name, usual) ? [...usual, ...rare] : usual);
}

function parseFileSpec(path: string, text: string): PolicySpec {
  if (printable(path + text) !== path + text)
    throw new InputError(`${quoted(path)}: this has control characters in it.`);
  const pairs = splitPairs(text, (key) => key).map(([key, value]) => [key, within(key, () => readOwnOption(value))]);
  return { name: path, options: Object.fromEntries(pairs) };
}

/** What to say of a word that is a policy's option, given on its own. */
export function strayOption(word: string, { policies }: Catalog): string | undefined {
  const owner = policies.find(({ options }) => Object.hasOwn(options, word));
  if (!owner) return undefined;
  const option = owner.options[word];
  const value = option.kind === 'list' ? [63, 85, 70] : option.default;
  return `${word} is an option of a policy. Give it with the policy, as in ${formatPolicy({ name: owner.name, options: { [word]: value } })}.`;
}
