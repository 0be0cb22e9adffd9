// The bars of the run queue: a policy's counters or a lottery's tickets, and each entity's CPU time.

import type { Cpu } from '../../../engine/cpu.ts';
import { type Entity, hasExited, isGroup, isRunnable, jobsIn } from '../../../engine/entity.ts';
import { pathOf } from '../../../engine/groups/hierarchy.ts';
import type { RunQueue } from '../../../engine/run-queue.ts';
import type { Simulation } from '../../../engine/simulation.ts';
import type { CounterBars, TicketBars } from '../../../policies/explanation.ts';
import { barColumnOf, barsOf, hasCounter, isDrawable } from '../../../policies/policy-columns.ts';
import { FINE_LEADING_DIGITS, rounded, roundNumberAtLeast } from '../../../text/numbers.ts';
import { truncate } from '../../../text/width.ts';
import { isOnItsCpu, membersOf } from '../../../timeline/outline.ts';
import type { ChosenRows } from '../../state/entity-lists.ts';
import { isDecisionHidden } from '../../state/session.ts';
import type { FrameContext } from '../frame-context.ts';
import { hasRivals, topContestedQueue } from '../rivals.ts';
import type { Bar, ColumnOwners, Gauge, GaugeRow } from '../scene.ts';
import { sumOf } from './run-queue-columns.ts';

/** No gauge is wide enough for more of the hidden entities' names than this. */
const MAX_HIDDEN_NAMES = 60;
/** Stands in place of the number line, if there are several CPUs. */
const HEADING = 'scale per CPU';

/** The policy's own picture of its queues, `width` columns wide. */
export function policyGauge(frame: FrameContext, { shown, hidden }: ChosenRows, width: number): Gauge {
  const { run } = frame;
  const gaugeOf = (cpu: Cpu, entities: readonly Entity[]): Gauge =>
    hasCounter(run) ? counterGauge(frame, topQueueOf(run, cpu), entities) : ticketGauge(frame, cpu, entities, width);
  if (run.cpus.length > 1)
    return { ...gaugeOfCpus(run, shown, gaugeOf), heading: width >= HEADING.length ? HEADING : '' };
  const gauge = gaugeOf(run.cpus[0], shown);
  if (hidden.length === 0) return gauge;
  return { ...gauge, rows: gauge.rows.toSpliced(shown.length, 0, { words: hiddenNames(frame, hidden, width) }) };
}

/** The queue whose bars are the main ones on a CPU. A group that is alone in the root queue hands that on to its own. */
function topQueueOf(run: Simulation, cpu: Cpu): RunQueue {
  if (run.cpus.length === 1) return topContestedQueue(run) ?? cpu.root;
  let queue = cpu.root;
  for (let [only, other] = queue.entities.filter(isOnItsCpu); only && !other && isGroup(only); ) {
    queue = cpu.queueOwnedBy(only);
    [only, other] = queue.entities.filter(isOnItsCpu);
  }
  return queue;
}

/** No two CPUs share a scale, so the column has no number line, and each row belongs to the gauge of its own CPU. */
function gaugeOfCpus(
  run: Simulation,
  shown: readonly Entity[],
  gaugeOf: (cpu: Cpu, entities: readonly Entity[]) => Gauge,
): Gauge {
  const rows = new Map<Entity, GaugeRow>();
  for (const cpu of new Set(shown.filter(isOnItsCpu).map((entity) => run.cpuOf(entity)))) {
    const entities = shown.filter((entity) => isOnItsCpu(entity) && entity.cpuId === cpu.id);
    const inner = gaugeOf(cpu, entities);
    for (const [index, entity] of entities.entries()) {
      const row = inner.rows[index];
      rows.set(entity, 'inner' in row || 'words' in row ? row : { inner, row, isTop: true });
    }
  }
  const rowOf = (entity: Entity): GaugeRow => rows.get(entity) ?? { words: whyNoBar(run, entity) };
  return { kind: 'counter', low: 0, high: 1, isBare: true, rows: shown.map(rowOf) };
}

/** Each entity's CPU time, with a mark at its fair share. */
export function shareGauge({ accounting, now, cpus }: Simulation, shown: readonly Entity[]): Gauge {
  const bars = shown.map((entity) => {
    // As in the columns beside the bar, a group's row on one of several CPUs stands for its jobs there.
    const parts = cpus.length > 1 ? jobsIn(entity).filter((job) => job === entity || isOnItsCpu(job)) : [entity];
    const to = sumOf(parts, ({ cpuTime }) => cpuTime);
    return { id: entity.id, from: 0, to, mark: sumOf(parts, (part) => accounting.fair(part, now)) };
  });
  const high = roundNumberAtLeast(Math.max(1, ...bars.flatMap(({ to, mark }) => [to, mark])), FINE_LEADING_DIGITS);
  const rows = bars.map((bar, row) => (shown[row].state === 'pending' ? { words: '' } : bar));
  return { kind: 'share', low: 0, high, rows };
}

