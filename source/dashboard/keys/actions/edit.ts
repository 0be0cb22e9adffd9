import { describeEdit, type Edit, timeOf } from '../../../replay/edits.ts';
import { InputError, unknown } from '../../../text/input-error.ts';
import { jobsAndGroups } from '../../../timeline/outline.ts';
import type { Session } from '../../state/session.ts';

export function edit(session: Session, change: Edit, tip = 'Press u to undo.'): void {
  session.experiment.setEdits([...session.experiment.edits, change], timeOf(change));
  session.changes.push({ kind: 'edit' });
  session.say(`${describeEdit(change)}. ${tip}`);
}

/** Checks a form's entry against the run that it is to join. */
export function checkFits(session: Session, { name, group }: { readonly name: string; readonly group?: string }): void {
  const groups = session.run.groups.map((each) => each.name);
  if (jobsAndGroups(session.run).some((other) => other.name === name))
    throw new InputError(`name: "${name}" is taken. Choose another.`, ['name']);
  if (group === undefined || groups.includes(group)) return;
  const cause =
    groups.length > 0
      ? unknown('group', group, groups)
      : 'there is no group yet. Leave it empty, or first press G to make one.';
  throw new InputError(`group: ${cause}`, ['group']);
}
