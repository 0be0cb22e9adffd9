// A scenario's title, description and notes are its commentary. They were written about one run: those jobs, under
// that policy. Once a flag, a key or an edit has made it another run, they may be false, and so they are set aside.
import { isDeepStrictEqual } from 'node:util';
import type { Catalog } from '../catalog.ts';
import { isPolicyFile, type PolicySpec } from '../policies/policy.ts';
import { MAX_TITLE_LENGTH } from './limits.ts';
import type { Note, Scenario } from './scenario.ts';

const BASED_ON = 'Based on ';

/** Whether two scenarios give the same schedules, for as long as both last. */
export function isSameRun(a: Scenario, b: Scenario, catalog: Catalog): boolean {
  const areAllIn = (specs: readonly PolicySpec[], others: readonly PolicySpec[]): boolean =>
    specs.every((spec) => others.some((other) => catalog.isSame(spec, other)));
  // Nothing tells whether a user's file draws random numbers.
  const mayDraw = ({ name }: PolicySpec): boolean => isPolicyFile(name) || catalog.find(name)?.isRandom === true;
  return (
    areAllIn(a.policies, b.policies) &&
    areAllIn(b.policies, a.policies) &&
    (a.seed === b.seed || !a.policies.some(mayDraw)) &&
    (['jobs', 'groups', 'events'] as const).every((key) => isDeepStrictEqual(a[key], b[key]))
  );
}

/** `changed` must have been made from `written`. Returns it with only the commentary that still holds. */
export function withTrueCommentary(changed: Scenario, written: Scenario, catalog: Catalog): Scenario {
  if (!isSameRun(changed, written, catalog))
    return { ...setAside(changed, changed.notes), title: basedOn(changed.title) };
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

/** The title for a run that was made from another. A title may state something, but a quotation only names its source. */
export function basedOn(title: string | undefined): string | undefined {
  if (title === undefined || title.startsWith(BASED_ON)) return title;
  const quotation = `${BASED_ON}"${title}"`;
  // A saved title that was too long would not open again.
  return quotation.length <= MAX_TITLE_LENGTH
    ? quotation
    : `${quotation.slice(0, MAX_TITLE_LENGTH - 4).replace(/\p{Cs}$/u, '')}..."`;
}
