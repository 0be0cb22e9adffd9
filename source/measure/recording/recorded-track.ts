// Turns a recording into a Track, with the same metrics that the engine keeps for a simulated run. The code that draws
// and reports can then treat the two alike. The recording cannot be run through the engine instead, because a real job
// may be running at a time when the engine would have it asleep.

import { hasExited, isRunnable, Job } from '../../engine/entity.ts';
import type { EntityChange } from '../../engine/entity-change.ts';
import { FairClock } from '../../engine/metrics/fair-clock.ts';
import { meansAt } from '../../engine/metrics/metrics.ts';
import type { JobMetrics } from '../../engine/metrics/results.ts';
import { toWorkload } from '../../scenario/to-workload.ts';
import { roundToMicros } from '../../text/numbers.ts';
import { type Interval, totalLength } from '../../timeline/segment.ts';
import { RESOLUTION, type Track } from '../../timeline/track.ts';
import { splitByJob, turnsOf } from '../compared-metrics.ts';
import { REAL_RUN_LABEL, type RecordedChange, type Recording, TRANSITIONS } from './recording.ts';

/** An idle CPU, above all a virtual one, may take this many ms to wake. No other process has it meanwhile. */
const IDLE_EXIT_MS = 1;

export function recordedTrack(recording: Recording): Track {
  const { timeline: segments, duration } = recording;
  const { jobs, changes, gaps, idleExits, totalCpuTime, worstUnfairness } = new RecordingAccounts(recording);
  const stolen = gaps.filter(({ start, end }) => {
    const overhead = idleExits.has(start) ? IDLE_EXIT_MS : RESOLUTION;
    return roundToMicros(end - start) > overhead;
  });
  const turns = turnsOf(segments, splitByJob({ jobs, segments, changes }));
  for (const { job, cpuTime } of turns) jobs[job].stats.longestRun = Math.max(jobs[job].stats.longestRun, cpuTime);
  const metrics = jobs.map(metricsOf);
  const totals = {
    duration,
    switches: Math.max(0, turns.length - 1),
    idle: Math.max(0, roundToMicros(duration - totalCpuTime - totalLength(stolen))),
    worstUnfairness: roundToMicros(worstUnfairness),
    ...meansAt(duration, metrics),
  };
  return {
    label: REAL_RUN_LABEL,
    kernel: recording.kernel,
    from: 0,
    to: duration,
    jobs,
    groups: [],
    cpus: 1,
    groupsOn: () => [],
    segments,
    stolen,
    changes,
    jobMetrics: (id) => metrics[id],
    groupMetrics() {
      throw new Error('a recording has no groups');
    },
    totals: () => totals,
  };
}

/** Goes through a whole recording in order of time, as it is constructed, and keeps each job's stats on the way. */
class RecordingAccounts {
  readonly jobs: Job[];
  readonly changes: EntityChange[] = [];
  /** The intervals in which one of our jobs was runnable, and none ran. */
  readonly gaps: Interval[] = [];
  /** The times at which an idle CPU may have been given work: those of the changes that found no job runnable. */
  readonly idleExits = new Set<number>();
  /** The total weight of the runnable jobs. */
  load = 0;
  /** The ms that all our jobs have run. The fair clock runs on this and not on `now`, so no job is due stolen time. */
  totalCpuTime = 0;
  /** The furthest that any job has been from the CPU time that it was due, in ms. */
  worstUnfairness = 0;
  private now = 0;
  private readonly fairClock = new FairClock();
  /** The first segment of the timeline that has not ended by `now`. */
  private segmentIndex = 0;

  constructor(private readonly recording: Recording) {
    this.jobs = toWorkload(recording.scenario).jobs.map((plan, id) => new Job(id, plan, undefined));
    for (const change of recording.changes) {
      this.advanceTo(change.at);
      this.applyChange(change);
    }
    this.advanceTo(recording.duration);
    for (const job of this.jobs) this.updateStats(job, this.load);
  }

  private advanceTo(time: number): void {
    while (this.now < time) {
      const segment = this.recording.timeline.at(this.segmentIndex);
      if (segment && segment.start <= this.now) {
        this.runUntil(this.jobs[segment.job], Math.min(time, segment.end));
        if (this.now === segment.end) this.segmentIndex++;
      } else {
        this.skipUntil(Math.min(time, segment?.start ?? time));
      }
    }
  }

  private runUntil(job: Job, time: number): void {
    const { stats } = job;
    // A job is furthest behind just before it runs, and furthest ahead just after.
    this.noteUnfairness(job);
    if (stats.firstRun < 0) stats.firstRun = this.now;
    stats.longestWait = Math.max(stats.longestWait, this.now - stats.waitingSince);
    stats.waitingSince = time;
    job.cpuTime += time - this.now;
    this.totalCpuTime += time - this.now;
    this.noteUnfairness(job);
    this.now = time;
  }

  /** Passes time in which none of our jobs ran. If one was runnable, that begins a gap or lengthens the last. */
  private skipUntil(time: number): void {
    if (this.load > 0) {
      const last = this.gaps.at(-1);
      if (last?.end === this.now) this.gaps[this.gaps.length - 1] = { start: last.start, end: time };
      else this.gaps.push({ start: this.now, end: time });
    }
    this.now = time;
  }

  private applyChange({ at, job: id, kind, weight = this.jobs[id].weight }: RecordedChange): void {
    const job = this.jobs[id];
    const state = TRANSITIONS[kind].to ?? job.state;
    const newLoad = this.load - (isRunnable(job) ? job.weight : 0) + (state === 'runnable' ? weight : 0);
    this.changes.push({ at, id, kind, cpu: 0, oldState: job.state, oldWeight: job.weight, weight });
    if (this.load === 0) this.idleExits.add(at);
    this.updateStats(job, newLoad);
    this.load = newLoad;
    if (!isRunnable(job)) job.stats.waitingSince = at;
    if (kind === 'arrive') job.arrive = at;
    job.state = state;
    job.weight = weight;
    // Any change can set both, as `joinedAt` is read only while the job is runnable, and `leftAt` only once it exits.
    job.joinedAt = at;
    job.leftAt = at;
  }

  /** Brings a job's stats up to now. It must be called before each change to the job, with the load after it. */
  private updateStats(job: Job, newLoad: number): void {
    this.noteUnfairness(job);
    this.fairClock.beforeChange(job, this.totalCpuTime);
    this.fairClock.load = newLoad;
    if (!isRunnable(job)) return;
    job.stats.runnableMs += this.now - job.joinedAt;
    job.stats.longestWait = Math.max(job.stats.longestWait, this.now - job.stats.waitingSince);
  }

  private noteUnfairness(job: Job): void {
    const owed = this.fairClock.due(job, this.totalCpuTime) - job.cpuTime;
    this.worstUnfairness = Math.max(this.worstUnfairness, Math.abs(owed));
  }
}

function metricsOf(job: Job): JobMetrics {
  const { name, weight, arrive, leftAt, stats } = job;
  return {
    name,
    weight,
    arrive,
    finish: hasExited(job) ? leftAt : null,
    cpu: roundToMicros(job.cpuTime),
    fair: roundToMicros(stats.fair),
    response: stats.firstRun < 0 ? null : roundToMicros(stats.firstRun - arrive),
    turnaround: hasExited(job) ? roundToMicros(leftAt - arrive) : null,
    wait: roundToMicros(stats.runnableMs - job.cpuTime),
    longestRun: roundToMicros(stats.longestRun),
    longestWait: roundToMicros(stats.longestWait),
    killed: job.state === 'killed',
    group: null,
    migrations: 0,
    latency: null,
  };
}
