// The keys that add a job, or that kill it, put it to sleep or change its weight. Each makes an edit at this instant.
import { type Entity, hasExited, isGroup, isJob, wholeWeight } from '../../../engine/entity.ts';
import { enclosingGroups } from '../../../engine/groups/hierarchy.ts';
import { MAX_NICE, MIN_NICE, niceOfWeight } from '../../../engine/nice.ts';
import { nextFreeName } from '../../../replay/edits.ts';
import { CPU_WEIGHT_RANGE, MAX_TICKETS } from '../../../scenario/limits.ts';
import type { EventEntry, JobEntry, Scenario, WeightKeys } from '../../../scenario/scenario.ts';
import { validateJob } from '../../../scenario/validate.ts';
import { cpuWeightOf, defaultWeight, usesTickets } from '../../../scenario/weights.ts';
import { jobsAndGroups } from '../../../timeline/outline.ts';
import type { Session } from '../../state/session.ts';
import { Form } from '../dialogs/form.ts';
import { adjacentValue, type Direction } from '../direction.ts';
import { checkNameAndGroup, refuseIfFull } from './edit-groups.ts';
import { makeEdit } from './undo.ts';

/** The round numbers that tickets and `cpu.weight` step through. */
const WEIGHT_STEPS = [1, 2, 5, 10, 25, 50, 75, 100, 150, 200, 250, 300, 400, 500, 750].concat(
  [1e3, 1e4, 1e5, 1e6, 1e7, 1e8].flatMap((power) => [power, 2 * power, 5 * power]),
  MAX_TICKETS,
);

export function addJob(session: Session): void {
  if (refuseIfFull(session, 'jobs')) return;
  addAndSelect(session, { name: nextFreeName(jobsAndGroups(session.run)), group: groupForNewJob(session) });
}

export function addJobByForm(session: Session): void {
  if (refuseIfFull(session, 'jobs')) return;
  const name = nextFreeName(jobsAndGroups(session.run));
  const counterKeys = new Set(
    session.policies.flatMap((spec) => session.catalog.policyOf(spec).startingCounterKey ?? []),
  );
  const readsPriority = session.policies.some((spec) => session.catalog.mayGoBy(spec, 'priority'));
  const fields = [
    { key: 'name', hint: `${name}, if left empty` },
    { key: 'tickets', hint: `its weight; ${defaultWeight(session.experiment.scenario)}, if left empty` },
    { key: 'nice', hint: `or its weight as a nice value, ${MIN_NICE} to ${MAX_NICE}` },
    ...(readsPriority ? [{ key: 'priority', hint: 'its rank, which is no weight; 0, if left empty' }] : []),
    { key: 'work', hint: 'ms of CPU until it finishes; endless, if left empty' },
    { key: 'run', hint: 'ms of CPU between sleeps, or a list: 4,2,3' },
    { key: 'sleep', hint: 'ms that each sleep lasts, or a list; 0 yields' },
    { key: 'slice', hint: 'ms that it asks for, where the policy lets it' },
    ...[...counterKeys].map((key) => ({ key, hint: 'where it starts, if not by the rule for newcomers' })),
    { key: 'group', hint: 'the group that it is in; none, if left empty', value: groupForNewJob(session) },
  ];
  session.dialog = new Form(`Add a job at ${session.now} ms`, fields, (values) => {
    const job = validateJob({ name, ...values });
    checkNameAndGroup(session.run, job);
    addAndSelect(session, job);
  });
}

function addAndSelect(session: Session, { name, group, tickets, nice, ...rest }: JobEntry): void {
  // A job's id is its index, so the new job will have the next.
  session.selection.showAtHead(session.run.jobs.length);
  // The keys are in the order in which a saved file should have them, and an arrival at 0 is not written.
  const arrive = session.now > 0 ? session.now : undefined;
  makeEdit(session, { job: { name, group, tickets, nice, arrive, ...rest } });
}

