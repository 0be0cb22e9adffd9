// Reads a SPEC, which is the manual's word for `name:key=value,key=value`. A policy is always given as a SPEC, such as
// `stride:join=min,quantum=10`. The flags --job, --group and --event have the same form, and so share `splitSpec`.
import type { Catalog } from '../catalog.ts';
import {
  formatPolicy,
  isTime,
  type Option,
  type OptionValue,
  type Policy,
  type PolicySpec,
} from '../policies/policy.ts';
import { closestWord, InputError, unknownWordMessage, withErrorPrefix } from '../text/input-error.ts';
import { printable, quoted } from '../text/printable.ts';
import { listInWords } from '../text/words.ts';
import {
  readChoice,
  readIfNumber,
  readList,
  readTime,
  readWholeMs,
  readWholeNumber,
  splitList,
  withDefaultUnit,
} from './read-values.ts';

type Pair = [key: string, value: string];

/** A path may have colons of its own, so the options of a policy's file start only after the file's extension. */
const FILE_SPEC = /^((?:(?!:\w+=).)*?\.m?js)\s*(?::(.*))?$/is;
/**
 * An option as Linux spells it: `kernel.sched_latency_ns` in sysctl, `latency_ns` in debugfs, `sysctl_sched_latency` in
 * its source, or `config_hz` in its configuration. The groups are the prefix `sysctl_`, the bare name, and the unit.
 */
const KERNEL_NAME = /^(?:kernel\.|config_|(sysctl_))?(?:sched_)?(.*?)(?:_(ns|us|ms))?$/s;

/** The keys come back in lower case, and the values as they were typed. */
export function splitSpec(spec: string): { name: string; pairs: Pair[] } {
  const colon = spec.indexOf(':');
  if (colon < 0) return { name: spec.trim(), pairs: [] };
  return { name: spec.slice(0, colon).trim(), pairs: splitPairs(spec.slice(colon + 1), { keepCase: false }) };
}

function splitPairs(text: string, { keepCase }: { keepCase: boolean }): Pair[] {
  const pairs: Pair[] = [];
  const keys = new Set<string>();
  for (const part of text.split(',').filter((each) => each.trim() !== '')) {
    const [typedKey, value, extra] = part.split('=', 3).map((each) => each.trim());
    const previous = pairs.at(-1);
    // In `run=4,2,3` the commas belong to the value. The value's reader will take it as a list, or refuse it.
    if (value === undefined && previous && /^[-+.]?\d/.test(typedKey) && /^\W*\d/.test(previous[1])) {
      previous[1] += `,${typedKey}`;
      continue;
    }
    if (value === undefined || extra !== undefined)
      throw new InputError(`${quoted(part)} is not an option. Write name:key=value,key=value.`);
    const key = keepCase ? typedKey : typedKey.toLowerCase();
    if (keys.has(key)) throw new InputError(givenTwiceMessage(typedKey));
    keys.add(key);
    pairs.push([key, value]);
  }
  return pairs;
}

export function givenTwiceMessage(key: string): string {
  return `${quoted(key)} is given twice. Remove one.`;
}

/** The SPEC may name a policy of the catalog, or a user's file. The file is not opened here. */
export function parsePolicy(spec: string, catalog: Catalog): PolicySpec {
  const [, path, optionsText = ''] = FILE_SPEC.exec(spec.trim()) ?? [];
  if (path) return parseFileSpec(path, optionsText);
  const { name, pairs } = splitSpec(spec);
  // Without quotes, YAML splits `[stride:join=min,quantum=10]` at the comma, and `quantum=10` arrives here as a name.
  if (/=|^\d+$/.test(name))
    throw new InputError(`${quoted(name)} names no policy. Write name:key=value,key=value, in quotes inside [ ].`);
  if (name.includes(','))
    throw new InputError(
      `${quoted(name)} is more than one policy. Repeat --policy, or in a file write a list: [a, b].`,
    );
  const policy = catalog.find(name.toLowerCase().replace(/[ _]/g, '-'));
  if (!policy) throw new InputError(unknownPolicyMessage(name, catalog));

  // Every key is looked up before any value is read, because an unknown key may be why a value makes no sense.
  const given = pairs.map(([key, text]) => ({ key, text, ...findOption(policy, key) }));
  const options: Record<string, OptionValue> = {};
  for (const { key, text, optionName, unit } of given) {
    if (optionName in options) throw new InputError(givenTwiceMessage(optionName));
    options[optionName] = withErrorPrefix(key, () => readOption(text, policy.options[optionName], unit));
  }
  return { name: policy.name, options };
}

