// The columns of the run queue. From left to right, they are the names, the order, the policy's own columns (see the
// policy's `.explain.ts` file), and the metrics. To add a column under every policy, add an entry to `metricColumns`.

import { type Entity, hasExited, isGroup, isRunnable, type Job, totalCpuTime } from '../../../engine/entity.ts';
import { canRun } from '../../../engine/groups/hierarchy.ts';
import { latencyOf, shareOf } from '../../../engine/metrics/metrics.ts';
import type { RunQueue } from '../../../engine/run-queue.ts';
import type { Simulation } from '../../../engine/simulation.ts';
import { explanationOf, type PolicyColumn } from '../../../policies/explanation.ts';
import { columnIn, columnsOf } from '../../../policies/policy-columns.ts';
import { type CellValue, type Column, IMPORTANCE } from '../../../text/column.ts';
import { finePercent, percent } from '../../../text/numbers.ts';
import { ordinal } from '../../../text/words.ts';
import { jobsOnCpu } from '../../../timeline/outline.ts';
import { isDecisionHidden } from '../../state/session.ts';
import type { FrameContext } from '../frame-context.ts';

/** The metrics that the run queue shows under a policy that ignores weights. */
const METRICS_WITHOUT_WEIGHTS = ['cpu', 'response', 'wait'];
export const LATENCY_METRICS = ['p50', 'p99'];

/**
 * The numbers that a job or a group has under any policy. An entry needs only a `title` and a `value`, and its
 * `importance` says how soon a narrow screen drops it. At 80 columns, `minor` and below are usually dropped. A column
 * with no `importance` outlasts even the policy's `major` ones. A scenario's notes cite these columns by their titles,
 * and the table of a comparison shows some of them too.
 */
export function metricColumns(run: Simulation): Column<Entity>[] {
  const { accounting, now, firstQueue } = run;
  // Tickets tell a job's share at a glance. A nice value does not, nor a weight inside a group or on one of several CPUs.
  const isShareObvious = !columnIn(firstQueue, 'nice') && run.groups.length === 0 && run.cpus.length === 1;
  const jobsOf = (entities: readonly Entity[]): Job[] => entities.flatMap((entity) => run.jobsBelow(entity));
  const citedJobTime = (timeOf: (job: Job) => number | undefined): Omit<Column<Entity>, 'title'> => ({
    unit: 'ms',
    isHiddenUnlessCited: true,
    ...combined((entities) => longestOf(jobsOf(entities).map(timeOf))),
  });
  const latency = (figure: 'p50' | 'p99'): Omit<Column<Entity>, 'title'> => ({
    unit: 'ms',
    minWidth: 4,
    isHiddenUnlessCited: run.jobs.every(({ requests }) => !requests?.plan),
    ...combined((entities) => {
      const figures = latencyOf(jobsOf(entities), now);
      return figures ? (figures[figure] ?? '-') : undefined;
    }),
  });
  return [
    {
      title: 'share',
      // On several CPUs, a job may be getting far more or less than its share until the next move.
      unit: run.cpus.length > 1 ? 'if fair' : undefined,
      importance: isShareObvious ? IMPORTANCE.redundant : undefined,
      // A lottery's column of chances says the same.
      isHiddenUnlessCited: columnIn(firstQueue, 'chance') !== undefined,
      ...combined((entities) => shareCell(run, entities)),
    },
    { title: 'cpu', unit: 'ms', importance: IMPORTANCE.minor, ...summed(totalCpuTime) },
    {
      title: 'got',
      unit: 'so far',
      importance: IMPORTANCE.derived,
      ...combined((entities) => percent(sumOf(entities, totalCpuTime), msSinceArrival(entities, run))),
    },
    {
      title: 'fair',
      unit: 'ms',
      minWidth: 5,
      places: 1,
      importance: IMPORTANCE.trivial,
      ...summed((entity) => accounting.fair(entity, now)),
    },
    {
      title: 'owed',
      unit: 'ms',
      minWidth: 5,
      places: 1,
      isSigned: true,
      importance: IMPORTANCE.minor,
      ...summed((entity) => accounting.owed(entity, now)),
    },
    { title: 'max run', ...citedJobTime(({ stats }) => stats.longestRun) },
    { title: 'max wait', ...citedJobTime((job) => accounting.longestWait(job, now)) },
    {
      title: 'response',
      ...citedJobTime(({ stats, arrive }) => (stats.firstRun < 0 ? undefined : stats.firstRun - arrive)),
    },
    { title: 'wait', ...citedJobTime((job) => accounting.wait(job, now)) },
    {
      title: 'throttled',
      ...citedJobTime((job) => accounting.throttled(job, now)),
    },
    { title: 'turnaround', ...citedJobTime((job) => (hasExited(job) ? job.leftAt - job.arrive : undefined)) },
    {
      title: 'moves',
      isHiddenUnlessCited: true,
      ...combined((entities) => sumOf(jobsOf(entities), ({ stats }) => stats.migrations)),
    },
    { title: 'p50', importance: IMPORTANCE.minor, ...latency('p50') },
    { title: 'p99', ...latency('p99') },
  ];
}

type Values = Pick<Column<Entity>, 'value' | 'valueOfSeveral'>;

