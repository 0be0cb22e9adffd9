// The keys that replay the same jobs under another policy, or under several side by side.
import { DEFAULT_COMPARISON } from '../../../policies/bundled-policies.ts';
import type { Policy, PolicySpec } from '../../../policies/policy.ts';
import { remarksOnIgnoredCounters } from '../../../scenario/remarks.ts';
import { MAX_COMPARED } from '../../state/policy-choice.ts';
import { shortName } from '../../state/policy-names.ts';
import type { Session } from '../../state/session.ts';
import { ComparisonChooser } from '../dialogs/comparison-chooser.ts';
import { stopGuessing } from '../dialogs/guess.ts';
import { type Direction, wrapAround } from '../direction.ts';

export function replaceFocusedPolicy({ experiment, policies, policyChoice }: Session, spec: PolicySpec): void {
  experiment.setPolicies(policies.with(policyChoice.focus, spec));
}

export function isOnScreen({ policies, catalog }: Session, spec: PolicySpec): boolean {
  return policies.some((other) => catalog.isSame(spec, other));
}

/** The first policy after `index` that is not on screen yet. The search wraps around at the end of the cycle. */
function nextInCycle(session: Session, cycle: readonly PolicySpec[], index: number): PolicySpec | undefined {
  return [...cycle.slice(index + 1), ...cycle.slice(0, index)].find((spec) => !isOnScreen(session, spec));
}

/** A policy with its default options, or for a user's file, with the options that the command line gave it. */
function initialSpec({ name, file }: Policy): PolicySpec {
  return { name, options: file?.commandLineOptions ?? {} };
}

export function nextPolicy(session: Session): void {
  const { catalog } = session;
  const { lastSpecs } = session.policyChoice;
  const current = catalog.policyOf(session.policy);
  lastSpecs.set(current.name, session.policy);
  // Beyond the main policies, the cycle has the user's own, and any other that has been on screen.
  const cycle = [
    ...catalog.policies,
    ...catalog.examplesAndFiles.filter(({ name, file }) => file || lastSpecs.has(name)),
  ];
  const specs = cycle.map((policy) => lastSpecs.get(policy.name) ?? initialSpec(policy));
  // There are more policies than can be compared, so there is always a next.
  const next = nextInCycle(session, specs, cycle.indexOf(current)) as PolicySpec;
  replaceFocusedPolicy(session, next);
  const [remark] = remarksOnIgnoredCounters({ ...session.experiment.scenario, policies: [next] }, catalog);
  const note = remark ? ` Note: ${remark}` : '';
  session.say(`The same jobs, replayed under ${shortName(catalog, next)}.${note}`);
}

/** Loads a user's policy again after its file has been saved. */
export function reloadPolicy(session: Session, policy: Policy): void {
  const isReplayed = session.experiment.reload(policy);
  if (!isReplayed) return;
  // Under the new code, the decision that the user was asked to guess may not come up.
  stopGuessing(session);
  session.say(`The same jobs, replayed under ${shortName(session.catalog, policy)} as saved.`);
}

export function nextNewcomerRule(session: Session): void {
  const { catalog, policy } = session;
  const { newcomers } = catalog.policyOf(policy);
  const variants = catalog.withEachNewcomerRule(policy);
  const current = variants.findIndex((spec) => catalog.isSame(spec, policy));
  const next = nextInCycle(session, variants, current);
  if (!next) {
    session.refuse('fixed' in newcomers ? newcomers.fixed : 'Every rule of this policy is on screen already.');
    return;
  }
  replaceFocusedPolicy(session, next);
  const { meaning, caveat } = catalog.newcomerRule(next) ?? {};
  session.say(`The same jobs, replayed: ${meaning}.${caveat ? ` ${caveat}` : ''}`);
}

/** Replays the jobs under these policies. The policy in focus keeps the focus if it is among them. */
function showPolicies({ policy, catalog, experiment, policyChoice }: Session, policies: readonly PolicySpec[]): void {
  experiment.setPolicies(policies);
  const index = policies.findIndex((spec) => catalog.isSame(spec, policy));
  policyChoice.focus = Math.max(0, index);
}

/** The last comparison, or the default. The policy on screen is always included, so that its tuning is not lost. */
function comparisonToOpen({ policyChoice, policy, catalog }: Session): readonly PolicySpec[] {
  const { lastComparison = [] } = policyChoice;
  const specs = lastComparison.length > 1 ? lastComparison : DEFAULT_COMPARISON;
  if (specs.some((spec) => catalog.isSame(spec, policy))) return specs;
  const sameNamed = specs.findLastIndex(({ name }) => name === policy.name);
  return sameNamed < 0 ? [...specs, policy].slice(-MAX_COMPARED) : specs.with(sameNamed, policy);
}

export function toggleComparison(session: Session): void {
  if (session.policyChoice.isComparing) {
    session.policyChoice.lastComparison = session.policies;
    showPolicies(session, [session.policy]);
  } else showPolicies(session, comparisonToOpen(session));
}

/** Offers every policy under each rule for newcomers and each kernel, and the tuned policies being compared. */
export function chooseComparison(session: Session): void {
  const { catalog } = session;
  const ticked = session.policyChoice.isComparing ? session.policies : comparisonToOpen(session);
  const offered = [...catalog.policies, ...catalog.files, ...catalog.examplesAndFiles].flatMap((policy) => {
    const variants = catalog
      .withEachNewcomerRule(initialSpec(policy))
      .flatMap((spec) => catalog.withEachChoice(spec, 'kernel'));
    return [
      // The chooser knows a ticked policy by identity, so the ticked object takes the place of an equal variant.
      ...variants.map((variant) => ticked.find((spec) => catalog.isSame(variant, spec)) ?? variant),
      ...ticked.filter((spec) => catalog.policyOf(spec) === policy),
    ];
  });
  session.dialog = new ComparisonChooser(catalog.distinct(offered), ticked, (specs) => showPolicies(session, specs));
}

export function focusNext(session: Session): void {
  moveFocus(session, 1);
}

export function focusPrevious(session: Session): void {
  moveFocus(session, -1);
}

function moveFocus(session: Session, direction: Direction): void {
  const { policyChoice, policies } = session;
  if (policyChoice.isComparing) policyChoice.focus = wrapAround(policyChoice.focus + direction, policies.length);
  else session.refuse('There is only one policy on screen. Press c to compare.');
}
