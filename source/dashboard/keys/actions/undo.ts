import type { PolicySpec } from '../../../policies/policy.ts';
import { describeEdit, timeOf } from '../../../replay/edits.ts';
import { plural } from '../../../text/words.ts';
import { shortName } from '../../state/names.ts';
import type { Session, Tuning } from '../../state/session.ts';

export function undo(session: Session): void {
  const { experiment } = session;
  const change = session.changes.pop();
  if (!change) session.refuse('There is no edit to undo.');
  else if (change.kind === 'tuning') undoTuning(session, change);
  else if (change.kind === 'edit') {
    const [last] = experiment.edits.slice(-1);
    experiment.setEdits(experiment.edits.slice(0, -1), timeOf(last));
    session.say(`Undone: ${describeEdit(last)}.`);
  } else {
    experiment.setEdits(change.edits, 0);
    experiment.seekTo(change.now);
    session.script = change.script;
    session.playing = false;
    session.say('Undone: the reset.');
  }
}

/** The policy may since have been given another rule for newcomers, or have left the screen. */
function undoTuning(session: Session, { before, after, seed }: Tuning): void {
  const { catalog, experiment, policies, tunings, comparison } = session;
  const tuned = Object.keys(after.options).filter((name) => after.options[name] !== before.options[name]);
  const isTuned = (spec: PolicySpec): boolean =>
    spec.name === after.name && tuned.every((name) => spec.options[name] === after.options[name]);
  const revert = (specs: readonly PolicySpec[]): PolicySpec[] => {
    const spec = specs.find((each) => catalog.isSame(each, after)) ?? specs.find(isTuned);
    if (!spec) return [...specs];
    const options = Object.keys(spec.options).map((name) => [
      name,
      (tuned.includes(name) ? before : spec).options[name],
    ]);
    const reverted = { ...spec, options: Object.fromEntries(options.filter(([, value]) => value !== undefined)) };
    return catalog.distinct(specs.map((each) => (each === spec ? reverted : each)));
  };
  const isThere =
    [...policies, ...tunings.values(), ...(comparison ?? [])].some(isTuned) || seed !== experiment.scenario.seed;
  for (const spec of revert([...tunings.values()])) tunings.set(spec.name, spec);
  session.comparison = comparison && revert(comparison);
  experiment.setPolicies(revert(policies), seed);
  session.focus = Math.min(session.focus, session.policies.length - 1);
  const what = `the tuning of ${shortName(catalog, after)}`;
  session.say(isThere ? `Undone: ${what}.` : `Nothing is left of ${what}. Press u for the change before it.`);
}

export function reset(session: Session): void {
  const { experiment, script, now } = session;
  const { edits } = experiment;
  if (edits.length > 0) session.changes.push({ kind: 'reset', edits, script, now });
  experiment.reset(session.start);
  session.script = script.afresh();
  if (session.script.at(0).length > 0) session.playing = false;
  session.say(edits.length > 0 ? `Reset, dropping ${plural(edits.length, 'edit')}. Press u to undo.` : 'Reset.');
}