/** The values of a column that works out the cell of one entity in the same way as the cell of several. */
function combined(valueOfSeveral: (entities: readonly Entity[]) => CellValue): Values {
  return { value: (entity) => valueOfSeveral([entity]), valueOfSeveral };
}

/** The values of a column in which the row of the hidden entities has their sum. */
function summed(value: (entity: Entity) => number): Values {
  return combined((entities) => sumOf(entities, value));
}

/** A row that stands for several jobs has the longest of their times, or a dash if one has no such time yet. */
function longestOf(times: readonly (number | undefined)[]): CellValue {
  return times.every((time) => time !== undefined) ? times.reduce((a, b) => Math.max(a, b), 0) : '-';
}

export function sumOf(entities: readonly Entity[], value: (entity: Entity) => number): number {
  return entities.reduce((sum, entity) => sum + value(entity), 0);
}

function shareCell(run: Simulation, entities: readonly Entity[]): string {
  // Rounding to 12 digits lets shares that make up the whole CPU add up to exactly 1.
  const share = Number(sumOf(entities, (entity) => shareOf(run, entity)).toPrecision(12));
  return share > 0 ? finePercent(share, 1) : '';
}

/** Counted from time 0, a latecomer that had taken far too much would seem to have had only its share. */
export function msSinceArrival(ofRow: readonly Entity[], run: Simulation): number {
  const { now } = run;
  const entities = ofRow.flatMap((entity): Entity[] => (isGroup(entity) ? run.entitiesOf(entity) : [entity]));
  const start = entities.reduce((first, { arrive }) => (arrive < 0 ? first : Math.min(first, arrive)), now);
  const end = entities.reduce((last, entity) => Math.max(last, hasExited(entity) ? entity.leftAt : now), 0);
  return end - start;
}

/** With several CPUs, a group has a row on each. The row sums up the group's jobs there, and not the whole group. */
export function runQueueMetrics(run: Simulation): Column<Entity>[] {
  if (run.cpus.length === 1) return metricColumns(run);
  return metricColumns(run).map((column) => ({
    ...column,
    value: (entity) => (isGroup(entity) ? column.valueOfSeveral?.(jobsOnCpu(entity)) : column.value(entity)),
  }));
}

/** The policy's columns and the metrics, with empty cells for the entities to which a column does not apply. */
export function policyAndMetricColumns({ session, run, citations, sharesByWeight }: FrameContext): PolicyColumn[] {
  const isUsual = ({ title, isHiddenUnlessCited }: Column<Entity>): boolean =>
    sharesByWeight || LATENCY_METRICS.includes(title) ? !isHiddenUnlessCited : METRICS_WITHOUT_WEIGHTS.includes(title);
  const columns: PolicyColumn[] = [
    ...columnsOf(run).filter(
      (column) => sharesByWeight || !column.followsFromWeight || citations.hasColumn(column.title),
    ),
    ...runQueueMetrics(run).filter((column) => isUsual(column) || citations.hasColumn(column.title)),
  ];
  return columns.map((column) => ({
    ...column,
    value(entity) {
      if (entity.state === 'pending' && !(isGroup(entity) && column.followsFromWeight)) return undefined;
      if (column.bars && hasExited(entity)) return undefined;
      // Who holds which tickets would give the answer to a guess away.
      if (column.bars?.kind === 'tickets' && isDecisionHidden(session)) return '?';
      return column.value(entity);
    },
  }));
}

/** Says which entity runs and, if the policy has an order, the place of each shown entity in its queue. */
export function orderColumn(frame: FrameContext, shown: readonly Entity[]): Column<Entity> {
  const { run } = frame;
  const queues = new Set(shown.map((entity) => run.queueOf(entity)));
  const places = new Map(
    [...queues].flatMap((queue) =>
      placesIn(
        queue,
        shown.filter(({ cpuId }) => cpuId === queue.id),
      ),
    ),
  );
  return {
    title: explanationOf(run.firstQueue).order ? 'order' : '',
    minWidth: 'runs'.length,
    value(entity) {
      if (!canRun(entity)) return undefined;
      if (isDecisionHidden(frame.session)) return '?';
      return frame.isShownRunning(entity) ? 'runs' : places.get(entity);
    },
    valueOfSeveral: (hidden) => (hidden.some((entity) => frame.isShownRunning(entity)) ? 'runs' : undefined),
  };
}

/** Sorting a long queue would slow every frame, so only the shown entities are sorted, and the rest are counted. */
function placesIn(queue: RunQueue, shown: readonly Entity[]): [entity: Entity, place: string][] {
  const { order } = explanationOf(queue);
  if (!order) return [];
  const running = queue.isOnCpu ? queue.running : undefined;
  const waiting = shown.filter((entity) => entity.parent === queue.owner && isRunnable(entity) && entity !== running);
  waiting.sort(order);
  // `counts[i]` is the number of entities that come after `waiting[i - 1]`, up to and including `waiting[i]`.
  const counts = Array<number>(waiting.length + 1).fill(0);
  for (const entity of queue.runnable)
    if (entity !== running) counts[waiting.findLastIndex((other) => order(other, entity) < 0) + 1]++;
  let place = queue.isOnCpu ? 1 : 0;
  return waiting.map((entity, index) => {
    place += counts[index];
    return [entity, ordinal(place)];
  });
}
