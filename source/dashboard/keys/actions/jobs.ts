import { type Entity, hasExited, isGroup } from '../../../engine/entity.ts';
import { enclosingGroups } from '../../../engine/groups/hierarchy.ts';
import { MAX_NICE, MIN_NICE, niceOfWeight } from '../../../engine/nice.ts';
import { nextFreeName } from '../../../replay/edits.ts';
import { CPU_WEIGHTS, MAX_JOBS, MAX_TICKETS } from '../../../scenario/limits.ts';
import type { EventEntry, JobEntry, Scenario, Weight } from '../../../scenario/scenario.ts';
import { validateJob } from '../../../scenario/validate.ts';
import { cpuWeightOf, defaultWeight, usesTickets } from '../../../scenario/weights.ts';
import { grouped } from '../../../text/numbers.ts';
import { jobsAndGroups } from '../../../timeline/outline.ts';
import { listedJobs } from '../../state/job-lists.ts';
import type { Session } from '../../state/session.ts';
import { wrapAround } from '../dialogs/dialog.ts';
import { Form } from '../dialogs/form.ts';
import { checkFits, edit } from './edit.ts';
import { nextRung } from './time.ts';

const LADDER = [1, 2, 5, 10, 25, 50, 75, 100, 150, 200, 250, 300, 400, 500, 750].concat(
  [1e3, 1e4, 1e5, 1e6, 1e7, 1e8].flatMap((power) => [power, 2 * power, 5 * power]),
  MAX_TICKETS,
);

function add(session: Session, { name, group, tickets, nice, ...rest }: JobEntry): void {
  session.selected = session.run.jobs.length;
  session.followsSelection = false;
  edit(session, { job: { name, group, tickets, nice, arrive: session.now || undefined, ...rest } });
}

function isFull(session: Session): boolean {
  if (session.run.jobs.length >= MAX_JOBS) session.refuse(`A run can have no more than ${grouped(MAX_JOBS)} jobs.`);
  return session.run.jobs.length >= MAX_JOBS;
}

/** A new job goes into the selected group, or beside the selected job. */
function groupForNewJob({ job }: Session): string | undefined {
  return enclosingGroups(job).at(0)?.name;
}

export function addJob(session: Session): void {
  if (!isFull(session))
    add(session, { name: nextFreeName(jobsAndGroups(session.run)), group: groupForNewJob(session) });
}

export function addJobByForm(session: Session): void {
  if (isFull(session)) return;
  const name = nextFreeName(jobsAndGroups(session.run));
  const counters = new Set(session.policies.flatMap((spec) => session.catalog.policyOf(spec).startsFrom ?? []));
  const fields = [
    { key: 'name', hint: `${name}, if left empty` },
    { key: 'tickets', hint: `its weight; ${defaultWeight(session.experiment.scenario)}, if left empty` },
    { key: 'nice', hint: `or its weight as a nice value, ${MIN_NICE} to ${MAX_NICE}` },
    { key: 'work', hint: 'ms of CPU until it finishes; endless, if left empty' },
    { key: 'run', hint: 'ms of CPU between sleeps, or a list: 4,2,3' },
    { key: 'sleep', hint: 'ms that each sleep lasts, or a list; 0 yields' },
    { key: 'slice', hint: 'ms that it asks for, where the policy lets it' },
    ...[...counters].map((key) => ({ key, hint: 'where it starts, if not by the rule for newcomers' })),
    { key: 'group', hint: 'the group that it is in; none, if left empty', value: groupForNewJob(session) },
  ];
  session.dialog = new Form(`Add a job at ${session.now} ms`, fields, (values) => {
    const job = validateJob({ name, ...values });
    checkFits(session, job);
    add(session, job);
  });
}

/** The selected job, if it is there to be acted on. When comparing, one run in which it lives is enough. */
function target(session: Session): Entity | undefined {
  const { id, name, state, arrive } = session.job;
  const living = [session.run, ...session.experiment.runs].map((run) => run.entity(id)).find((job) => !hasExited(job));
  if (isGroup(session.job)) session.refuse(`${name} is a group. Select a job with j or k.`);
  else if (state === 'pending') session.refuse(`${name} does not arrive until ${arrive} ms.`);
  else if (!living) session.refuse(`${name} has ended. Select another job with j or k.`);
  else return living;
  return undefined;
}

function addEvent(session: Session, job: Entity, change: Omit<EventEntry, 'at'>): void {
  edit(session, { event: { at: session.now, [isGroup(job) ? 'group' : 'job']: job.name, ...change } });
}

export function kill(session: Session): void {
  const job = target(session);
  if (job) addEvent(session, job, { do: 'kill' });
}

export function sleepOrWake(session: Session): void {
  const job = target(session);
  if (job?.state === 'asleep') addEvent(session, job, { do: 'wake' });
  else if (job) addEvent(session, job, { do: 'sleep' });
}

export function reweigh(session: Session, direction: -1 | 1): void {
  const member = isGroup(session.job) ? session.job : target(session);
  if (!member) return;
  const weight = nextWeight(session.experiment.scenario, member, direction);
  if (weight) addEvent(session, member, weight);
  else session.refuse(`${member.name} already has the ${direction > 0 ? 'most' : 'least'} weight there is.`);
}

/** One step of nice, or along a ladder of round numbers: tickets if the scenario counts in those, or a group's cpu.weight. */
function nextWeight(scenario: Scenario, member: Entity, direction: -1 | 1): Weight | undefined {
  const given: Weight | undefined = isGroup(member) ? scenario.groups[member.group.index] : undefined;
  const isCgroup = given && (given['cpu.weight'] !== undefined || (given.nice === undefined && !usesTickets(scenario)));
  if (isCgroup) {
    const rung = nextRung(LADDER, cpuWeightOf(member.weight), direction);
    return rung && rung <= CPU_WEIGHTS.max ? { 'cpu.weight': rung } : undefined;
  }
  const oldNice = usesTickets(scenario) ? undefined : niceOfWeight(member.weight);
  if (oldNice === undefined) {
    const tickets = nextRung(LADDER, member.weight, direction);
    return tickets ? { tickets } : undefined;
  }
  const nice = oldNice - direction;
  return nice >= MIN_NICE && nice <= MAX_NICE ? { nice } : undefined;
}

/** Moves the selection through the jobs in the order that the screen lists them. */
export function select(session: Session, direction: -1 | 1): void {
  const jobs = listedJobs(session);
  if (jobs.length === 1)
    session.refuse(isGroup(jobs[0]) ? 'There is only one row. Press F to unfold it.' : 'There is only one job.');
  session.selected = jobs[wrapAround(jobs.indexOf(session.job) + direction, jobs.length)].id;
  session.followsSelection = true;
}
