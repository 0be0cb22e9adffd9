// A scenario's title, description and notes are its commentary. They were written about one run: those jobs, under
// that policy. Once a flag, a key or an edit has made it another run, they may be false, and so they are set aside.
import { isDeepStrictEqual } from 'node:util';
import type { Catalog } from '../catalog.ts';
import { isPolicyFile, type PolicySpec } from '../policies/policy.ts';
import { DEFAULT_BALANCE, MAX_TITLE_LENGTH } from './limits.ts';
import { DEFAULT_POLICY, type Note, type Scenario } from './scenario.ts';

const BASED_ON = 'Based on ';

/** Whether two scenarios give the same schedules, for as long as both last. */
export function isSameRun(a: Scenario, b: Scenario, catalog: Catalog): boolean {
  const areAllIn = (specs: readonly PolicySpec[], others: readonly PolicySpec[]): boolean =>
    specs.every((spec) => others.some((other) => catalog.isSame(spec, other)));
  // Nothing tells whether a user's file draws random numbers.
  const mayDraw = ({ name }: PolicySpec): boolean => isPolicyFile(name) || catalog.find(name)?.isRandom === true;
  const hasSamePolicies = areAllIn(a.policies, b.policies) && areAllIn(b.policies, a.policies);
  const usesSeed = a.policies.some(mayDraw) || hasJitter(a);
  return hasSamePolicies && (a.seed === b.seed || !usesSeed) && hasSameJobs(a, b);
}

/** Jitter comes from the seed, so with it the seed matters under any policy. */
export function hasJitter({ jobs }: Scenario): boolean {
  return jobs.some(({ jitter = 0 }) => jitter > 0);
}

/** Whether two scenarios have the same jobs, groups and events on the same CPUs, whatever their policies. */
export function hasSameJobs(a: Scenario, b: Scenario): boolean {
  const hasSameEntries = (['jobs', 'groups', 'events'] as const).every((key) => isDeepStrictEqual(a[key], b[key]));
  return hasSameEntries && isDeepStrictEqual(machineOf(a), machineOf(b));
}

/** One CPU has nothing to balance, so there `balance` makes no difference. */
function machineOf({ cpus = 1, balance = DEFAULT_BALANCE }: Scenario): Pick<Scenario, 'cpus' | 'balance'> {
  return cpus === 1 ? { cpus } : { cpus, balance };
}

/** `changed` must have been made from `written`. Returns it with only the commentary that still holds. */
export function withTrueCommentary(changed: Scenario, written: Scenario, catalog: Catalog): Scenario {
  if (!isSameRun(changed, written, catalog))
    return { ...setAside(changed, changed.notes), title: titleOfOtherRun(changed, written) };
  // A note is about one instant, but a description is about the whole of the run.
  return changed.duration === written.duration ? changed : setAside(changed, []);
}

/** Moves the description and these notes to `outdated`, where they are saved but never shown. */
export function setAside(scenario: Scenario, notes: readonly Note[]): Scenario {
  const { description, outdated = [] } = scenario;
  const allOutdated = [...outdated, ...(description ? [{ at: 0, text: description }] : []), ...notes];
  return {
    ...scenario,
    description: undefined,
    notes: scenario.notes.filter((note) => !notes.includes(note)),
    outdated: allOutdated.length > 0 ? allOutdated : undefined,
  };
}

/**
 * The title for a run that is not the one that was written. A title may state something, such as "Four jobs under CFS",
 * so it becomes a quotation, which only says where the run came from.
 */
export function titleOfOtherRun(other: Scenario, written: Scenario): string | undefined {
  const { title, policies } = written;
  // If the author named no policy, the title can only be about the jobs.
  const isStillTrue = policies[0] === DEFAULT_POLICY && hasSameJobs(other, written);
  if (title === undefined || isStillTrue || isQuotedTitle(title)) return title;
  // A saved title that was too long would not open again.
  const room = MAX_TITLE_LENGTH - `${BASED_ON}""`.length;
  return `${BASED_ON}"${title.slice(0, room).replace(/\p{Cs}$/u, '')}"`;
}

export function isQuotedTitle(title: string): boolean {
  return title.startsWith(`${BASED_ON}"`);
}
