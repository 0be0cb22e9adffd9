import { hasExited, type Job } from '../../engine/job.ts';
import { MAX_NICE, MIN_NICE, niceOfWeight } from '../../engine/weights.ts';
import type { Edit } from '../../run/edits.ts';
import { describeEdit, nextFreeName, timeOf } from '../../run/edits.ts';
import { MAX_JOBS, MAX_TICKETS } from '../../scenario/limits.ts';
import type { EventEntry, JobEntry } from '../../scenario/types.ts';
import { validateJob } from '../../scenario/validate.ts';
import { defaultWeight, usesTickets } from '../../scenario/weights.ts';
import { InputError } from '../../text/input-error.ts';
import { grouped } from '../../text/numbers.ts';
import { wrapAround } from '../dialogs/dialog.ts';
import { Form } from '../dialogs/form.ts';
import { listedJobs } from '../job-lists.ts';
import type { Session } from '../session.ts';
import { nextRung } from './time.ts';

const TICKET_LADDER = [1, 2, 5, 10, 25, 50, 75, 100, 150, 200, 250, 300, 400, 500, 750].concat(
  [1e3, 1e4, 1e5, 1e6, 1e7, 1e8].flatMap((power) => [power, 2 * power, 5 * power]),
  MAX_TICKETS,
);

function edit(session: Session, change: Edit): void {
  session.experiment.setEdits([...session.experiment.edits, change], timeOf(change));
  session.changes.push({ kind: 'edit' });
  session.say(`${describeEdit(change)}. Press u to undo.`);
}

function add(session: Session, { name, tickets, nice, ...rest }: JobEntry): void {
  session.selected = session.run.jobs.length;
  session.followsSelection = false;
  edit(session, { job: { name, tickets, nice, arrive: session.now || undefined, ...rest } });
}

function isFull(session: Session): boolean {
  if (session.run.jobs.length >= MAX_JOBS) session.refuse(`A run can have no more than ${grouped(MAX_JOBS)} jobs.`);
  return session.run.jobs.length >= MAX_JOBS;
}

export function addJob(session: Session): void {
  if (!isFull(session)) add(session, { name: nextFreeName(session.run.jobs) });
}

export function addJobByForm(session: Session): void {
  if (isFull(session)) return;
  const { jobs } = session.run;
  const name = nextFreeName(jobs);
  const counters = new Set(session.policies.flatMap((spec) => session.catalog.policyOf(spec).startsFrom ?? []));
  const fields = [
    { key: 'name', hint: `${name}, if left empty` },
    { key: 'tickets', hint: `its weight; ${defaultWeight(session.experiment.scenario.jobs)}, if left empty` },
    { key: 'nice', hint: `or its weight as a nice value, ${MIN_NICE} to ${MAX_NICE}` },
    { key: 'work', hint: 'ms of CPU until it finishes; endless, if left empty' },
    { key: 'run', hint: 'ms of CPU between sleeps, or a list: 4,2,3' },
    { key: 'sleep', hint: 'ms that each sleep lasts, or a list; 0 yields' },
    { key: 'slice', hint: 'ms that it asks for, where the policy lets it' },
    ...[...counters].map((key) => ({ key, hint: 'where it starts, if not by the rule for newcomers' })),
  ];
  session.dialog = new Form(`Add a job at ${session.now} ms`, fields, (values) => {
    const job = validateJob({ name, ...values });
    if (jobs.some((other) => other.name === job.name))
      throw new InputError(`name: "${job.name}" is taken. Choose another.`, ['name']);
    add(session, job);
  });
}

/** The selected job, if it is there to be acted on. When comparing, one run in which it lives is enough. */
function target(session: Session): Job | undefined {
  const { id, name, state, arrive } = session.job;
  const living = [session.run, ...session.experiment.runs].map((run) => run.jobs[id]).find((job) => !hasExited(job));
  if (state === 'pending') session.refuse(`${name} does not arrive until ${arrive} ms.`);
  else if (!living) session.refuse(`${name} has ended. Select another job with j or k.`);
  else return living;
  return undefined;
}

function addEvent(session: Session, job: Job, change: Omit<EventEntry, 'at' | 'job'>): void {
  edit(session, { event: { at: session.now, job: job.name, ...change } });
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

/** Moves a job one step of nice, or along a ladder of round numbers if the scenario counts in tickets. */
export function reweigh(session: Session, direction: -1 | 1): void {
  const job = target(session);
  if (!job) return;
  const oldNice = usesTickets(session.experiment.scenario.jobs) ? undefined : niceOfWeight(job.weight);
  const nice = oldNice === undefined ? undefined : oldNice - direction;
  const tickets = nice === undefined ? nextRung(TICKET_LADDER, job.weight, direction) : undefined;
  if (tickets) addEvent(session, job, { tickets });
  else if (nice !== undefined && nice >= MIN_NICE && nice <= MAX_NICE) addEvent(session, job, { nice });
  else session.refuse(`${job.name} already has the ${direction > 0 ? 'most' : 'least'} weight there is.`);
}

/** Moves the selection through the jobs in the order that the screen lists them. */
export function select(session: Session, direction: -1 | 1): void {
  const jobs = listedJobs(session);
  if (jobs.length === 1) session.refuse('There is only one job.');
  session.selected = jobs[wrapAround(jobs.indexOf(session.job) + direction, jobs.length)].id;
  session.followsSelection = true;
}
