import { type Entity, isGroup, isRunnable } from '../engine/entity.ts';
import { isWorthShowing } from '../engine/entity-change.ts';
import { enclosingGroups, hasLimit, pathOf } from '../engine/groups/hierarchy.ts';
import { asJobId, type EntityId, groupIndex, isGroupId } from '../engine/ids.ts';
import type { Simulation } from '../engine/simulation.ts';
import type { Chunks } from '../headless/play.ts';
import { playTrack } from '../headless/play-track.ts';
import { type RunConfig, withProgressPart } from '../headless/run-config.ts';
import type { PolicyTitle } from '../policies/policy.ts';
import { exportedColumns } from '../policies/policy-columns.ts';
import type { CellValue, Column } from '../text/column.ts';
import { dropFloatNoise, US_PER_MS } from '../text/numbers.ts';
import { groupLabel, jobsAndGroups } from '../timeline/outline.ts';
import type { Track } from '../timeline/track.ts';
import { separator } from './json-format.ts';

/**
 * At most this many waiting jobs are sampled at a decision, in rotation. Otherwise the file would grow as jobs ×
 * decisions.
 */
const SAMPLED_JOBS = 16;

/** Chrome's trace format, which Perfetto opens. A policy is a process, and a job or a group is one of its threads. */
export function* perfettoReport(config: RunConfig): Chunks {
  const { policies, workload } = config;
  const comma = separator();
  yield '{"traceEvents":[';
  for (const [index, policy] of policies.entries()) {
    const write = (events: readonly object[]): string =>
      events.map((fields) => `${comma()}\n${JSON.stringify({ pid: index + 1, ...fields })}`).join('');
    // Thread ids must differ from process ids, and between processes.
    const firstTid = 100 + index * (workload.jobs.length + workload.groups.length);
    const threads = new Threads((id) => firstTid + (isGroupId(id) ? workload.jobs.length + groupIndex(id) : id));
    yield write(processNames(policy));

    let sampler: CounterSampler | undefined;
    const onPart = (track: Track, run: Simulation, isLast: boolean): string => {
      const names = sampler ? [] : threads.names(run);
      sampler ??= new CounterSampler(run);
      const changes = track.changes.filter(({ at }) => at === track.to);
      const ids = [...track.segments.map(({ job }) => job), ...changes.map(({ id }) => id)];
      const involved = ids.map((id) => run.entity(id)).concat(run.cpu.running ?? []);
      return write([
        ...names,
        ...threads.events({ ...track, changes }, run, isLast),
        ...sampler.sample(isLast ? jobsAndGroups(run) : involved.flatMap((entity) => pathOf(entity))),
      ]);
    };
    yield* playTrack(withProgressPart(config, index, policies.length), policy, { onPart, atEveryDecision: true });
  }
  yield '\n]}\n';
}

/**
 * The same format for a measurement's tracks, which are whole, and have neither groups nor counters. The time that
 * our jobs lost is shown as one more thread.
 */
export function perfettoOf(tracks: readonly Track[]): string {
  const events = tracks.flatMap((track, index) => {
    const { jobs, segments, stolen = [], changes } = track;
    const names = [...jobs.map(({ name }) => name), 'others'];
    const tid = (id: number): number => 100 + index * names.length + id;
    const all = [...segments, ...stolen.map((segment) => ({ ...segment, job: jobs.length }))];
    return [
      ...processNames(track),
      ...names.slice(0, stolen.length > 0 ? undefined : -1).map((name, id) => threadName(tid(id), name)),
      ...all.map(({ start, end, job }) => span(tid(job), names[job], start, end)),
      ...changes.map(({ at, id, kind }) => instant(tid(asJobId(id)), kind, at)),
    ].map((fields) => JSON.stringify({ pid: index + 1, ...fields }));
  });
  return `{"traceEvents":[\n${events.join(',\n')}\n]}\n`;
}

// The format gives each event a phase, `ph`: M for metadata, X for a span of time, i for an instant, and C for a
// counter.

/** Perfetto shows a process's labels beside its name. */
function processNames({ label, kernel }: PolicyTitle): object[] {
  const name = { ph: 'M', name: 'process_name', args: { name: label } };
  return kernel ? [name, { ph: 'M', name: 'process_labels', args: { labels: `Linux ${kernel}` } }] : [name];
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

/** Turns what each job and group did into the events of its thread. */
class Threads {
  /** For each group that is throttled now, the time at which that began. */
  private readonly throttled = new Map<EntityId, number>();

  constructor(private readonly tid: (id: EntityId) => number) {}

  /** A thread is named by the whole path of its entity, as in web/api/A. */
  names(run: Simulation): object[] {
    return jobsAndGroups(run).map((entity) => {
      const name = pathOf(entity)
        .map((each) => (isGroup(each) ? groupLabel(each.name) : each.name))
        .join('');
      return threadName(this.tid(entity.id), name);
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
    for (const { kind, id } of changes.filter(isWorthShowing)) {
      events.push(instant(this.tid(id), kind, to));
      if (kind === 'throttle') throttled.set(id, to);
      else if (kind === 'release') release(id);
    }
    if (isLast) for (const id of throttled.keys()) release(id);
    return events;
  }
}

/** Turns the numbers of jobs and groups, such as their pass and the CPU time owed, into counter events. */
class CounterSampler {
  private readonly columns: Column<Entity>[];
  private readonly lastWritten = new Map<Entity, CellValue[]>();
  private runnable: readonly Entity[] = [];
  /** Where the rotation through `runnable` has got to. */
  private nextRunnable = 0;

  constructor(private readonly run: Simulation) {
    const quotaLeft = (entity: Entity): CellValue =>
      isGroup(entity) && hasLimit(entity) ? entity.quota.left(run.now) : undefined;
    this.columns = [
      { title: 'owed', value: (entity) => run.accounting.owed(entity, run.now) },
      // A user's column may have the title of one of ours, and the two must not share a counter.
      ...exportedColumns(run).map((column) =>
        ['owed', 'quota'].includes(column.title) ? { ...column, title: `show.${column.title}` } : column,
      ),
      { title: 'quota', value: quotaLeft },
    ];
  }

  /**
   * Gives every number of the entities that have just run or changed. Of some others, it gives the numbers that differ.
   */
  sample(involved: readonly Entity[]): object[] {
    if (this.run.changes.length > 0) this.runnable = jobsAndGroups(this.run).filter(isRunnable);
    const { runnable } = this;
    const arrived = new Set(involved.filter(({ state }) => state !== 'pending'));
    const count = Math.min(SAMPLED_JOBS, runnable.length);
    const others = Array.from({ length: count }, () => runnable[this.nextRunnable++ % runnable.length]);
    return [...new Set([...arrived, ...others])].flatMap((entity) => this.eventsOf(entity, arrived.has(entity)));
  }

  private eventsOf(entity: Entity, includesUnchanged: boolean): object[] {
    const before = this.lastWritten.get(entity) ?? [];
    const values = this.columns.map(({ value }) => value(entity));
    this.lastWritten.set(entity, values);
    const events: object[] = [];
    for (const [index, value] of values.entries()) {
      if (!Number.isFinite(value) || (!includesUnchanged && value === before[index])) continue;
      const args = { [this.columns[index].title]: dropFloatNoise(Number(value)) };
      events.push({ ph: 'C', name: entity.name, ts: this.run.now * US_PER_MS, args });
    }
    return events;
  }
}
