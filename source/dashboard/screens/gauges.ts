import { type Entity, isRunnable } from '../../engine/entity.ts';
import { pathOf } from '../../engine/groups/hierarchy.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import type { CounterBars } from '../../policies/explanation.ts';
import { barColumnOf, barsOf, hasCounter, isDrawable } from '../../policies/policy-columns.ts';
import { FINE_LEADING_DIGITS, rounded, roundNumberAtLeast } from '../../text/numbers.ts';
import type { ChosenRows } from '../state/entity-lists.ts';
import { absence } from './absence.ts';
import type { FrameContext } from './frame-context.ts';
import type { Bar, Gauge, GaugeRow } from './scene.ts';
import { ticketGauge } from './ticket-gauge.ts';

/** The policy's own picture of its queues, `width` columns wide. */
export function queueGauge(look: FrameContext, { shown, hidden }: ChosenRows, width: number): Gauge {
  const gauge = hasCounter(look.run) ? nestedGauge(look, shown) : ticketGauge(look, shown, width);
  if (hidden.length === 0) return gauge;
  return { ...gauge, rows: gauge.rows.toSpliced(shown.length, 0, { words: foldWords(look, hidden) }) };
}

/** Each job's CPU time, with a mark at its fair share. */
export function shareGauge({ run: { accounting, now } }: FrameContext, { shown }: ChosenRows): Gauge {
  const bars = shown.map((job) => ({ id: job.id, from: 0, to: job.cpuTime, mark: accounting.fair(job, now) }));
  const high = roundNumberAtLeast(Math.max(1, ...bars.flatMap(({ to, mark }) => [to, mark])), FINE_LEADING_DIGITS);
  return {
    kind: 'share',
    low: 0,
    high,
    rows: bars.map((bar, row) => (shown[row].state === 'pending' ? { words: '' } : bar)),
  };
}

/** Counters of different queues have nothing to do with each other, so each queue has a gauge of its own. */
function nestedGauge(look: FrameContext, shown: readonly Entity[]): Gauge {
  const { cpu } = look.run;
  const { root } = cpu;
  // The root's scale heads the column, even if none of its members has a row.
  const measured = [...new Set([...shown, ...shown.map((job) => pathOf(job)[0])])];
  const membersOf = (queue: RunQueue): Entity[] => measured.filter(({ parent: group }) => group === queue.owner);
  const queues = new Set([root, ...shown.map((job) => cpu.queueOf(job))]);
  const gauges = new Map([...queues].map((queue) => [queue, counterGauge(look, queue, membersOf(queue))]));
  const rows = shown.map((job): GaugeRow => {
    const queue = cpu.queueOf(job);
    const inner = gauges.get(queue) as Gauge;
    const row = inner.rows[membersOf(queue).indexOf(job)];
    return queue === root ? row : { inner, row };
  });
  return { ...(gauges.get(root) as Gauge), rows };
}

function counterGauge(look: FrameContext, queue: RunQueue, jobs: readonly Entity[]): Gauge {
  const counter = barColumnOf(look.run).value;
  const bars = barsOf<CounterBars>(queue);
  const { reference, deadline } = bars;
  const mark = reference?.value();
  const barOf = (job: Entity): Bar | undefined => {
    const due = deadline?.value(job);
    const value = due !== undefined || isRunnable(job) ? counter(job) : undefined;
    if (typeof value !== 'number') return undefined;
    return due === undefined
      ? { id: job.id, from: 0, to: value, mark }
      : { id: job.id, from: value, to: due, mark, isPassedOver: !deadline?.isEligible(job) };
  };
  const rows = jobs.map(
    (job) => (job.state === 'pending' ? undefined : barOf(job)) ?? { words: absence(look.run, job) },
  );
  const pointer = reference && { value: reference.value(), label: `${reference.name} ${rounded(reference.value())}` };
  const values = rows.flatMap((row) => ('to' in row ? (deadline ? [row.from, row.to] : row.to) : []));
  const steps = jobs
    .filter(isRunnable)
    .map((job) => bars.step(job, queue))
    .filter(isDrawable);
  // One very light job must not flatten the others' bars between its rare turns.
  const step = Math.min(Math.max(0, ...steps), 4 * Math.min(...steps.filter((each) => each > 0)));
  const from = look.monopoly?.group === queue.owner ? look.monopoly?.startingCounter : undefined;
  const [low, high] = scaleOf(from, [...values, ...(pointer ? [pointer.value] : [])].filter(isDrawable), step, bars);
  return { kind: deadline ? 'deadline' : 'counter', low, high, pointer, rows };
}

/**
 * The range that the bars show. It follows the spread of the counters and not their size, and moves in whole units,
 * so that bars grow for a while before the page turns. It depends on the state alone, and so survives rewinding.
 */
export function scaleOf(
  from: number | undefined,
  values: readonly number[],
  step: number,
  bars: Pick<CounterBars, 'span' | 'deadline'>,
): [low: number, high: number] {
  if (values.length === 0) return [0, 1];
  const [min, max] = [Math.min(...values), Math.max(...values)];
  const span = bars.span?.();
  // Beyond 12 digits, a step would be lost in the rounding.
  const spread = Math.max(max - min || Number(step === 0), 1e-11 * Math.abs(max));
  if (span?.every(isDrawable)) {
    const [below, above] = [-Math.min(min, span[0]), Math.max(max, span[1])].map(
      (size) => size && roundNumberAtLeast(size, FINE_LEADING_DIGITS),
    );
    return [0 - below, above || 1];
  }
  if (bars.deadline) {
    const unit = roundNumberAtLeast((Math.max(spread, step) || 1) / 5);
    const low = Math.floor(min / unit) * unit;
    return [low, Math.max(low + 4 * unit, Math.ceil(max / unit) * unit)];
  }
  // While a newcomer catches up `from` far below, the scale holds still to show it.
  const unit =
    from === undefined || from >= max
      ? roundNumberAtLeast(Math.max(spread, 2 * step) || 2) / 2
      : roundNumberAtLeast((max - from) / 10);
  const low = Math.floor(Math.min(from ?? min, min) / unit) * unit;
  const endFrom = (start: number): number => Math.max(start + 3 * unit, Math.ceil(max / unit) * unit);
  // A break in the scale is not worth it where 0 is near.
  const start = low > 0 && low < (endFrom(low) - low) / 2 ? 0 : low;
  return [start, endFrom(start)];
}

/** Their names, the running one first: "▶F D E G". */
function foldWords(look: FrameContext, hidden: readonly Entity[]): string {
  const runs = hidden.find((job) => look.runs(job));
  const others = hidden.slice(0, 60).filter((job) => job !== runs);
  return [...(runs ? [`▶${runs.name}`] : []), ...others.map(({ name }) => name)].join(' ');
}
