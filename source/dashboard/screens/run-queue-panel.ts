import { type Entity, hasExited, isGroup, isRunnable } from '../../engine/entity.ts';
import { throttledBy } from '../../engine/groups/hierarchy.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { VIRTUAL_MS } from '../../policies/common/declarations.ts';
import { explanationOf } from '../../policies/explanation.ts';
import { barColumnOf, columnIn, columnsOf, hasCounter } from '../../policies/policy-columns.ts';
import { formatterOf } from '../../text/column.ts';
import { HALF_BLOCK, THROTTLED_GLYPH } from '../../text/glyphs.ts';
import { truncate } from '../../text/width.ts';
import { ordinal } from '../../text/words.ts';
import { type ChosenRows, isFolded, listedEntities } from '../state/entity-lists.ts';
import { isDecisionHidden } from '../state/session.ts';
import { type Candidate, fitColumns } from './fit-columns.ts';
import type { FrameContext } from './frame-context.ts';
import { queueGauge, shareGauge } from './gauges.ts';
import { muted } from './lines.ts';
import { MEASURE_NAMES, MEASURES, type Measure, type MeasureName } from './metric-columns.ts';
import type { Gauge, Panel, TableBody, TableColumn, TableRow } from './scene.ts';
import { jobColumn, jobRows, nameColumn, signOf, tableWidth } from './table.ts';

/** From this width on, each job's CPU time is drawn too. */
const SHARES_FROM = 116;

const SHRINK_PRIORITIES: Partial<Record<MeasureName, number>> = { got: 2, share: 3, fair: 5, cpu: 7, owed: 8 };

/** The rows that are not jobs: the titles, the units, and under a lottery the line of all tickets. */
export function queueChrome(run: Simulation): number {
  return barColumnOf(run).bars.kind === 'tickets' ? 3 : 2;
}

/** The rows before which a group's members get their number line, also anew after a subgroup's. Tickets are all on one line. */
export function scaleRows(run: Simulation, rows: readonly Entity[]): number[] {
  if (run.groups.length === 0 || !hasCounter(run)) return [];
  return rows.flatMap(({ parent: group }, row) => (group && group !== rows[row - 1]?.parent ? row : []));
}

export function runQueue(look: FrameContext, rows: number): Panel {
  const { run, session } = look;
  const jobs = look.rowsFor(listedEntities(session), rows - queueChrome(run));
  const gauge = barColumnOf(run).bars;
  const hasTotal = gauge.kind === 'tickets';
  const names = nameColumn(look, jobs, ...(hasTotal ? ['all'] : []));
  const candidates = [names, orderColumn(look, jobs), ...policyColumns(look, jobs), ...measureColumns(look, jobs)];
  const { columns, gap } = fitColumns(candidates, look.width, look.width / (isSpanned(run) ? 3 : 5));
  const totalled = columns.map(
    (column): TableColumn =>
      hasTotal && column.title === 'tickets'
        ? { ...column, cells: [...column.cells, truncate(String(gauge.total()), column.width)] }
        : column,
  );

  const width = Math.max(1, look.width - tableWidth(columns, gap) - gap);
  const bars = { title: '', cells: [], width, gauge: queueGauge(look, jobs, width) };
  const table: TableBody = {
    kind: 'table',
    gap,
    columns: totalled.toSpliced(columns.findIndex(({ hasBars }) => hasBars) + 1, 0, bars),
    rows: [...queueRows(look, jobs), ...(hasTotal ? [{ isFaded: true }] : [])],
  };
  const scales = scaleRows(run, jobs.shown);
  const hasScales = table.rows.length + scales.length <= rows - 2;
  const keys = [
    ...(bars.gauge.kind === 'counter' && bars.gauge.low > 0 ? ['≈ scale break'] : []),
    ...(columns.some(({ unit }) => unit === VIRTUAL_MS) ? [`${VIRTUAL_MS} = virtual ms`] : []),
  ];
  const isUnlabelled = !hasScales && scales.length > 0;
  const caption = isUnlabelled ? `${HALF_BLOCK} on its group's scale` : keys.join(' · ');
  return {
    title: 'Run queue',
    subtitle: explanationOf(run.cpu.root).rule,
    caption: caption ? [muted(caption)] : undefined,
    rows,
    body: hasScales ? scales.reduceRight(withScaleRow, table) : table,
  };
}

/** Puts in the number line of the gauge that a row is on, above that row. */
function withScaleRow(table: TableBody, at: number): TableBody {
  const scaled = (gauge: Gauge): Gauge => {
    const row = gauge.rows[at];
    return { ...gauge, rows: gauge.rows.toSpliced(at, 0, 'inner' in row ? { inner: row.inner } : { words: '' }) };
  };
  const columns = table.columns.map(({ cells, citedRows: cited, gauge, ...column }) => ({
    ...column,
    cells: gauge ? cells : cells.toSpliced(at, 0, ''),
    citedRows: cited?.map((row) => (row < at ? row : row + 1)),
    gauge: gauge && scaled(gauge),
  }));
  return {
    ...table,
    columns,
    rows: table.rows.toSpliced(at, 0, { treeLines: table.rows[at].treeLines?.replace(/.$/, '│') }),
  };
}

