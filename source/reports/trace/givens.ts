// What a worksheet must state for a student to be able to fill it in: the rules, the jobs, and the events.

import type { Catalog } from '../../catalog.ts';
import { type Entity, isGroup, isJob } from '../../engine/entity.ts';
import { hasLimit } from '../../engine/groups/hierarchy.ts';
import { requestTime } from '../../engine/requests.ts';
import type { Simulation } from '../../engine/simulation.ts';
import type { JobPlan, PlannedEvent } from '../../engine/workload.ts';
import { WEIGHT_COLUMN } from '../../policies/common/declarations.ts';
import { explanationOf } from '../../policies/explanation.ts';
import { formatValue, isTime, type Policy, type PolicySpec } from '../../policies/policy.ts';
import { columnsOf } from '../../policies/policy-columns.ts';
import { type CellValue, type Column, cellOf } from '../../text/column.ts';
import { listInWords } from '../../text/words.ts';
import { listCpus } from '../../timeline/cpu-rows.ts';
import { groupLabel, outline } from '../../timeline/outline.ts';
import { cpuRules, requestRules } from './engine-rules.ts';

const LISTED_REQUESTS = 50;

export interface Givens {
  /**
   * The policy's name and its rule, and then its further rules, and each option with its value and meaning.
   * After those come the rules for requests and for several CPUs, if the run has either.
   */
  readonly rules: readonly string[];
  /** A table whose first row is its header, with a row for each job and group. */
  readonly jobs: readonly (readonly string[])[];
  readonly events: readonly string[];
}

/** The run must be at time 0, and under the policy that `spec` names. */
export function givensOf(run: Simulation, spec: PolicySpec, catalog: Catalog, duration = Infinity): Givens {
  const policy = catalog.policyOf(spec);
  const { rule } = explanationOf(run.firstQueue);
  const options = Object.entries(catalog.optionsOf(spec)).flatMap(([name, value]) => {
    const setting = `${name}=${formatValue(value)}`;
    // A user's file declares no options, so nothing is known of theirs but their values.
    if (policy.file) return setting;
    const option = policy.options[name];
    if ((option.isHidden || option.kind === 'list') && !(name in spec.options)) return [];
    const choice = option.kind === 'choice' ? option.choices.find((each) => each.value === value) : undefined;
    return `${setting}: ${choice?.meaning ?? option.about}${isTime(option) ? ', in ms' : ''}`;
  });
  return {
    rules: [
      `${policy.name}: ${rule ? `${rule}.` : policy.summary}`,
      ...(policy.furtherRules ?? []),
      ...options,
      ...requestRules(run.workload),
      ...cpuRules(run),
    ],
    jobs: jobTable(run, policy),
    events: [
      ...run.workload.events.map((event) => `At ${event.at} ms, ${run.entity(event.id).name} ${predicateOf(event)}.`),
      ...run.workload.jobs.flatMap((plan) => jitteredRequests(plan, duration) ?? []),
    ],
  };
}

/** A column in which no job has a value is left out. */
function jobTable(run: Simulation, { goesBy = 'weight', file }: Policy): string[][] {
  const { jobs } = run.workload;
  const ofJob = (title: string, value: (plan: JobPlan) => CellValue): Column<Entity> => ({
    title,
    value: (entity) => (isJob(entity) ? value(jobs[entity.id]) : undefined),
  });
  const ifSleeps = ({ run: bursts }: JobPlan, times: readonly number[]): CellValue =>
    bursts[0] < Infinity ? times.join(', ') : undefined;
  const hasLatecomer = jobs.some(({ arrive }) => arrive > 0);
  const hasPriority = goesBy === 'priority' || (file !== undefined && jobs.some(({ priority }) => priority !== 0));
  // Jobs are placed on CPUs by weight, even under a policy that has no use for weights.
  const needsWeights = goesBy === 'weight' || run.cpus.length > 1;
  const ofWeight = columnsOf(run).filter(({ followsFromWeight }) => followsFromWeight);
  // A policy knows only one CPU's part of a group's weight, and what follows from that part changes as jobs move.
  const ofWholeGroup = (column: Column<Entity>): Column<Entity> => ({
    ...column,
    value(entity) {
      if (isJob(entity) || run.cpus.length === 1) return column.value(entity);
      return ['weight', 'tickets', 'own'].includes(column.title) ? entity.group.weight : undefined;
    },
  });

  const candidates: Column<Entity>[] = [
    { title: 'job', value: (entity) => (isGroup(entity) ? groupLabel(entity.name) : entity.name) },
    { title: 'in', value: ({ parent }) => parent?.name },
    ...(!needsWeights ? [] : (ofWeight.length > 0 ? ofWeight : [WEIGHT_COLUMN]).map(ofWholeGroup)),
    ofJob('priority', ({ priority }) => (hasPriority ? priority : undefined)),
    ofJob('arrive', ({ arrive }) => (hasLatecomer ? arrive : undefined)),
    ofJob('work', ({ work }) => (work < Infinity ? work : undefined)),
    ofJob('run', (plan) => ifSleeps(plan, plan.run)),
    ofJob('sleep', (plan) => (plan.requests ? undefined : ifSleeps(plan, plan.sleep))),
    ofJob('every', ({ requests }) => requests?.every),
    ofJob('affinity', ({ affinity }) => (affinity && run.cpus.length > 1 ? listCpus(affinity) : undefined)),
    ofJob('slice', ({ slice }) => slice),
    { title: 'quota', value: quotaOf },
  ];
  const entities = outline(run);
  const columns = candidates.filter(({ value }) => entities.some((entity) => value(entity) !== undefined));
  return [columns.map(({ title }) => title), ...entities.map((entity) => columns.map((each) => cellOf(each, entity)))];
}

function quotaOf(entity: Entity): CellValue {
  if (!isGroup(entity) || !hasLimit(entity)) return undefined;
  const { quotaMs, period } = entity.quota.pool;
  return `${quotaMs} in every ${period}`;
}

/** A student cannot work out a random delay, so the times of the first requests are given. */
function jitteredRequests({ name, requests }: JobPlan, duration: number): string | undefined {
  if (!requests?.jitter) return undefined;
  const firstTimes = Array.from({ length: LISTED_REQUESTS + 1 }, (_, number) => requestTime(requests, number));
  const times = firstTimes.filter((time, number) => time < duration || number === 0);
  const which = times.length > LISTED_REQUESTS ? `first ${LISTED_REQUESTS} requests` : 'requests';
  const listed = listInWords(times.slice(0, LISTED_REQUESTS).map(String));
  return `With their jitter, ${name}'s ${which} come at ${listed} ms.`;
}

function predicateOf(event: PlannedEvent): string {
  if (event.action === 'reweigh') return `gets a weight of ${event.weight}`;
  if (event.action !== 'limit') return { sleep: 'falls asleep', wake: 'wakes', kill: 'is killed' }[event.action];
  return event.quota < Infinity ? `gets a quota of ${event.quota} ms in every ${event.period}` : 'loses its quota';
}