function parseFileSpec(path: string, optionsText: string): PolicySpec {
  if (printable(path + optionsText) !== path + optionsText)
    throw new InputError(`${quoted(path)}: this has control characters in it.`);
  // The keys keep their case, because the user's code reads them as properties.
  const pairs = splitPairs(optionsText, { keepCase: true });
  const options = pairs.map(([key, text]) => [key, withErrorPrefix(key, () => readUserOption(text))]);
  return { name: path, options: Object.fromEntries(options) };
}

function unknownPolicyMessage(name: string, { policies, examplesAndFiles }: Catalog): string {
  if (/[/\\]|\.\w+$/.test(name))
    return `${quoted(name)} is not a policy. The file of your own must end in .js or .mjs.`;
  const [mainNames, exampleNames] = [policies, examplesAndFiles].map((list) => list.map((policy) => policy.name));
  const guess = closestWord(name, [...mainNames, ...exampleNames]);
  return (
    `unknown policy ${quoted(name)}.${guess ? ` Did you mean "${guess}"?` : ''} Use ${listInWords(mainNames, 'or')}, ` +
    `or an example: ${listInWords(exampleNames, 'or')}. To write your own, start from "schedtui template".`
  );
}

/** Finds the option that a key names. A key such as `latency_ns` also gives the unit for a bare number. */
function findOption(policy: Policy, key: string): { optionName: string; unit?: string } {
  if (key === 'seed') throw new InputError('the seed is not an option of a policy. Use --seed, or in a file "seed:".');
  if (Object.keys(policy.options).length === 0)
    throw new InputError(`${policy.name} has no options. Leave out ${quoted(key)}.`);
  const [, sysctlPrefix, bareName, unitSuffix] = KERNEL_NAME.exec(key) ?? [];
  // The kernel's `sysctl_` variables hold ns, although their names do not say so.
  const unit = unitSuffix ?? (sysctlPrefix ? 'ns' : undefined);
  const namesBySpelling = new Map<string, string>();
  for (const [name, { alias = name }] of Object.entries(policy.options))
    namesBySpelling.set(name, name).set(alias.replace(/^sched_/, ''), name);
  const optionName = namesBySpelling.get(bareName);
  if (optionName && (!unit || isTime(policy.options[optionName]))) return { optionName, unit };

  // A suggestion must keep the key's unit, or a user who followed it would have the number read as ms.
  const guess = closestWord(bareName, [...namesBySpelling.keys()]);
  const suggestions = unit && guess && !optionName ? [key.replace(bareName, guess)] : Object.keys(policy.options);
  throw new InputError(unknownWordMessage(`${policy.name} option`, key, suggestions));
}

/** Reads the value of an option that a policy declares. `unit` is for a time that has none, and its default is ms. */
export function readOption(text: string, option: Option, unit?: string): OptionValue {
  switch (option.kind) {
    case 'choice': {
      const values = option.choices.map(({ value }) => value);
      return readChoice(text, values, 'value', option.advice);
    }
    case 'list':
      return text.trim().toLowerCase() === 'none'
        ? []
        : readList(splitList(text), (item) => readWholeNumber(item, option));
    case 'count':
      return readWholeNumber(text, option);
    case 'ticks':
      return readWholeMs(withDefaultUnit(text, unit), option);
    default:
      return readTime(withDefaultUnit(text, unit), option);
  }
}

/** A user's policy does not declare its options, so a value is whatever it looks like: a boolean, a number or text. */
export function readUserOption(text: string): OptionValue {
  if (text === '') throw new InputError('the value is missing. Write key=value.');
  if (text === 'true' || text === 'false') return text === 'true';
  // The number is read first, so that `1,5` is reported as an ambiguous number.
  const value = readIfNumber(text) ?? text;
  if (/[=,]/.test(text)) throw new InputError(`${quoted(text)} is not one value. Leave out = and commas.`);
  return value;
}

/** What to say if an unknown key of a scenario is really an option of some policy. Returns undefined if it is not. */
export function misplacedOptionMessage(key: string, { policies }: Catalog): string | undefined {
  const policy = policies.find(({ options }) => Object.hasOwn(options, key));
  if (!policy) return undefined;
  const option = policy.options[key];
  // A list's default is empty, which would make a poor example.
  const value = option.kind === 'list' ? [63, 85, 70] : option.default;
  const example = formatPolicy({ name: policy.name, options: { [key]: value } });
  return `${key} is an option of a policy. Give it with the policy, as in ${example}.`;
}
