import { DEFAULT_COMPARISON } from '../../../policies/bundled-policies.ts';
import type { Policy, PolicySpec } from '../../../policies/policy.ts';
import { onCounters } from '../../../scenario/remarks.ts';
import { shortName } from '../../state/names.ts';
import { MAX_COMPARED, type Session } from '../../state/session.ts';
import { Chooser } from '../dialogs/chooser.ts';
import { wrapAround } from '../dialogs/dialog.ts';

export function replacePolicy(session: Session, spec: PolicySpec): void {
  session.experiment.setPolicies(session.policies.with(session.focus, spec));
}

export function isOnScreen({ policies, catalog }: Session, spec: PolicySpec): boolean {
  return policies.some((other) => catalog.isSame(spec, other));
}

/** The first that comes after `index` in a round, and is not on screen yet. */
function nextInRound(session: Session, round: readonly PolicySpec[], index: number): PolicySpec | undefined {
  return [...round.slice(index + 1), ...round.slice(0, index)].find((spec) => !isOnScreen(session, spec));
}

/** A policy with the options that it had when it was last on screen. */
function asLeft({ tunings }: Session, { name, file }: Policy): PolicySpec {
  return tunings.get(name) ?? { name, options: file?.given ?? {} };
}

export function nextPolicy(session: Session): void {
  const { catalog, tunings } = session;
  const current = catalog.policyOf(session.policy);
  tunings.set(current.name, session.policy);
  // Another policy joins the round if it is the user's own, or once it has been on screen.
  const round = [...catalog.policies, ...catalog.others.filter(({ name, file }) => file || tunings.has(name))];
  // There are more policies than can be compared, so one is always left.
  const next = nextInRound(
    session,
    round.map((policy) => asLeft(session, policy)),
    round.indexOf(current),
  ) as PolicySpec;
  replacePolicy(session, next);
  const [remark] = onCounters({ ...session.experiment.scenario, policies: [next] }, catalog);
  session.say(`The same jobs, replayed under ${shortName(catalog, next)}.${remark ? ` Note: ${remark}` : ''}`);
}

/** Takes up a policy whose file has been saved. */
export function reloadPolicy(session: Session, policy: Policy): void {
  if (!session.experiment.reload(policy)) return;
  // The question may no longer be the one that was asked.
  if (session.dialog?.kind === 'guess') session.dialog = undefined;
  session.say(`The same jobs, replayed under ${shortName(session.catalog, policy)} as saved.`);
}

export function nextNewcomerRule(session: Session): void {
  const { catalog, policy } = session;
  const { newcomers } = catalog.policyOf(policy);
  const round = catalog.variants(policy);
  const next = nextInRound(
    session,
    round,
    round.findIndex((spec) => catalog.isSame(spec, policy)),
  );
  if (!next) {
    session.refuse('fixed' in newcomers ? newcomers.fixed : 'Every rule of this policy is on screen already.');
    return;
  }
  replacePolicy(session, next);
  const { meaning, caveat } = catalog.newcomerRule(next) ?? {};
  session.say(`The same jobs, replayed: ${meaning}.${caveat ? ` ${caveat}` : ''}`);
}

function compare(session: Session, policies: readonly PolicySpec[]): void {
  const { policy, catalog } = session;
  session.experiment.setPolicies(policies);
  session.focus = Math.max(
    0,
    policies.findIndex((spec) => catalog.isSame(spec, policy)),
  );
}

/** The comparison to open. The policy on screen is always in it, so that its tuning is not lost. */
function comparisonFor({ comparison, policy, catalog }: Session): readonly PolicySpec[] {
  const usual = comparison && comparison.length > 1 ? comparison : DEFAULT_COMPARISON;
  if (usual.some((spec) => catalog.isSame(spec, policy))) return usual;
  const namesake = usual.findLastIndex(({ name }) => name === policy.name);
  return namesake < 0 ? [...usual.slice(1 - MAX_COMPARED), policy] : usual.with(namesake, policy);
}

export function toggleCompare(session: Session): void {
  if (session.isComparing) session.comparison = session.policies;
  compare(session, session.isComparing ? [session.policy] : comparisonFor(session));
}

export function chooseCompared(session: Session): void {
  const { catalog } = session;
  const chosen = session.isComparing ? session.policies : comparisonFor(session);
  const offered = [...catalog.policies, ...catalog.files, ...catalog.others].flatMap((policy) => {
    const isOf = (spec: PolicySpec): boolean => catalog.policyOf(spec) === policy;
    const usual = catalog.variants({ name: policy.name, options: policy.file?.given ?? {} });
    return [
      ...usual.map((spec) => chosen.find((other) => catalog.isSame(spec, other)) ?? spec),
      ...chosen.filter(isOf),
    ];
  });
  session.dialog = new Chooser(catalog.distinct(offered), chosen, (policies) => compare(session, policies));
}

export function moveFocus(session: Session, direction: -1 | 1): void {
  const count = session.policies.length;
  if (count === 1) session.refuse('There is only one policy on screen. Press c to compare.');
  session.focus = wrapAround(session.focus + direction, count);
}
