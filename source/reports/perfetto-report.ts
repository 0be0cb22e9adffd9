import { type Entity, isGroup, isJob, isRunnable, type Job } from '../engine/entity.ts';
import { isWorthShowing } from '../engine/entity-change.ts';
import { enclosingGroups, hasLimit, pathOf } from '../engine/groups/hierarchy.ts';
import { asJobId, groupIndex } from '../engine/ids.ts';
import { quotaLeft } from '../engine/metrics/metrics.ts';
import { isMove, type Placement } from '../engine/placement.ts';
import type { Simulation } from '../engine/simulation.ts';
import type { Workload } from '../engine/workload.ts';
import { type Chunks, notePileUp } from '../headless/play.ts';
import { playTrack } from '../headless/play-track.ts';
import { type RunConfig, withProgressPart } from '../headless/run-config.ts';
import { whyOnCpu } from '../policies/explain-placement.ts';
import type { PolicyTitle } from '../policies/policy.ts';
import { exportedColumns } from '../policies/policy-columns.ts';
import type { CellValue, Column } from '../text/column.ts';
import { dropFloatNoise, US_PER_MS } from '../text/numbers.ts';
import { groupLabel } from '../timeline/outline.ts';
import type { Track } from '../timeline/track.ts';
import { isIdleForQuota } from './cpu-strips.ts';
import { decidingCpus } from './deciding-cpus.ts';
import { separator } from './json-format.ts';

/**
 * At most this many waiting jobs are sampled at a decision, in rotation. Otherwise the file would grow as jobs ×
 * decisions.
 */
const SAMPLED_JOBS = 16;
/** These counters are the engine's, and are those of a whole group. A policy's are those of its entity on one CPU. */
const OWN_COUNTERS = ['owed', 'quota'];

/**
 * Chrome's trace format, which Perfetto opens. A policy is a process, and a job or a group is one of its threads. With
 * several CPUs, each CPU is a thread too.
 */
