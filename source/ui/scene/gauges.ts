import { isRunnable, type Job } from '../../engine/job.ts';
import type { Column, CounterBars, TicketBars } from '../../engine/scheduler.ts';
import { gaugeOf, isDrawable } from '../../policies/show.ts';
import { FINE_DIGITS, roundUp, short } from '../../text/numbers.ts';
import { isHidden } from '../dialogs/guess.ts';
import type { Excerpt } from '../job-lists.ts';
import type { Look } from './look.ts';
import type { Bar, Gauge } from './types.ts';

/** The policy's own picture of its queue, `width` columns wide. */
export function queueGauge(look: Look, { shown, hidden }: Excerpt, width: number): Gauge {
  const { value, bars } = gaugeOf(look.run);
  const gauge =
    bars.kind === 'tickets' ? ticketGauge(look, shown, bars, width) : counterGauge(look, shown, value, bars);
  if (hidden.length === 0) return gauge;
  return { ...gauge, rows: gauge.rows.toSpliced(shown.length, 0, { words: foldWords(look, hidden) }) };
}

/** Each job's CPU time, with a mark at its fair share. */
export function shareGauge({ run: { ledger, now } }: Look, { shown }: Excerpt): Gauge {
  const bars = shown.map((job) => ({ job: job.id, from: 0, to: job.cpu, mark: ledger.fair(job, now) }));
  const high = roundUp(Math.max(1, ...bars.flatMap(({ to, mark }) => [to, mark])), FINE_DIGITS);
  return {
    kind: 'share',
    low: 0,
    high,
    rows: bars.map((bar, row) => (shown[row].state === 'pending' ? { words: '' } : bar)),
  };
}

function counterGauge(look: Look, jobs: readonly Job[], counter: Column['value'], bars: CounterBars): Gauge {
  const { reference, deadline } = bars;
  const barOf = (job: Job): Bar | undefined => {
    const due = deadline?.value(job);
    const value = due !== undefined || isRunnable(job) ? counter(job, look.run) : undefined;
    if (typeof value !== 'number') return undefined;
    return due === undefined
      ? { job: job.id, from: 0, to: value }
      : { job: job.id, from: value, to: due, isPassedOver: !deadline?.isEligible(job) };
  };
  const rows = jobs.map((job) => (job.state === 'pending' ? undefined : barOf(job)) ?? { words: absence(job) });
  const pointer = reference && { value: reference.value(), label: `${reference.name} ${short(reference.value())}` };
  const values = rows.flatMap((row) => ('to' in row ? (deadline ? [row.from, row.to] : row.to) : []));
  const steps = jobs
    .filter(isRunnable)
    .map((job) => bars.step(job, look.run))
    .filter(isDrawable);
  // One very light job must not flatten the others' bars between its rare turns.
  const step = Math.min(Math.max(0, ...steps), 4 * Math.min(...steps.filter((each) => each > 0)));
  const [low, high] = scaleOf(look, [...values, ...(pointer ? [pointer.value] : [])].filter(isDrawable), step, bars);
  return { kind: deadline ? 'deadline' : 'counter', low, high, pointer, rows };
}

/**
 * The range that the bars show. It follows the spread of the counters and not their size, and moves in whole units,
 * so that bars grow for a while before the page turns. It depends on the state alone, and so survives rewinding.
 */
function scaleOf(
  { monopoly }: Look,
  values: readonly number[],
  step: number,
  bars: CounterBars,
): [low: number, high: number] {
  if (values.length === 0) return [0, 1];
  const [min, max] = [Math.min(...values), Math.max(...values)];
  const span = bars.span?.();
  // Beyond 12 digits, a step would be lost in the rounding.
  const spread = Math.max(max - min, 1e-11 * Math.abs(max));
  if (span?.every(isDrawable)) {
    const [below, above] = [-Math.min(min, span[0]), Math.max(max, span[1])].map(
      (size) => size && roundUp(size, FINE_DIGITS),
    );
    return [0 - below, above || 1];
  }
  if (bars.deadline) {
    const unit = roundUp((Math.max(spread, step) || 1) / 5);
    const low = Math.floor(min / unit) * unit;
    return [low, Math.max(low + 4 * unit, Math.ceil(max / unit) * unit)];
  }
  // While a newcomer catches up, the scale holds still to show it.
  const from = monopoly?.from;
  const unit =
    from === undefined || from >= max ? roundUp(Math.max(spread, 2 * step) || 2) / 2 : roundUp((max - from) / 10);
  const low = Math.floor(Math.min(from ?? min, min) / unit) * unit;
  const endFrom = (start: number): number => Math.max(start + 3 * unit, Math.ceil(max / unit) * unit);
  // A break in the scale is not worth it where 0 is near.
  const start = low > 0 && low < (endFrom(low) - low) / 2 ? 0 : low;
  return [start, endFrom(start)];
}

function ticketGauge({ session, run }: Look, jobs: readonly Job[], bars: TicketBars, width: number): Gauge {
  const { running } = run;
  const total = bars.total();
  const drawn = isHidden(session) ? undefined : bars.winner(run);
  const column = (ticket: number): number => Math.floor((ticket / total) * width);
  const holders = Array<Job | undefined>(width).fill(undefined);
  // Even the lightest job gets a column, unless the next takes it.
  for (const job of run.runnable) {
    const first = column(bars.first(job));
    holders.fill(job, first, Math.max(first + 1, column(bars.first(job) + bars.count(job))));
  }
  if (drawn !== undefined) holders[column(drawn)] = running;
  const rows = jobs.map((job) =>
    isRunnable(job)
      ? { job: job.id, from: bars.first(job), to: bars.first(job) + bars.count(job), isPassedOver: job !== running }
      : { words: absence(job) },
  );
  return {
    kind: 'tickets',
    low: 0,
    high: Math.max(1, total),
    pointer: drawn === undefined ? undefined : { value: drawn, label: `drawn: ${drawn}` },
    rows: [...rows, { holders: holders.map((job) => job && { id: job.id, name: job.name }) }],
  };
}

/** What stands in place of the bar of a job that is not in the queue. */
function absence(job: Job): string {
  if (job.state === 'pending') return `joins at ${job.arrive} ms`;
  if (job.state === 'asleep') return job.alarm ? `asleep to ${job.alarm.value} ms` : 'asleep';
  return job.state === 'runnable' ? '' : `${job.state} at ${job.leftAt} ms`;
}

/** Their names, the running one first: "▶F D E G". */
function foldWords({ running }: Look, hidden: readonly Job[]): string {
  const runs = running && hidden.includes(running) ? running : undefined;
  const others = hidden.slice(0, 60).filter((job) => job !== runs);
  return [...(runs ? [`▶${runs.name}`] : []), ...others.map(({ name }) => name)].join(' ');
}
