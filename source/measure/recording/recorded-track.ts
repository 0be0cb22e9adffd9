import { hasExited, isRunnable, Job } from '../../engine/entity.ts';
import type { EntityChange } from '../../engine/entity-change.ts';
import { FairClock } from '../../engine/metrics/fair-clock.ts';
import { meansAt } from '../../engine/metrics/metrics.ts';
import type { JobMetrics } from '../../engine/metrics/results.ts';
import { toWorkload } from '../../scenario/to-workload.ts';
import { toMicros } from '../../text/numbers.ts';
import { type Interval, timeIn } from '../../timeline/segment.ts';
import { RESOLUTION, type Track } from '../../timeline/track.ts';
import { livesOf, turnsOf } from '../figures.ts';
import { TRANSITIONS } from './check-recording.ts';
import { MEASURED } from './read-recording.ts';
import type { RecordedChange, Recording } from './recording.ts';

/** A CPU may take this many ms to wake from idle, above all a virtual one. Nobody else has it meanwhile. */
const IDLE_EXIT = 1;

/** Goes through a recording and keeps the engine's measures. A job is due its share of the time that our jobs got. */
class Playback {
  readonly jobs: Job[];
  readonly marks: EntityChange[] = [];
  /** The stretches in which one of our jobs was runnable, and none ran. */
  readonly gaps: Interval[] = [];
  /** The times at which an idle CPU was given work. */
  readonly rousings = new Set<number>();
  now = 0;
  load = 0;
  got = 0;
  worstOwed = 0;
  private readonly clock = new FairClock();
  private next = 0;

  constructor(private readonly recording: Recording) {
    this.jobs = toWorkload(recording.scenario).jobs.map((plan, id) => new Job(id, plan, undefined));
    for (const change of recording.changes) this.apply(change);
    this.advance(recording.duration);
    for (const job of this.jobs) this.settle(job, this.load);
  }

  private apply({ at, job: id, kind, weight = this.jobs[id].weight }: RecordedChange): void {
    this.advance(at);
    const job = this.jobs[id];
    const { to: state = job.state } = TRANSITIONS[kind];
    const load = this.load - (isRunnable(job) ? job.weight : 0) + (state === 'runnable' ? weight : 0);
    this.marks.push({ at, id, kind, oldState: job.state, oldWeight: job.weight, weight, oldLoad: this.load });
    if (this.load === 0) this.rousings.add(at);
    this.settle(job, load);
    if (!isRunnable(job)) job.stats.waitingSince = at;
    if (kind === 'arrive') job.arrive = at;
    Object.assign(job, { state, weight, joinedAt: at, leftAt: at });
  }

  /** Brings a job's measures up to now, before a change that leaves a total weight of `load`. */
  private settle(job: Job, load: number): void {
    this.noteOwed(job);
    this.clock.beforeChange(job, this.got, load);
    this.load = load;
    if (!isRunnable(job)) return;
    job.stats.runnableMs += this.now - job.joinedAt;
    job.stats.longestWait = Math.max(job.stats.longestWait, this.now - job.stats.waitingSince);
  }

  private advance(to: number): void {
    while (this.now < to) {
      const segment = this.recording.timeline.at(this.next);
      const { start, end } = segment ?? { start: to, end: to };
      const until = Math.min(to, start <= this.now ? end : start);
      if (segment && start <= this.now) this.run(this.jobs[segment.job], until);
      else if (this.load > 0) this.miss(until);
      this.now = until;
      if (until === end) this.next++;
    }
  }

  private run(job: Job, until: number): void {
    this.noteOwed(job);
    if (job.stats.firstRun < 0) job.stats.firstRun = this.now;
    job.stats.longestWait = Math.max(job.stats.longestWait, this.now - job.stats.waitingSince);
    job.stats.waitingSince = until;
    job.cpuTime += until - this.now;
    this.got += until - this.now;
    this.noteOwed(job);
  }

  private miss(until: number): void {
    const start = this.gaps.at(-1)?.end === this.now ? this.gaps.pop()?.start : undefined;
    this.gaps.push({ start: start ?? this.now, end: until });
  }

  private noteOwed(job: Job): void {
    this.worstOwed = Math.max(this.worstOwed, Math.abs(this.clock.due(job, this.got) - job.cpuTime));
  }
}

export function recordedTrack(recording: Recording): Track {
  const { timeline: segments, duration } = recording;
  const { jobs, marks, gaps, rousings, got, load, worstOwed } = new Playback(recording);
  const stolen = gaps.filter(
    ({ start, end }) => toMicros(end - start) > (rousings.has(start) ? IDLE_EXIT : RESOLUTION),
  );
  const turns = turnsOf(segments, livesOf({ jobs, segments, changes: marks }));
  for (const { job, cpu } of turns) jobs[job].stats.longestRun = Math.max(jobs[job].stats.longestRun, cpu);
  const measures = jobs.map(measuresOf);
  const totals = {
    duration,
    switches: Math.max(0, turns.length - 1),
    idle: Math.max(0, toMicros(duration - got - timeIn(stolen))),
    worstUnfairness: toMicros(worstOwed),
    ...meansAt(duration, measures),
  };
  return {
    label: MEASURED,
    from: 0,
    to: duration,
    jobs,
    groups: [],
    loadIn: () => load,
    segments,
    stolen,
    changes: marks,
    jobMetrics: (job) => measures[job],
    groupMetrics() {
      throw new Error('a recording has no groups');
    },
    totals: () => totals,
  };
}

function measuresOf(job: Job): JobMetrics {
  const { name, weight, arrive, leftAt } = job;
  const { firstRun } = job.stats;
  return {
    name,
    weight,
    arrive,
    finish: hasExited(job) ? leftAt : null,
    cpu: toMicros(job.cpuTime),
    fair: toMicros(job.stats.fair),
    response: firstRun < 0 ? null : toMicros(firstRun - arrive),
    turnaround: hasExited(job) ? toMicros(leftAt - arrive) : null,
    wait: toMicros(job.stats.runnableMs - job.cpuTime),
    longestRun: toMicros(job.stats.longestRun),
    longestWait: toMicros(job.stats.longestWait),
    killed: job.state === 'killed',
    group: null,
  };
}
