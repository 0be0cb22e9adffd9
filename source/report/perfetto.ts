import type { Value } from '../engine/contract.ts';
import type { Job } from '../engine/job.ts';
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
/** In a larger crowd the waiting jobs are sampled in turn, or the file would grow as jobs × decisions. */
const SAMPLED_JOBS = 16;

/** Chrome's trace format, which Perfetto opens. A policy is a process, and a job is one of its threads. */
export function* perfettoReport(study: Study): Pieces {
  const { policies, workload } = study;
  const comma = separator();
  yield '{"traceEvents":[';
  for (const [index, policy] of policies.entries()) {
    const write = (events: readonly object[]): string =>
      events.map((fields) => `${comma()}\n${JSON.stringify({ pid: index + 1, ...fields })}`).join('');
    // Thread ids must differ from process ids, and between processes.
    const tid = (id: number): number => 100 + index * workload.jobs.length + id;
    yield write([
      { ph: 'M', name: 'process_name', args: { name: policy.label } },
      ...workload.jobs.map(({ name }, id) => ({ ph: 'M', name: 'thread_name', tid: tid(id), args: { name } })),
    ]);

    let sampler: Sampler | undefined;
    const each = ({ segments, marks, jobs, to }: Track, run: Simulation, isLast: boolean): string => {
      sampler ??= new Sampler(run);
      const changes = marks.filter(({ at }) => at === to);
      const busy = [...segments, ...changes].map(({ job }) => job).concat(run.running?.id ?? []);
      return write([
        ...segments.map(({ start, end, job }) => ({
          ph: 'X',
          name: jobs[job].name,
          tid: tid(job),
          ts: start * US_PER_MS,
          dur: (end - start) * US_PER_MS,
        })),
        ...changes.map(({ kind, job }) => ({ ph: 'i', s: 't', name: kind, tid: tid(job), ts: to * US_PER_MS })),
        ...sampler.sample(isLast ? jobs.map(({ id }) => id) : busy),
      ]);
    };
    yield* playTrack(partOf(study, index, policies.length), policy, { each, atEveryDecision: true });
  }
  yield '\n]}\n';
}

/** Gives jobs' numbers as counter events. */
class Sampler {
  private readonly columns: NamedColumn[];
  /** By job id, the values that were last given. */
  private readonly given: Value[][] = [];
  private turn = 0;

  constructor(private readonly run: Simulation) {
    const owed = { name: 'owed', value: (job: Job): number => run.ledger.owed(job, run.now) };
    this.columns = [owed, ...exportedColumns(run)];
  }

  /** All the numbers of these jobs, and of the jobs that wait, those that have changed. */
  sample(ids: readonly number[]): object[] {
    const { jobs, runnable } = this.run;
    const chosen = new Set(ids.map((id) => jobs[id]).filter(({ state }) => state !== 'pending'));
    const count = Math.min(SAMPLED_JOBS, runnable.length);
    const waiting = Array.from({ length: count }, () => runnable[this.turn++ % runnable.length]);
    return [...new Set([...chosen, ...waiting])].flatMap((job) => this.eventsOf(job, chosen.has(job)));
  }

  private eventsOf(job: Job, isWhole: boolean): object[] {
    const { run, columns, given } = this;
    const before = given[job.id] ?? [];
    const values = columns.map(({ value }) => value(job, run));
    given[job.id] = values;
    return values.flatMap((value, index) =>
      Number.isFinite(value) && (isWhole || value !== before[index])
        ? { ph: 'C', name: job.name, ts: run.now * US_PER_MS, args: { [columns[index].name]: tidy(Number(value)) } }
        : [],
    );
  }
}
