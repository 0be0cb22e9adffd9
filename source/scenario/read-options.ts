// The names and values of a policy's options, as they are typed.
import { isTime, type Option, type OptionValue, type Policy } from '../policies/policy.ts';
import { InputError, nearest, unknown } from '../text/input-error.ts';
import { quoted } from '../text/printable.ts';
import {
  readChoice,
  readIfNumber,
  readList,
  readTicks,
  readTime,
  readWhole,
  splitList,
  withUnit,
} from './quantities.ts';

/** A tunable as sysctl, debugfs, the kernel's source or its config spells it. */
const KERNEL_NAME = /^(?:kernel\.|config_|(sysctl_))?(?:sched_)?(.*?)(?:_(ns|us|ms))?$/s;

/** The option that a key names, and the unit that the name gives to a bare number. */
export function findOption({ name: policy, options }: Policy, key: string): { name: string; unit?: string } {
  if (key === 'seed') throw new InputError('the seed is not an option of a policy. Use --seed, or in a file "seed:".');
  const [, isVariable, stem, unit = isVariable && 'ns'] = KERNEL_NAME.exec(key) ?? [];
  const spellings = new Map(
    Object.entries(options).flatMap(([name, { alias = name }]) => [
      [name, name],
      [alias.replace(/^sched_/, ''), name],
    ]),
  );
  const name = spellings.get(stem);
  if (name && (!unit || isTime(options[name]))) return { name, unit };
  // The hint keeps the unit, or the number would then be taken for ms.
  const guess = nearest(stem, [...spellings.keys()]);
  if (unit && guess && !name) throw new InputError(unknown(`${policy} option`, key, [key.replace(stem, guess)]));
  throw new InputError(unknown(`${policy} option`, key, Object.keys(options)));
}

export function readOption(text: string, option: Option, unit?: string): OptionValue {
  switch (option.kind) {
    case 'choice':
      return readChoice(
        text,
        option.choices.map(({ value }) => value),
      );
    case 'list':
      return text.trim().toLowerCase() === 'none' ? [] : readList(splitList(text), (item) => readWhole(item, option));
    case 'count':
      return readWhole(text, option);
    default:
      return (option.kind === 'ticks' ? readTicks : readTime)(withUnit(text, unit), option);
  }
}

/** Nothing says what a user's option is, so it is what it looks like. */
export function readOwnOption(text: string): OptionValue {
  if (text === '') throw new InputError('the value is missing. Write key=value.');
  const value = text === 'true' || text === 'false' ? text === 'true' : (readIfNumber(text) ?? text);
  if (/[=,]/.test(text)) throw new InputError(`${quoted(text)} is not one value. Leave out = and commas.`);
  return value;
}
