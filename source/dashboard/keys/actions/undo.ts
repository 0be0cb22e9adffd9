// Making an edit, and taking back edits, tunings and resets.
import type { PolicySpec } from '../../../policies/policy.ts';
import { describeEdit, type Edit, timeOfEdit } from '../../../replay/edits.ts';
import { isSameSettings } from '../../../replay/experiment.ts';
import { listInWords, plural } from '../../../text/words.ts';
import { shortName } from '../../state/policy-names.ts';
import type { Session } from '../../state/session.ts';
import type { ResetStep, TuningStep } from '../../state/undo-history.ts';

/** Adds an edit to the run, which is then replayed with it. */
export function makeEdit(session: Session, edit: Edit, tip = 'Press u to undo.'): void {
  const { experiment, undoHistory } = session;
  experiment.setEdits([...experiment.edits, edit], timeOfEdit(edit));
  undoHistory.steps.push({ kind: 'edit' });
  session.say(`${describeEdit(edit)}. ${tip}`);
}

export function resetRun(session: Session): void {
  const { experiment, notes, now, playback } = session;
  const { edits } = experiment;
  if (edits.length > 0) session.undoHistory.steps.push({ kind: 'reset', edits, notes, now });
  experiment.reset(playback.startTime);
  session.notes = notes.restarted();
  if (session.notes.at(playback.startTime).length > 0) playback.isPaused = true;
  session.say(edits.length > 0 ? `Reset, dropping ${plural(edits.length, 'edit')}. Press u to undo.` : 'Reset.');
}

export function undo(session: Session): void {
  const step = session.undoHistory.steps.pop();
  if (!step) session.refuse('There is no edit to undo.');
  else if (step.kind === 'edit') undoEdit(session);
  else if (step.kind === 'reset') undoReset(session, step);
  else undoTuning(session, step);
}

function undoEdit(session: Session): void {
  const { edits } = session.experiment;
  const last = edits[edits.length - 1];
  session.experiment.setEdits(edits.slice(0, -1), timeOfEdit(last));
  session.say(`Undone: ${describeEdit(last)}.`);
}

function undoReset(session: Session, { edits, notes, now }: ResetStep): void {
  session.experiment.setEdits(edits, 0);
  session.experiment.seekTo(now);
  session.notes = notes;
  session.playback.isPaused = true;
  session.say('Undone: the reset.');
}

/**
 * Since the tuning, the policy may have been given another rule for newcomers, or have left the screen. So only the
 * tuned options are set back, and that is done among the remembered policies too.
 */
function undoTuning(session: Session, { before, after, settingsBefore }: TuningStep): void {
  const { catalog, experiment, policies, policyChoice } = session;
  const { lastSpecs, lastComparison } = policyChoice;
  const tunedOptions = Object.keys(after.options).filter((name) => after.options[name] !== before.options[name]);
  const hasTuning = (spec: PolicySpec): boolean =>
    spec.name === after.name && tunedOptions.every((name) => spec.options[name] === after.options[name]);
  const revert = (specs: readonly PolicySpec[]): PolicySpec[] => {
    const tuned = specs.find((spec) => catalog.isSame(spec, after)) ?? specs.find(hasTuning);
    if (!tuned) return [...specs];
    const options = Object.entries(tuned.options)
      .map(([name, value]) => [name, tunedOptions.includes(name) ? before.options[name] : value])
      .filter(([, value]) => value !== undefined);
    const reverted = { ...tuned, options: Object.fromEntries(options) };
    return catalog.distinct(specs.map((spec) => (spec === tuned ? reverted : spec)));
  };
  const allSpecs = [...policies, ...lastSpecs.values(), ...(lastComparison ?? [])];
  const hasEffect = allSpecs.some(hasTuning) || !isSameSettings(settingsBefore, experiment.scenario);
  const hasOtherCpus = settingsBefore.cpus !== experiment.scenario.cpus;

  for (const spec of revert([...lastSpecs.values()])) lastSpecs.set(spec.name, spec);
  if (lastComparison) policyChoice.lastComparison = revert(lastComparison);
  experiment.setPolicies(revert(policies), settingsBefore);
  // The reverted policy may be the same as another on screen, and then one policy fewer is left.
  policyChoice.focus = Math.min(policyChoice.focus, session.policies.length - 1);
  const tuning = `the tuning of ${shortName(catalog, after)}`;
  const changes = [
    ...(hasOtherCpus ? ['the change of CPUs'] : []),
    ...(tunedOptions.length > 0 || !hasOtherCpus ? [tuning] : []),
  ];
  const what = listInWords(changes);
  session.say(hasEffect ? `Undone: ${what}.` : `Nothing is left of ${what}. Press u for the change before it.`);
}