/** Whether its bars have two ends to show, and so need more room. */
function isSpanned(run: Simulation): boolean {
  const { bars } = barColumnOf(run);
  return bars.kind === 'counter' && bars.deadline !== undefined;
}

function queueRows(look: FrameContext, jobs: ChosenRows): TableRow[] {
  return jobRows(look, jobs).map((row, index) => {
    const job = jobs.shown.at(index);
    const runner = (job ? [job] : jobs.hidden).find((each) => look.runs(each));
    // An open group leaves the badge to its member.
    if (runner)
      return { ...row, id: runner.id, sign: '▶', isRunning: !job || !isGroup(job) || isFolded(look.session, job) };
    return job
      ? { ...row, sign: signOf(job), isFaded: !canRun(job) }
      : { ...row, sign: jobs.hidden.every((each) => signOf(each) === THROTTLED_GLYPH) ? THROTTLED_GLYPH : ' ' };
  });
}

function canRun(member: Entity): boolean {
  return isRunnable(member) && !throttledBy(member);
}

/** Which job runs, and each one's place in its queue if the policy has an order. A guess must not be given away. */
function orderColumn(look: FrameContext, jobs: ChosenRows): Candidate {
  const { cpu } = look.run;
  const { root } = cpu;
  const isSecret = isDecisionHidden(look.session);
  const queues = new Set(jobs.shown.map((job) => cpu.queueOf(job)));
  const places = new Map([...queues].flatMap((queue) => placesIn(queue, jobs.shown)));
  const cell = (job: Entity): string =>
    !canRun(job) ? '' : isSecret ? '?' : look.runs(job) ? 'runs' : (places.get(job) ?? '');
  const fold = (hidden: readonly Entity[]): string => (hidden.some((job) => look.runs(job)) ? 'runs' : '');
  return {
    ...jobColumn(look, jobs, { title: explanationOf(root).order ? 'order' : '', width: 4, cell, fold }),
    isState: true,
  };
}

/** Sorting a whole crowd would slow every frame, so the jobs that are not shown are only counted. */
function placesIn(queue: RunQueue, shown: readonly Entity[]): [Entity, string][] {
  const { order } = explanationOf(queue);
  if (!order) return [];
  const running = queue.isOnCpu ? queue.running : undefined;
  const waiting = shown.filter((job) => job.parent === queue.owner && isRunnable(job) && job !== running).sort(order);
  const counts = Array<number>(waiting.length + 1).fill(0);
  for (const job of queue.runnable)
    if (job !== running) counts[waiting.findLastIndex((other) => order(other, job) < 0) + 1]++;
  let place = Number(queue.isOnCpu);
  return waiting.map((job, index) => {
    place += counts[index];
    return [job, ordinal(place)];
  });
}

function policyColumns(look: FrameContext, jobs: ChosenRows): Candidate[] {
  return columnsOf(look.run).map((column) => {
    const { title, unit, bars, shrinkPriority, followsFromWeight: isWeight } = column;
    const format = formatterOf(column);
    // Who holds which tickets would give a guess away.
    const isSecret = bars?.kind === 'tickets' && isDecisionHidden(look.session);
    const cell = (job: Entity): string => {
      const isToCome = job.state === 'pending' && !(isGroup(job) && isWeight);
      if (isToCome || (bars && hasExited(job))) return '';
      return isSecret ? '?' : format(column.value(job));
    };
    return { ...jobColumn(look, jobs, { title, unit, cell }), shrinkPriority, hasBars: bars !== undefined };
  });
}

function measureColumns(look: FrameContext, jobs: ChosenRows): Candidate[] {
  const { run, citations, width } = look;
  const isShown: Partial<Record<MeasureName, boolean>> = {
    share: !columnIn(run.cpu.root, 'chance'),
    cpu: true,
    got: true,
    fair: true,
    owed: true,
  };
  const columns = MEASURE_NAMES.filter((title) => isShown[title] || citations.hasColumn(title)).map(
    (title): Candidate => {
      // A nice value says nothing until it is turned into a share; tickets speak for themselves, but for groups.
      const shrinkPriority =
        title === 'share' && (columnIn(run.cpu.root, 'nice') || run.groups.length > 0)
          ? undefined
          : SHRINK_PRIORITIES[title];
      const { unit, width, of }: Measure = MEASURES[title];
      const cell = (job: Entity): string => (job.state === 'pending' ? '' : of([job], run));
      const fold = (hidden: readonly Entity[]): string => of(hidden, run);
      return { ...jobColumn(look, jobs, { title, unit, width, cell, fold }), shrinkPriority };
    },
  );
  const shares = {
    title: '',
    cells: [],
    width: Math.floor(width / 7),
    gauge: shareGauge(look, jobs),
    shrinkPriority: 1,
  };
  return width >= SHARES_FROM ? [...columns, shares] : columns;
}
