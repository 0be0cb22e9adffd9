import type { Job } from '../engine/job.ts';
import { type Run, startRun } from '../policies/index.ts';
import type { Pieces, Study } from '../run/study.ts';
import { partOf, playSegments } from '../run/study.ts';
import { formatPolicy } from '../scenario/spec.ts';
import { separator, tidy } from './json.ts';

const US_PER_MS = 1000;

/** Chrome's trace format, which Perfetto opens. A policy is a process, and a job is one of its threads. */
export function* perfettoReport(study: Study): Pieces {
  const { policies } = study.scenario;
  const comma = separator();
  yield '{"displayTimeUnit":"ms","traceEvents":[';
  for (const [index, spec] of policies.entries()) {
    const run = startRun(study.workload, spec);
    const event = (fields: object): string => `${comma()}\n${JSON.stringify({ pid: index + 1, ...fields })}`;
    // Thread ids must differ from process ids, and between processes.
    const tid = (id: number): number => 100 + index * run.jobs.length + id;
    yield event({ ph: 'M', name: 'process_name', args: { name: formatPolicy(spec) } });
    yield run.jobs
      .map(({ id, name }) => event({ ph: 'M', name: 'thread_name', tid: tid(id), args: { name } }))
      .join('');

    const counters = (job: Job): string => counterEvents(run, job).map(event).join('');
    const slice = (job: Job, start: number, end: number): string =>
      event({ ph: 'X', name: job.name, tid: tid(job.id), ts: start * US_PER_MS, dur: (end - start) * US_PER_MS }) +
      counters(job);
    const marks = (): string =>
      run.marks
        .map(
          ({ kind, job, at }) =>
            event({ ph: 'I', s: 't', name: kind, tid: tid(job), ts: at * US_PER_MS }) + counters(run.jobs[job]),
        )
        .join('');
    const watch = (): string => marks() + (run.running && run.turn === 0 ? counters(run.running) : '');
    yield* playSegments(run, partOf(study, index, policies.length), slice, watch);
    yield marks();
  }
  yield '\n]}\n';
}

function counterEvents(run: Run, job: Job): object[] {
  const gauge = run.scheduler.gauge();
  const values: [string, number][] = [['owed', run.ledger.owed(job, run.now)]];
  if (gauge.kind === 'counter') values.push([gauge.name, gauge.value(job)]);
  return values.map(([name, value]) => ({
    ph: 'C',
    name: job.name,
    ts: run.now * US_PER_MS,
    args: { [name]: tidy(value) },
  }));
}
