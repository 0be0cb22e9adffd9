// The rules for groups that span keys or entries.
import { InputError, type Path, unknown } from '../text/input-error.ts';
import { grouped } from '../text/numbers.ts';
import { quoted } from '../text/printable.ts';
import { MAX_GROUPS, MAX_LEVELS } from './limits.ts';
import type { GroupEntry } from './scenario.ts';
import { checkOneWeight } from './weights.ts';

/** A scenario's groups, by name. */
export type Groups = ReadonlyMap<string, GroupEntry>;

export function tooManyGroups(): string {
  return `there are more than ${grouped(MAX_GROUPS)} groups. Remove some.`;
}

export function checkGroup(group: GroupEntry, path: Path = []): GroupEntry {
  checkOneWeight(group, path);
  return group;
}

export function checkGroups(entries: readonly GroupEntry[]): Groups {
  if (entries.length > MAX_GROUPS) throw new InputError(tooManyGroups(), ['groups', MAX_GROUPS]);
  const groups = new Map<string, GroupEntry>();
  entries.forEach((entry, index) => {
    checkGroup(entry, ['groups', index]);
    if (groups.has(entry.name))
      throw new InputError(`two groups are named "${entry.name}". Rename one.`, ['groups', index, 'name']);
    groups.set(entry.name, entry);
  });
  for (const [index, { group }] of entries.entries()) checkIsGroup(group, groups, ['groups', index, 'group']);
  for (const [index, entry] of entries.entries()) checkLevels(entry, groups, ['groups', index, 'group']);
  return groups;
}

export function checkIsGroup(name: string | undefined, groups: Groups, path: Path): void {
  if (name === undefined || groups.has(name)) return;
  const first = `unknown group ${quoted(name)}. List it under "groups:", or add it with --group.`;
  throw new InputError(groups.size > 0 ? unknown('group', name, [...groups.keys()]) : first, path);
}

function checkLevels(entry: GroupEntry, groups: Groups, path: Path): void {
  const chain = new Set<string>();
  let name: string | undefined = entry.name;
  for (; name !== undefined && !chain.has(name); name = groups.get(name)?.group) chain.add(name);
  if (name !== undefined) {
    const cycle = [...chain].slice([...chain].indexOf(name));
    const shown = cycle.length > 5 ? [...cycle.slice(0, 4), '...'] : cycle;
    throw new InputError(`the groups form a cycle: ${[...shown, name].join(' in ')}. Take one out of its group.`, path);
  }
  if (chain.size > MAX_LEVELS)
    throw new InputError(`the group "${entry.name}" is ${chain.size} levels deep. Nest at most ${MAX_LEVELS}.`, path);
}