/** As many whole names as fit into `width`, with the running entity first: "▶F D E …". */
function hiddenNames(frame: FrameContext, hidden: readonly Entity[], width: number): string {
  const running = hidden.find((entity) => frame.isShownRunning(entity));
  const others = hidden.slice(0, MAX_HIDDEN_NAMES).filter((entity) => entity !== running);
  const names = [...(running ? [`▶${frame.nameOf(running, width - 3)}`] : []), ...others.map(({ name }) => name)];
  return truncate(names.join(' '), width).replace(/\S*…$/, '…');
}

/** The words that stand in place of a bar, for an entity that is not in its queue. */
export function whyNoBar(run: Simulation, entity: Entity): string {
  if (isRunnable(entity)) return '';
  if (isGroup(entity)) {
    if (entity.quota.isThrottled) return 'throttled';
    return membersOf(run, entity).length > 0 ? 'no job can run' : 'empty';
  }
  if (entity.state === 'pending') return `joins at ${entity.arrive} ms`;
  if (hasExited(entity)) return `${entity.state} at ${entity.leftAt} ms`;
  const wakesAt = run.wakeUpTime(entity);
  return wakesAt === undefined ? 'asleep' : `asleep to ${wakesAt} ms`;
}

// Counters

/**
 * Counters in different queues cannot be compared, so each queue below `top` has a gauge of its own inside that of
 * `top`. An entity that has no rival is compared with nothing, and has no bar.
 */
function counterGauge(frame: FrameContext, top: RunQueue, shown: readonly Entity[]): Gauge {
  const { run } = frame;
  // The top queue's number line heads the column, so it must cover the groups above the shown entities too.
  const entities = [...new Set([...shown, ...shown.flatMap((entity) => pathOf(entity))])];
  const entitiesIn = (queue: RunQueue): Entity[] => entities.filter(({ parent }) => parent === queue.owner);
  const topGauge = gaugeOfQueue(frame, top, entitiesIn(top));
  const gauges = new Map([[top, topGauge]]);
  const rows = shown.map((entity): GaugeRow => {
    const queue = run.queueOf(entity);
    if ((queue !== top || run.cpus.length > 1) && !hasRivals(queue))
      return { words: whyNoBar(run, entity) || 'no rival' };
    const gauge = gauges.get(queue) ?? gaugeOfQueue(frame, queue, entitiesIn(queue));
    gauges.set(queue, gauge);
    const row = gauge.rows[entitiesIn(queue).indexOf(entity)];
    return queue === top ? row : { inner: gauge, row };
  });
  return { ...topGauge, rows };
}

function gaugeOfQueue({ run, monopoly }: FrameContext, queue: RunQueue, entities: readonly Entity[]): Gauge {
  const counterOf = barColumnOf(run).value;
  const bars = barsOf<CounterBars>(queue);
  const { reference, deadline } = bars;
  const pointer = reference && { value: reference.value(), label: `${reference.name} ${rounded(reference.value())}` };
  const barOf = (entity: Entity): Bar | undefined => {
    if (entity.state === 'pending') return undefined;
    const due = deadline?.value(entity);
    const counter = due !== undefined || isRunnable(entity) ? counterOf(entity) : undefined;
    if (typeof counter !== 'number') return undefined;
    const bar = { id: entity.id, mark: pointer?.value };
    if (due === undefined) return { ...bar, from: 0, to: counter };
    return { ...bar, from: counter, to: due, isPassedOver: !deadline?.isEligible(entity) };
  };
  const rows = entities.map((entity) => barOf(entity) ?? { words: whyNoBar(run, entity) });

  const values = rows.filter((row) => 'to' in row).flatMap(({ from, to }) => (deadline ? [from, to] : [to]));
  if (pointer) values.push(pointer.value);
  const steps = entities
    .filter(isRunnable)
    .map((entity) => bars.step(entity, queue))
    .filter(isDrawable);
  // The step is capped, so that one very light job does not flatten the others' bars between its rare turns.
  const step = Math.min(Math.max(0, ...steps), 4 * Math.min(...steps.filter((each) => each > 0)));
  const newcomerStart = monopoly && run.queueOf(monopoly.newcomers[0]) === queue ? monopoly.startingCounter : undefined;
  const scale = counterScale(values.filter(isDrawable), step, bars, newcomerStart);
  return { kind: deadline ? 'deadline' : 'counter', ...scale, pointer, rows };
}

