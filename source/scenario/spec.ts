import type { Catalog } from '../policies/catalog.ts';
import type { Option, OptionValue, PolicySpec } from '../policies/policy.ts';
import { formatPolicy } from '../policies/policy.ts';
import { InputError, nearest, unknown, within } from '../text/input-error.ts';
import { printable, quoted } from '../text/printable.ts';
import { ambiguous, readChoice, readIfNumber, readTicks, readTime, readWhole } from './quantities.ts';

/** Splits `name:key=value,key=value`. Keys come back in lower case. */
export function splitSpec(spec: string): { name: string; pairs: [string, string][] } {
  const colon = spec.indexOf(':');
  const pairs = colon < 0 ? [] : splitPairs(spec.slice(colon + 1), (key) => key.toLowerCase());
  return { name: (colon < 0 ? spec : spec.slice(0, colon)).trim(), pairs };
}

function splitPairs(text: string, spell: (key: string) => string): [string, string][] {
  const pairs: [string, string][] = [];
  for (const part of text.split(',', 64).filter((each) => each.trim() !== '')) {
    const [key, value, extra] = part.split('=', 3).map((each) => each.trim());
    const previous = pairs.at(-1);
    if (value === undefined && /^\d/.test(key) && previous && /\d$/.test(previous[1])) {
      throw new InputError(`${previous[0]}: ${ambiguous(`${previous[1]},${key}`)}`);
    }
    if (value === undefined || extra !== undefined) {
      throw new InputError(`${quoted(part)} is not an option. Write name:key=value,key=value.`);
    }
    if (pairs.some(([given]) => given === spell(key))) throw new InputError(twice(key));
    pairs.push([spell(key), value]);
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
  if (name.includes('=')) {
    throw new InputError(`${quoted(name)} names no policy. Write name:key=value,key=value, in quotes inside [ ].`);
  }
  if (name.includes(',')) {
    throw new InputError(
      `${quoted(name)} is more than one policy. Repeat --policy, or in a file write a list: [a, b].`,
    );
  }
  const policy = catalog.find(name.toLowerCase().replace(/[ _]/g, '-'));
  if (!policy) throw new InputError(unknownPolicy(name, catalog));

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

function unknownPolicy(name: string, { policies, others }: Catalog): string {
  if (/[/\\]|\.\w+$/.test(name))
    return `${quoted(name)} is not a policy. The file of your own must end in .js or .mjs.`;
  const [usual, rare] = [policies, others].map((list) => list.map((policy) => policy.name));
  return unknown('policy', name, nearest(name, rare) && !nearest(name, usual) ? [...usual, ...rare] : usual);
}

function parseFileSpec(path: string, text: string): PolicySpec {
  if (printable(path + text) !== path + text)
    throw new InputError(`${quoted(path)}: this has control characters in it.`);
  const pairs = splitPairs(text, (key) => key).map(([key, value]) => [key, within(key, () => readOwnOption(value))]);
  return { name: path, options: Object.fromEntries(pairs) };
}

/** Nothing says what a user's option is, so it is what it looks like. */
function readOwnOption(text: string): OptionValue {
  if (text === '') throw new InputError('the value is missing. Write key=value.');
  return text === 'true' || text === 'false' ? text === 'true' : (readIfNumber(text) ?? text);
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
