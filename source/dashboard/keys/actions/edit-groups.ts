// The keys that make a group, limit its CPU time, or fold its rows.
import type { GroupEntity } from '../../../engine/entity.ts';
import { enclosingGroups, hasLimit, pathOf } from '../../../engine/groups/hierarchy.ts';
import { groupId } from '../../../engine/ids.ts';
import type { Simulation } from '../../../engine/simulation.ts';
import { CPU_WEIGHT_RANGE, DEFAULT_PERIOD, MAX_GROUP_DEPTH, maxEntities } from '../../../scenario/limits.ts';
import { engineLimitOf } from '../../../scenario/quotas.ts';
import type { GroupEntry, JobEntry } from '../../../scenario/scenario.ts';
import { validateGroup } from '../../../scenario/validate.ts';
import { defaultWeight } from '../../../scenario/weights.ts';
import { InputError, unknownWordMessage } from '../../../text/input-error.ts';
import { withCommas } from '../../../text/numbers.ts';
import { jobsAndGroups, membersOf } from '../../../timeline/outline.ts';
import { isFolded } from '../../state/entity-lists.ts';
import type { Session } from '../../state/session.ts';
import { Form } from '../dialogs/form.ts';
import { makeEdit } from './undo.ts';

const QUOTA_HINT = 'ms of CPU in each period, or millicores: 500m';

export function addGroup(session: Session): void {
  const { groups } = session.run;
  if (refuseIfFull(session, 'groups')) return;
  const name = nextGroupName(session.run);
  const fields = [
    { key: 'name', hint: `${name}, if left empty` },
    { key: 'group', hint: 'the group that it is in; none, if left empty' },
    { key: 'tickets', hint: `its weight; ${defaultWeight(session.experiment.scenario)}, if left empty` },
    { key: 'cpu.weight', hint: `or its weight as a cgroup has it, ${CPU_WEIGHT_RANGE.min} to ${CPU_WEIGHT_RANGE.max}` },
    { key: 'quota', hint: `${QUOTA_HINT}; none, if empty` },
    { key: 'period', hint: `ms from one refill to the next; ${DEFAULT_PERIOD}, if left empty` },
  ];
  session.dialog = new Form('Make a group', fields, (values) => {
    const entry = validateGroup(withLimitKey({ name, ...values }));
    checkNameAndGroup(session.run, entry);
    const parent = groups.find((group) => group.name === entry.group);
    if (parent && pathOf(parent).length >= MAX_GROUP_DEPTH)
      throw new InputError(`group: groups nest at most ${MAX_GROUP_DEPTH} levels deep. Choose a higher one.`, [
        'group',
      ]);
    session.selection.showAtHead(groupId(groups.length));
    makeEdit(session, { group: entry, at: session.now }, 'Press a to add a job to it.');
  });
}

/** A form has one field for both ways to limit a group. An amount in millicores is a `limit`, and not a time. */
function withLimitKey(values: Record<string, string>): Record<string, string> {
  const { quota, ...rest } = values;
  return /\dm$/.test(quota ?? '') ? { ...rest, limit: quota } : values;
}

export function refuseIfFull(session: Session, kind: 'jobs' | 'groups'): boolean {
  const { run } = session;
  const max = maxEntities(run.cpus.length)[kind];
  const isFull = run[kind].length >= max;
  const subject = run.cpus.length > 1 ? 'A run on several CPUs' : 'A run';
  if (isFull) session.refuse(`${subject} can have no more than ${withCommas(max)} ${kind}.`);
  return isFull;
}

function nextGroupName(run: Simulation): string {
  const taken = new Set(jobsAndGroups(run).map(({ name }) => name));
  for (let number = 1; ; number++) if (!taken.has(`g${number}`)) return `g${number}`;
}

/** Throws an InputError if the name of a new job or group is taken, or if the group that it is to join is unknown. */
export function checkNameAndGroup(run: Simulation, { name, group }: JobEntry | GroupEntry): void {
  if (jobsAndGroups(run).some((other) => other.name === name))
    throw new InputError(`name: "${name}" is taken. Choose another.`, ['name']);
  const groupNames = run.groups.map((each) => each.name);
  if (group === undefined || groupNames.includes(group)) return;
  const cause =
    groupNames.length > 0
      ? unknownWordMessage('group', group, groupNames)
      : 'there is no group yet. Leave it empty, or first press G to make one.';
  throw new InputError(`group: ${cause}`, ['group']);
}

/** The selected group, or the group that the selected job is in. If there is none, says so. */
function selectedGroupOrRefuse(session: Session): GroupEntity | undefined {
  const { entity } = session.selection;
  const [group] = enclosingGroups(entity);
  const remedy = session.run.groups.length > 0 ? 'Select a group' : 'Press G to make one';
  if (!group) session.refuse(`${entity.name} is in no group. ${remedy}.`);
  return group;
}

export function limitGroup(session: Session): void {
  const group = selectedGroupOrRefuse(session);
  if (!group) return;
  const { name } = group;
  const { pool } = group.quota;
  const oldQuota = hasLimit(group) ? String(pool.quotaMs) : 'max';
  const fields = [
    { key: 'quota', hint: `${QUOTA_HINT}, or max; now ${oldQuota}` },
    { key: 'period', hint: `ms from one refill to the next; now ${pool.period}` },
  ];
  session.dialog = new Form(`Limit ${name} from ${session.now} ms`, fields, (values) => {
    const typed = { name, quota: oldQuota, period: String(pool.period), ...values };
    const { quota, limit, period } = validateGroup(withLimitKey(typed));
    // Without a limit, the period has no effect.
    if (
      engineLimitOf({ quota, limit, period }).quota === pool.quotaMs &&
      (period === pool.period || oldQuota === 'max')
    )
      throw new InputError('quota: that would change nothing. Give another, or press Esc.', ['quota']);
    makeEdit(session, { event: { at: session.now, group: name, quota, limit, period } });
  });
}

export function toggleFold(session: Session): void {
  const group = selectedGroupOrRefuse(session);
  if (!group) return;
  if (membersOf(session.run, group).length === 0)
    session.refuse(`${group.name} has no member to fold. Press a to add one.`);
  else {
    session.view.setFolded(group, !isFolded(session, group));
    session.selection.id = group.id;
  }
}