export function* perfettoReport(config: RunConfig): Chunks {
  const { policies, workload } = config;
  const comma = separator();
  yield '{"traceEvents":[';
  for (const [index, policy] of policies.entries()) {
    const write = (events: readonly object[]): string =>
      events.map((fields) => `${comma()}\n${JSON.stringify({ pid: index + 1, ...fields })}`).join('');
    const threads = new Threads(workload, index);
    yield write(processNames(policy));

    let sampler: CounterSampler | undefined;
    const onPart = (track: Track, run: Simulation, isLast: boolean): string => {
      const names = sampler ? [] : threads.names(run);
      sampler ??= new CounterSampler(run);
      if (isLast) notePileUp(run, config, policy);
      const changes = track.changes.filter(({ at }) => at === track.to);
      const involved = [
        ...track.segments.map(({ job }) => run.jobs[job]),
        ...changes.map(({ id, cpu }) => run.entity(id, cpu)),
        ...decidingCpus(run).flatMap(({ running }) => running ?? []),
      ];
      return write([
        ...names,
        ...threads.events({ ...track, changes }, run, isLast),
        ...sampler.sample(isLast ? entitiesOnAllCpus(run) : involved.flatMap((entity) => pathOf(entity))),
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

/** Every job, and each group's entity on each CPU. */
function entitiesOnAllCpus({ jobs, cpus }: Simulation): Entity[] {
  return [...jobs, ...cpus.flatMap(({ groupEntities }) => groupEntities)];
}

/** A group's entity on one of several CPUs is named after that CPU too. */
function cpuSuffix(entity: Entity, { cpus }: Simulation): string {
  return isGroup(entity) && cpus.length > 1 ? ` on CPU ${entity.cpuId}` : '';
}

/**
 * Turns what each CPU, job and group did into the events of its thread. The spans of one thread must not overlap, so a
 * group has a thread for each CPU that it uses.
 */
class Threads {
  /** The threads of the CPUs come first, then those of the jobs, and then those of the groups. */
  private readonly firstTid: { readonly cpu: number; readonly job: number; readonly group: number };
  private readonly named = new Set<Entity>();
  /** For each thread that is throttled now, the time at which that began. */
  private readonly throttled = new Map<number, number>();

  /** Thread ids must differ from process ids, and between processes. */
  constructor(
    private readonly workload: Workload,
    processIndex: number,
  ) {
    const { cpus, jobs, groups } = workload;
    const cpuThreads = cpus > 1 ? cpus : 0;
    const cpu = 100 + processIndex * (cpuThreads + jobs.length + groups.length * cpus);
    this.firstTid = { cpu, job: cpu + cpuThreads, group: cpu + cpuThreads + jobs.length };
  }

  /** With several CPUs, a group's threads are named later, as each gets its first event. */
  names(run: Simulation): object[] {
    if (run.cpus.length === 1) return entitiesOnAllCpus(run).flatMap((entity) => this.nameOnce(entity, run));
    return [
      ...run.cpus.map(({ id }) => threadName(this.firstTid.cpu + id, `CPU ${id}`)),
      ...run.jobs.flatMap((job) => this.nameOnce(job, run)),
    ];
  }

  events(track: Track, run: Simulation, isLast: boolean): object[] {
    const { segments, changes, to } = track;
    const events = segments.flatMap(({ start, end, job, cpu }) =>
      [run.jobs[job], ...enclosingGroups(run.jobs[job])].flatMap(({ id }) => {
        const entity = run.entity(id, cpu);
        return [...this.nameOnce(entity, run), span(this.tidOf(entity), entity.name, start, end)];
      }),
    );
    for (const { kind, id, cpu, placement } of changes.filter(isWorthShowing)) {
      const entity = run.entity(id, cpu);
      const tid = this.tidOf(entity);
      events.push(...this.nameOnce(entity, run));
      if (kind !== 'attach') events.push(instant(tid, kind, to));
      if (isJob(entity) && placement && isMove(placement)) events.push(...this.moveEvents(entity, placement));
      if (kind === 'throttle' || kind === 'release') events.push(...this.setThrottled(tid, kind === 'throttle', to));
    }
    if (run.cpus.length > 1) events.push(...this.cpuEvents(track, run));
    if (isLast) for (const tid of this.throttled.keys()) events.push(...this.setThrottled(tid, false, to));
    return events;
  }

  /** A CPU's thread has the jobs that ran on it, and the times when a quota kept it idle. */
  private cpuEvents({ segments, to }: Track, run: Simulation): object[] {
    const first = this.firstTid.cpu;
    return [
      ...segments.map(({ start, end, job, cpu = 0 }) => span(first + cpu, run.jobs[job].name, start, end)),
      ...decidingCpus(run).flatMap((cpu) => this.setThrottled(first + cpu.id, isIdleForQuota(cpu), to)),
    ];
  }

  /** A move is marked on the job's thread, and on that of its new CPU. */
  private moveEvents(job: Job, placement: Placement): object[] {
    const { at, from, to } = placement;
    const args = { job: job.name, from, to, why: whyOnCpu(job, placement) };
    return [this.tidOf(job), this.firstTid.cpu + to].map((tid) => ({ ...instant(tid, 'move', at), args }));
  }

  /** A thread's span of throttled time is written when it ends. */
  private setThrottled(tid: number, isThrottled: boolean, now: number): object[] {
    const since = this.throttled.get(tid);
    if (isThrottled) this.throttled.set(tid, since ?? now);
    else this.throttled.delete(tid);
    return isThrottled || since === undefined ? [] : [span(tid, 'throttled', since, now)];
  }

  /** A thread is named by the whole path of its entity, as in web/api/A. */
  private nameOnce(entity: Entity, run: Simulation): object[] {
    if (this.named.has(entity)) return [];
    this.named.add(entity);
    const path = pathOf(entity).map((each) => (isGroup(each) ? groupLabel(each.name) : each.name));
    return [threadName(this.tidOf(entity), path.join('') + cpuSuffix(entity, run))];
  }

  private tidOf(entity: Entity): number {
    const { job, group } = this.firstTid;
    return isGroup(entity) ? group + groupIndex(entity.id) * this.workload.cpus + entity.cpuId : job + entity.id;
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
    const quota = (entity: Entity): CellValue =>
      isGroup(entity) && hasLimit(entity) ? quotaLeft(run, entity) : undefined;
    this.columns = [
      { title: 'owed', value: (entity) => run.accounting.owed(entity, run.now) },
      // A user's column may have the title of one of ours, and the two must not share a counter.
      ...exportedColumns(run).map((column) =>
        OWN_COUNTERS.includes(column.title) ? { ...column, title: `show.${column.title}` } : column,
      ),
      { title: 'quota', value: quota },
    ];
  }

  /**
   * Gives every number of the entities that have just run or changed. Of some others, it gives the numbers that differ.
   */
  sample(involved: readonly Entity[]): object[] {
    if (this.run.changes.length > 0) this.runnable = entitiesOnAllCpus(this.run).filter(isRunnable);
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
      const { title } = this.columns[index];
      const name = entity.name + (OWN_COUNTERS.includes(title) ? '' : cpuSuffix(entity, this.run));
      events.push({ ph: 'C', name, ts: this.run.now * US_PER_MS, args: { [title]: dropFloatNoise(Number(value)) } });
    }
    return events;
  }
}