/** A new job goes into the selected group, or beside the selected job. */
function groupForNewJob({ selection }: Session): string | undefined {
  return enclosingGroups(selection.entity).at(0)?.name;
}

/**
 * The selected job, if it has arrived and not yet ended. Otherwise, says why there is no job to act on. In a
 * comparison, it is enough that the job has not ended under one of the policies.
 */
function selectedJobOrRefuse(session: Session): Entity | undefined {
  const { entity } = session.selection;
  const { id, name } = entity;
  const inEachRun = [session.run, ...session.experiment.runs].map((run) => run.entity(id));
  const alive = inEachRun.find((each) => !hasExited(each));
  if (isGroup(entity)) session.refuse(`${name} is a group. Select a job with j or k.`);
  else if (entity.state === 'pending') session.refuse(`${name} does not arrive until ${entity.arrive} ms.`);
  else if (!alive) session.refuse(`${name} has ended. Select another job with j or k.`);
  else return alive;
  return undefined;
}

function addEvent(session: Session, entity: Entity, change: Omit<EventEntry, 'at'>): void {
  const subject = isGroup(entity) ? { group: entity.name } : { job: entity.name };
  makeEdit(session, { event: { at: session.now, ...subject, ...change } });
}

export function killJob(session: Session): void {
  const job = selectedJobOrRefuse(session);
  if (job) addEvent(session, job, { do: 'kill' });
}

export function sleepOrWake(session: Session): void {
  const job = selectedJobOrRefuse(session);
  if (!job) return;
  const nextRequest = isJob(job) && job.requests?.plan && session.run.wakeUpTime(job);
  if (nextRequest) session.refuse(`${job.name} has nothing to wake for until its next request, at ${nextRequest} ms.`);
  else addEvent(session, job, { do: job.state === 'asleep' ? 'wake' : 'sleep' });
}

export function lowerWeight(session: Session): void {
  changeWeight(session, -1);
}

export function raiseWeight(session: Session): void {
  changeWeight(session, 1);
}

/** A group has a weight too, so this acts on either kind of entity. */
function changeWeight(session: Session, direction: Direction): void {
  const selected = session.selection.entity;
  const entity = isGroup(selected) ? selected : selectedJobOrRefuse(session);
  if (!entity) return;
  const weight = nextWeight(session.experiment.scenario, entity, direction);
  if (weight) addEvent(session, entity, weight);
  else session.refuse(`${entity.name} already has the ${direction > 0 ? 'most' : 'least'} weight there is.`);
}

/** The next weight in the unit that the scenario counts in: `cpu.weight`, tickets or nice. Undefined at either end. */
function nextWeight(scenario: Scenario, entity: Entity, direction: Direction): WeightKeys | undefined {
  const weight = wholeWeight(entity);
  if (countsInCpuWeight(scenario, entity)) {
    const cpuWeight = adjacentValue(WEIGHT_STEPS, cpuWeightOf(weight), direction);
    return cpuWeight && cpuWeight <= CPU_WEIGHT_RANGE.max ? { 'cpu.weight': cpuWeight } : undefined;
  }
  const oldNice = usesTickets(scenario) ? undefined : niceOfWeight(weight);
  if (oldNice === undefined) {
    const tickets = adjacentValue(WEIGHT_STEPS, weight, direction);
    return tickets ? { tickets } : undefined;
  }
  // A lower nice value is a higher weight.
  const nice = oldNice - direction;
  return nice >= MIN_NICE && nice <= MAX_NICE ? { nice } : undefined;
}

/** A group counts in `cpu.weight` if it was given one, or if neither a nice value nor tickets are in use. */
function countsInCpuWeight(scenario: Scenario, entity: Entity): boolean {
  const given: WeightKeys | undefined = isGroup(entity) ? scenario.groups[entity.group.index] : undefined;
  if (!given) return false;
  return given['cpu.weight'] !== undefined || (given.nice === undefined && !usesTickets(scenario));
}