/**
 * The range of a gauge's number line. The range follows the spread of the counters and not their size. It moves in
 * whole units, so that the bars grow for a while before the scale jumps. It depends only on the present state, so it is
 * the same after a rewind.
 *
 * `step` is how far one turn moves a counter. `newcomerStart` is the counter from which a newcomer is catching up.
 */
export function counterScale(
  values: readonly number[],
  step: number,
  bars?: CounterBars,
  newcomerStart?: number,
): Pick<Gauge, 'low' | 'high'> {
  if (values.length === 0) return { low: 0, high: 1 };
  const min = Math.min(...values);
  const max = Math.max(...values);
  const span = bars?.span?.();
  if (span?.every(isDrawable)) {
    const roundUp = (size: number): number => (size === 0 ? 0 : roundNumberAtLeast(size, FINE_LEADING_DIGITS));
    // Negating 0 would give -0, and subtracting it does not.
    return { low: 0 - roundUp(-Math.min(min, span[0])), high: roundUp(Math.max(max, span[1])) || 1 };
  }

  // Beyond 12 digits, a step would be lost in the rounding.
  const spread = Math.max(max === min && step === 0 ? 1 : max - min, 1e-11 * Math.abs(max));
  if (bars?.deadline) {
    const unit = roundNumberAtLeast((Math.max(spread, step) || 1) / 5);
    const low = Math.floor(min / unit) * unit;
    return { low, high: Math.max(low + 4 * unit, Math.ceil(max / unit) * unit) };
  }

  // While a newcomer catches up from far below, the scale holds still to show its progress.
  const unit =
    newcomerStart === undefined || newcomerStart >= max
      ? roundNumberAtLeast(Math.max(spread, 2 * step) || 2) / 2
      : roundNumberAtLeast((max - newcomerStart) / 10);
  const highFor = (low: number): number => Math.max(low + 3 * unit, Math.ceil(max / unit) * unit);
  let low = Math.floor(Math.min(newcomerStart ?? min, min) / unit) * unit;
  // A scale that would start near 0 starts at 0, and so needs no break.
  if (low > 0 && low < (highFor(low) - low) / 2) low = 0;
  return { low, high: highFor(low) };
}

// Tickets

/** The line of all tickets, in the global currency. A group's members divide the group's range of it among them. */
function ticketGauge({ session, run }: FrameContext, cpu: Cpu, shown: readonly Entity[], width: number): Gauge {
  const winnerIn = (queue: RunQueue): number | undefined =>
    isDecisionHidden(session) ? undefined : barsOf<TicketBars>(queue).winner(queue);
  const rows = shown.map((entity): GaugeRow => {
    const queue = cpu.queueOf(entity);
    if (!isRunnable(entity) || queue.isThrottled) return { words: whyNoBar(run, entity) };
    const { first, count } = barsOf<TicketBars>(queue);
    const winner = winnerIn(queue);
    return {
      id: entity.id,
      from: toGlobalTicket(first(entity), queue),
      to: toGlobalTicket(first(entity) + count(entity), queue),
      mark: winner === undefined ? undefined : toGlobalTicket(winner, queue),
      isPassedOver: !cpu.isRunning(entity),
    };
  });
  const winner = winnerIn(cpu.root);
  return {
    kind: 'tickets',
    low: 0,
    high: Math.max(1, barsOf<TicketBars>(cpu.root).total()),
    pointer: winner === undefined ? undefined : { value: winner, label: `drawn: ${winner}` },
    rows: [...rows, { owners: ticketOwners(cpu.root, winner, width) }],
  };
}

/** Where a ticket of any queue lies on the root queue's line of tickets. */
function toGlobalTicket(ticket: number, queue: RunQueue): number {
  const { owner, parent } = queue;
  if (!owner || !parent) return ticket;
  const { first, count } = barsOf<TicketBars>(parent);
  return toGlobalTicket(first(owner) + (count(owner) * ticket) / barsOf<TicketBars>(queue).total(), parent);
}

/** Who holds the tickets that each of `width` columns stands for. */
function ticketOwners(root: RunQueue, winner: number | undefined, width: number): ColumnOwners {
  const bars = barsOf<TicketBars>(root);
  const total = bars.total();
  const columnOfTicket = (ticket: number): number => Math.floor((ticket / total) * width);
  const owners = Array<Entity | undefined>(width).fill(undefined);
  // Even the lightest entity gets a column, unless the next entity starts in the same column.
  for (const entity of root.runnable) {
    const start = columnOfTicket(bars.first(entity));
    owners.fill(entity, start, Math.max(start + 1, columnOfTicket(bars.first(entity) + bars.count(entity))));
  }
  if (winner !== undefined) owners[columnOfTicket(winner)] = root.running;
  return owners.map((entity) => entity && { id: entity.id, name: entity.name });
}
