import type { Simulation } from '../engine/simulation.ts';
import type { NamedColumn } from '../policies/show.ts';
import { exportedColumns } from '../policies/show.ts';
import type { Pieces, Study } from '../run/study.ts';
import { partOf } from '../run/study.ts';
import type { Track } from '../run/track.ts';
import { playTrack } from '../run/tracking.ts';
import { tidy } from '../text/numbers.ts';
import { separator } from './json.ts';

const US_PER_MS = 1000;

/** Chrome's trace format, which Perfetto opens. A policy is a process, and a job is one of its threads. */
export function* perfettoReport(study: Study): Pieces {
  const { policies, workload } = study;
  const comma = separator();
  yield '{"displayTimeUnit":"ms","traceEvents":[';
  for (const [index, policy] of policies.entries()) {
    const write = (events: readonly object[]): string =>
      events.map((fields) => `${comma()}\n${JSON.stringify({ pid: index + 1, ...fields })}`).join('');
    // Thread ids must differ from process ids, and between processes.
    const tid = (id: number): number => 100 + index * workload.jobs.length + id;
    yield write([
      { ph: 'M', name: 'process_name', args: { name: policy.label } },
      ...workload.jobs.map(({ name }, id) => ({ ph: 'M', name: 'thread_name', tid: tid(id), args: { name } })),
    ]);

    let columns: NamedColumn[] | undefined;
    const each = ({ segments, marks, jobs, to }: Track, run: Simulation, isLast: boolean): string => {
      columns ??= exportedColumns(run);
      const counters = counterEvents(run, columns);
      const slices = segments.flatMap(({ start, end, job }) => [
        { ph: 'X', name: jobs[job].name, tid: tid(job), ts: start * US_PER_MS, dur: (end - start) * US_PER_MS },
        ...counters(job),
      ]);
      const instants = marks
        .filter(({ at }) => at === to)
        .flatMap(({ kind, job }) => [
          { ph: 'I', s: 't', name: kind, tid: tid(job), ts: to * US_PER_MS },
          ...counters(job),
        ]);
      return write([
        ...slices,
        ...instants,
        ...(run.running && run.turn === 0 && !isLast ? counters(run.running.id) : []),
      ]);
    };
    yield* playTrack(partOf(study, index, policies.length), policy, { each, atEveryDecision: true });
  }
  yield '\n]}\n';
}

/** The events that give a job's numbers at this instant. */
function counterEvents(run: Simulation, columns: readonly NamedColumn[]): (id: number) => object[] {
  return (id) => {
    const job = run.jobs[id];
    const values = [
      { name: 'owed', value: run.ledger.owed(job, run.now) },
      ...columns.map(({ name, value }) => ({ name, value: value(job, run) })),
    ];
    return values
      .filter(({ value }) => Number.isFinite(value))
      .map(({ name, value }) => ({
        ph: 'C',
        name: job.name,
        ts: run.now * US_PER_MS,
        args: { [name]: tidy(Number(value)) },
      }));
  };
}
