import type { GroupEntity } from '../../../engine/entity.ts';
import { enclosingGroups, hasLimit, pathOf } from '../../../engine/groups/hierarchy.ts';
import { groupId } from '../../../engine/ids.ts';
import { CPU_WEIGHTS, DEFAULT_PERIOD, MAX_GROUPS, MAX_LEVELS } from '../../../scenario/limits.ts';
import { validateGroup } from '../../../scenario/validate.ts';
import { defaultWeight } from '../../../scenario/weights.ts';
import { InputError } from '../../../text/input-error.ts';
import { grouped } from '../../../text/numbers.ts';
import { jobsAndGroups } from '../../../timeline/outline.ts';
import { isFolded } from '../../state/job-lists.ts';
import type { Session } from '../../state/session.ts';
import { Form } from '../dialogs/form.ts';
import { checkFits, edit } from './edit.ts';

const QUOTA_HINT = 'ms of CPU in each period';

export function addGroup(session: Session): void {
  const { groups } = session.run;
  if (groups.length >= MAX_GROUPS) {
    session.refuse(`A run can have no more than ${grouped(MAX_GROUPS)} groups.`);
    return;
  }
  const name = nextGroupName(session);
  const fields = [
    { key: 'name', hint: `${name}, if left empty` },
    { key: 'group', hint: 'the group that it is in; none, if left empty' },
    { key: 'tickets', hint: `its weight; ${defaultWeight(session.experiment.scenario)}, if left empty` },
    { key: 'cpu.weight', hint: `or its weight as a cgroup has it, ${CPU_WEIGHTS.min} to ${CPU_WEIGHTS.max}` },
    { key: 'quota', hint: `${QUOTA_HINT}; no limit, if left empty` },
    { key: 'period', hint: `ms from one refill to the next; ${DEFAULT_PERIOD}, if left empty` },
  ];
  session.dialog = new Form('Make a group', fields, (values) => {
    const group = validateGroup({ name, ...values });
    checkFits(session, group);
    const parent = groups.find((each) => each.name === group.group);
    if (parent && pathOf(parent).length >= MAX_LEVELS)
      throw new InputError(`group: groups nest at most ${MAX_LEVELS} levels deep. Choose a higher one.`, ['group']);
    session.selected = groupId(groups.length);
    session.followsSelection = false;
    edit(session, { group, at: session.now }, 'Press a to add a job to it.');
  });
}

function nextGroupName(session: Session): string {
  const taken = new Set(jobsAndGroups(session.run).map(({ name }) => name));
  for (let number = 1; ; number++) if (!taken.has(`g${number}`)) return `g${number}`;
}

/** The selected group, or the one that the selected job is in. */
function target(session: Session): GroupEntity | undefined {
  const [group] = enclosingGroups(session.job);
  const remedy = session.run.groups.length > 0 ? 'Select a group' : 'Press G to make one';
  if (!group) session.refuse(`${session.job.name} is in no group. ${remedy}.`);
  return group;
}

export function setLimit(session: Session): void {
  const group = target(session);
  if (!group) return;
  const { name, quota } = group;
  const present = hasLimit(group) ? String(quota.pool.limit) : 'max';
  const fields = [
    { key: 'quota', hint: `${QUOTA_HINT}, or max; now ${present}` },
    { key: 'period', hint: `ms from one refill to the next; now ${quota.pool.period}` },
  ];
  session.dialog = new Form(`Limit ${name} from ${session.now} ms`, fields, (values) => {
    const limit = validateGroup({ name, quota: present, period: String(quota.pool.period), ...values });
    if (String(limit.quota) === present && (limit.period === quota.pool.period || present === 'max'))
      throw new InputError('quota: that would change nothing. Give another, or press Esc.', ['quota']);
    edit(session, { event: { at: session.now, group: name, quota: limit.quota, period: limit.period } });
  });
}

export function toggleFold(session: Session): void {
  const group = target(session);
  if (!group) return;
  if (session.run.cpu.queueOwnedBy(group).entities.length === 0)
    session.refuse(`${group.name} has no member to fold. Press a to add one.`);
  else {
    session.folds.set(group, !isFolded(session, group));
    session.selected = group.id;
  }
}
