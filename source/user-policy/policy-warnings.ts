// The mistakes that JavaScript lets pass in silence: a hook that is never called, and a field that is not there. Each
// gets a warning and not an error, because the policy may mean what it says, and can run all the same.

import type { Hooks } from '../engine/contract.ts';
import { closestWord } from '../text/input-error.ts';
import { quoted } from '../text/printable.ts';
import { listInWords } from '../text/words.ts';
import { HOOK_NAMES } from './policy-code.ts';

/** Without a `slice` every turn ends after 1 ms, so there is never a turn for these hooks to cut short. */
const HOOKS_THAT_NEED_SLICE = ['turnIsOver', 'preempts'] as const;
/** A policy that makes up the names of fields as it goes must not be warned without end. */
const MAX_UNKNOWN_FIELDS = 5;

/** A warning for each hook that is misspelt, or that can have no effect. */
export function hookWarnings(hooks: Hooks): string[] {
  const hookNames: readonly string[] = [...HOOK_NAMES, 'show'];
  const missing = hookNames.filter((name) => !Reflect.get(hooks, name));
  const warnings: string[] = [];
  for (const [name, { value }] of membersOf(hooks)) {
    const meant = hookNames.includes(name) ? undefined : closestWord(name, missing);
    if (meant && typeof value === (meant === 'show' ? 'object' : 'function'))
      warnings.push(`${quoted(name)} is not a hook, so schedtui never calls it. Did you mean "${meant}"?`);
  }
  for (const name of HOOKS_THAT_NEED_SLICE.filter((each) => hooks[each] && !hooks.slice))
    warnings.push(`${name} is never asked, as with no slice each turn ends after 1 ms. Add slice: () => Infinity.`);
  return warnings;
}

/** An object's own properties, and those of its class and of each class that that extends. */
function membersOf(object: object): [name: string, descriptor: PropertyDescriptor][] {
  const prototype = Object.getPrototypeOf(object);
  // The last prototype is Object's, whose methods are not the user's.
  const inherited = prototype && Object.getPrototypeOf(prototype) ? membersOf(prototype) : [];
  return [...Object.entries(Object.getOwnPropertyDescriptors(object)), ...inherited];
}

/** Collects the fields that a policy reads but that do not exist, such as `job.burst`, so as to warn of each once. */
export class UnknownFields {
  private readonly seen = new Set<string>();
  private unreported: string[] = [];
  private readonly knownFieldsByView = new Map<string, string[]>();

  record(view: object, viewName: string, field: string): void {
    const path = `${viewName}.${field}`;
    if (this.seen.size === MAX_UNKNOWN_FIELDS || this.seen.has(path)) return;
    this.seen.add(path);
    const knownFields = Object.keys(view);
    const meant = closestWord(field, knownFields);
    this.unreported.push(quoted(path) + (meant ? ` (did you mean ${meant}?)` : ''));
    this.knownFieldsByView.set(viewName, knownFields);
  }

  /** One warning for all the fields that have been recorded since the last, if there are any. */
  takeWarning(): string | undefined {
    const { unreported, knownFieldsByView } = this;
    if (unreported.length === 0) return undefined;
    const lists = [...knownFieldsByView].map(([viewName, fields]) => `A ${viewName} has ${listInWords(fields)}.`);
    this.unreported = [];
    knownFieldsByView.clear();
    return `${listInWords(unreported)} ${unreported.length > 1 ? 'are' : 'is'} undefined. ${lists.join(' ')}`;
  }
}
