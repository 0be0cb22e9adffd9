import type { Value } from '../engine/contract.ts';
import { type Entity, isGroup, isRunnable } from '../engine/entity.ts';
import { isWorthShowing } from '../engine/entity-change.ts';
import { enclosingGroups, hasLimit, pathOf } from '../engine/groups/hierarchy.ts';
import { asJobId, type EntityId, groupIndex, isGroupId } from '../engine/ids.ts';
import type { Simulation } from '../engine/simulation.ts';
import { playTrack } from '../headless/play-track.ts';
import { type Chunks, partOf, type RunConfig } from '../headless/run-config.ts';
import { exportedColumns } from '../policies/policy-columns.ts';
import type { Column } from '../text/column.ts';
import { tidy } from '../text/numbers.ts';
import { groupLabel, jobsAndGroups } from '../timeline/outline.ts';
import type { Track } from '../timeline/track.ts';
import { separator } from './json-report.ts';

const US_PER_MS = 1000;
/** In a larger crowd the waiting jobs are sampled in turn, or the file would grow as jobs × decisions. */
const SAMPLED_JOBS = 16;

/** Chrome's trace format, which Perfetto opens. A policy is a process, and a job or a group is one of its threads. */
export function* perfettoReport(study: RunConfig): Chunks {
  const { policies, workload } = study;
  const comma = separator();
  yield '{"traceEvents":[';
  for (const [index, policy] of policies.entries()) {
    const write = (events: readonly object[]): string =>
      events.map((fields) => `${comma()}\n${JSON.stringify({ pid: index + 1, ...fields })}`).join('');
    // Thread ids must differ from process ids, and between processes.
    const first = 100 + index * (workload.jobs.length + workload.groups.length);
    const threads = new Threads((id) => first + (isGroupId(id) ? workload.jobs.length + groupIndex(id) : id));
    yield write([{ ph: 'M', name: 'process_name', args: { name: policy.label } }]);

    let sampler: Sampler | undefined;
    const each = (track: Track, run: Simulation, isLast: boolean): string => {
      const names = sampler ? [] : threads.names(run);
      sampler ??= new Sampler(run);
      const changes = track.changes.filter(({ at }) => at === track.to);
      const ids = [...track.segments.map(({ job }) => job), ...changes.map(({ id }) => id)];
      const busy = ids.map((id) => run.entity(id)).concat(run.cpu.running ?? []);
      return write([
        ...names,
        ...threads.events({ ...track, changes }, run, isLast),
        ...sampler.sample(isLast ? jobsAndGroups(run) : busy.flatMap((member) => pathOf(member))),
      ]);
    };
    yield* playTrack(partOf(study, index, policies.length), policy, { each, atEveryDecision: true });
  }
  yield '\n]}\n';
}

/** The same for whole tracks without groups, which have no counters. The time that others took is one more thread. */
export function perfettoOf(tracks: readonly Track[]): string {
  const events = tracks.flatMap(({ label, jobs, segments, stolen = [], changes }, index) => {
    const names = [...jobs.map(({ name }) => name), 'others'];
    const tid = (id: number): number => 100 + index * names.length + id;
    const all = [...segments, ...stolen.map((segment) => ({ ...segment, job: jobs.length }))];
    return [
      { ph: 'M', name: 'process_name', args: { name: label } },
      ...names.slice(0, stolen.length > 0 ? undefined : -1).map((name, id) => threadName(tid(id), name)),
      ...all.map(({ start, end, job }) => span(tid(job), names[job], start, end)),
      ...changes.map(({ at, id: job, kind }) => instant(tid(asJobId(job)), kind, at)),
    ].map((fields) => JSON.stringify({ pid: index + 1, ...fields }));
  });
  return `{"traceEvents":[\n${events.join(',\n')}\n]}\n`;
}

function threadName(tid: number, name: string): object {
  return { ph: 'M', name: 'thread_name', tid, args: { name } };
}

function span(tid: number, name: string, start: number, end: number): object {
  return { ph: 'X', name, tid, ts: Math.round(start * US_PER_MS), dur: Math.round((end - start) * US_PER_MS) };
}

function instant(tid: number, name: string, at: number): object {
  return { ph: 'i', s: 't', name, tid, ts: Math.round(at * US_PER_MS) };
}

/** Gives what each job and group did, as events of its thread. */
class Threads {
  /** By id, when each throttled group was throttled. */
  private readonly throttled = new Map<EntityId, number>();

  constructor(private readonly tid: (id: EntityId) => number) {}

  /** Each has its whole path, as in web/api/A. */
  names(run: Simulation): object[] {
    return jobsAndGroups(run).map((member) => {
      const name = pathOf(member)
        .map((each) => (isGroup(each) ? groupLabel(each.name) : each.name))
        .join('');
      return threadName(this.tid(member.id), name);
    });
  }

  events({ segments, changes, to }: Track, run: Simulation, isLast: boolean): object[] {
    const { throttled } = this;
    const events = segments.flatMap(({ start, end, job }) =>
      [run.jobs[job], ...enclosingGroups(run.jobs[job])].map(({ id, name }) => span(this.tid(id), name, start, end)),
    );
    const release = (id: EntityId): void => {
      events.push(span(this.tid(id), 'throttled', throttled.get(id) ?? to, to));
      throttled.delete(id);
    };
    for (const { kind, id: job } of changes.filter(isWorthShowing)) {
      events.push(instant(this.tid(job), kind, to));
      if (kind === 'throttle') throttled.set(job, to);
      else if (kind === 'release') release(job);
    }
    if (isLast) for (const id of throttled.keys()) release(id);
    return events;
  }
}

/** Gives jobs' numbers as counter events. */
class Sampler {
  private readonly columns: Column<Entity>[];
  /** The values that were last given. */
  private readonly given = new Map<Entity, Value[]>();
  private runnable: readonly Entity[] = [];
  private turn = 0;

  constructor(private readonly run: Simulation) {
    const owed = { title: 'owed', value: (job: Entity): number => run.accounting.owed(job, run.now) };
    const left = (job: Entity): Value => (isGroup(job) && hasLimit(job) ? job.quota.left(run.now) : undefined);
    this.columns = [owed, ...exportedColumns(run), { title: 'quota', value: left }];
  }

  /** All the numbers of these jobs, and of the jobs that wait, those that have changed. */
  sample(members: readonly Entity[]): object[] {
    const { changes } = this.run;
    if (changes.length > 0) this.runnable = jobsAndGroups(this.run).filter(isRunnable);
    const { runnable } = this;
    const chosen = new Set(members.filter(({ state }) => state !== 'pending'));
    const count = Math.min(SAMPLED_JOBS, runnable.length);
    const waiting = Array.from({ length: count }, () => runnable[this.turn++ % runnable.length]);
    return [...new Set([...chosen, ...waiting])].flatMap((job) => this.eventsOf(job, chosen.has(job)));
  }

  private eventsOf(job: Entity, isWhole: boolean): object[] {
    const { run, columns, given } = this;
    const before = given.get(job) ?? [];
    const values = columns.map(({ value }) => value(job));
    given.set(job, values);
    return values.flatMap((value, index) =>
      Number.isFinite(value) && (isWhole || value !== before[index])
        ? { ph: 'C', name: job.name, ts: run.now * US_PER_MS, args: { [columns[index].title]: tidy(Number(value)) } }
        : [],
    );
  }
}
