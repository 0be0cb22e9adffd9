import { isDeepStrictEqual } from 'node:util';
import type { Catalog } from '../../policies/catalog.ts';
import { DEFAULT_COMPARISON } from '../../policies/index.ts';
import type { Policy, PolicySpec } from '../../policies/policy.ts';
import { formatPolicy, withOption } from '../../policies/policy.ts';
import { policyField } from '../../scenario/schema.ts';
import { validate } from '../../scenario/validate.ts';
import { InputError } from '../../text/input-error.ts';
import { wrapAround } from '../dialogs/dialog.ts';
import { Form } from '../dialogs/form.ts';
import { shortName } from '../draw/labels.ts';
import { MAX_COMPARED, type Session } from '../session.ts';

export function replacePolicy(session: Session, spec: PolicySpec): void {
  session.experiment.setPolicies(session.policies.with(session.focus, spec));
}

export function nextPolicy(session: Session): void {
  const { catalog, tunings } = session;
  const current = catalog.policyOf(session.policy);
  tunings.set(current.name, session.policy);
  // Another policy joins the round if it is the user's own, or once it has been on screen.
  const round = [...catalog.policies, ...catalog.others.filter(({ name, file }) => file || tunings.has(name))];
  const { name, file } = round[wrapAround(round.indexOf(current) + 1, round.length)];
  replacePolicy(session, tunings.get(name) ?? { name, options: file?.given ?? {} });
  session.say(`The same history, replayed under ${shortName(catalog, session.policy)}.`);
}

/** Takes up a policy whose file has been saved. */
export function reloadPolicy(session: Session, policy: Policy): void {
  if (!session.experiment.reload(policy)) return;
  // The question may no longer be the one that was asked.
  if (session.dialog?.kind === 'guess') session.dialog = undefined;
  session.say(`The same history, replayed under ${shortName(session.catalog, policy)} as saved.`);
}

export function nextNewcomerRule(session: Session): void {
  const { newcomers, options } = session.catalog.policyOf(session.policy);
  if ('fixed' in newcomers) {
    session.refuse(newcomers.fixed);
    return;
  }
  const option = options[newcomers.option];
  const rules = option.kind === 'choice' ? option.choices.map(({ value }) => value) : [];
  const next = rules[(rules.indexOf(session.catalog.optionsOf(session.policy)[newcomers.option]) + 1) % rules.length];
  replacePolicy(session, withOption(session.policy, newcomers.option, next));
  session.say(`The same history, replayed: ${session.catalog.newcomerRule(session.policy)}.`);
}

function isSame(catalog: Catalog, a: PolicySpec, b: PolicySpec): boolean {
  return a.name === b.name && isDeepStrictEqual(catalog.optionsOf(a), catalog.optionsOf(b));
}

function compare(session: Session, policies: readonly PolicySpec[]): void {
  const { policy, catalog } = session;
  session.experiment.setPolicies(policies);
  session.focus = Math.max(
    0,
    policies.findIndex((spec) => isSame(catalog, spec, policy)),
  );
}

/** The comparison to open. The policy on screen is always in it, so that its tuning is not lost. */
function comparisonFor({ comparison = DEFAULT_COMPARISON, policy, catalog }: Session): readonly PolicySpec[] {
  if (comparison.some((spec) => isSame(catalog, spec, policy))) return comparison;
  const namesake = comparison.findLastIndex(({ name }) => name === policy.name);
  return namesake < 0 ? [...comparison.slice(1 - MAX_COMPARED), policy] : comparison.with(namesake, policy);
}

export function toggleCompare(session: Session): void {
  if (session.isComparing) session.comparison = session.policies;
  compare(session, session.isComparing ? [session.policy] : comparisonFor(session));
}

export function chooseCompared(session: Session): void {
  const current = session.isComparing ? session.policies : comparisonFor(session);
  const hint = [...session.catalog.files, ...session.catalog.policies].map(({ name }) => name).join(', ');
  const fields = Array.from({ length: MAX_COMPARED }, (_, index) => ({
    key: `policy ${index + 1}`,
    value: index < current.length ? formatPolicy(current[index]) : '',
    hint,
  }));
  session.dialog = new Form('Compare', fields, (values) => {
    const policies = Object.entries(values).map(([key, text]) => validate(policyField(session.catalog), text, [key]));
    if (policies.length < 2) throw new InputError('a comparison needs at least two policies.');
    session.catalog.checkLoaded(policies);
    compare(session, policies);
  });
}

export function moveFocus(session: Session, direction: -1 | 1): void {
  const count = session.policies.length;
  if (count === 1) session.refuse('There is only one policy on screen. Press c to compare.');
  session.focus = wrapAround(session.focus + direction, count);
}
