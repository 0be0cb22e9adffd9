import { FairClock } from '../../engine/fair-clock.ts';
import { createJob, hasExited, isRunnable, type Job } from '../../engine/job.ts';
import type { Mark } from '../../engine/mark.ts';
import { meansAt } from '../../engine/measures.ts';
import type { JobMeasures } from '../../engine/results.ts';
import { type Segment, timeIn } from '../../engine/segment.ts';
import { TRANSITIONS } from '../../scenario/recording/check.ts';
import { MEASURED } from '../../scenario/recording/read.ts';
import type { Change, Recording } from '../../scenario/types.ts';
import { toWorkload } from '../../scenario/workload.ts';
import { toMicros } from '../../text/numbers.ts';
import { OTHERS } from '../../text/palette.ts';
import { RESOLUTION, type Track } from '../track.ts';
import { livesOf, turnsOf } from './figures.ts';

/** A CPU may take this many ms to wake from idle, above all a virtual one. Nobody else has it meanwhile. */
const IDLE_EXIT = 1;

/** Goes through a recording and keeps the engine's measures. A job is due its share of the time that our jobs got. */
class Playback {
  readonly jobs: Job[];
  readonly marks: Mark[] = [];
  /** The stretches in which one of our jobs was runnable, and none ran. */
  readonly gaps: Segment[] = [];
  /** The times at which an idle CPU was given work. */
  readonly rousings = new Set<number>();
  now = 0;
  load = 0;
  got = 0;
  worstOwed = 0;
  private readonly clock = new FairClock();
  private next = 0;

  constructor(private readonly recording: Recording) {
    this.jobs = toWorkload(recording.scenario).jobs.map((plan, id) => createJob(plan, id, undefined));
    for (const change of recording.changes) this.apply(change);
    this.advance(recording.duration);
    for (const job of this.jobs) this.settle(job, this.load);
  }

  private apply({ at, job: id, kind, weight = this.jobs[id].weight }: Change): void {
    this.advance(at);
    const job = this.jobs[id];
    const { to: state = job.state } = TRANSITIONS[kind];
    const load = this.load - (isRunnable(job) ? job.weight : 0) + (state === 'runnable' ? weight : 0);
    this.marks.push({ at, job: id, kind, oldState: job.state, oldWeight: job.weight, weight, oldLoad: this.load });
    if (this.load === 0) this.rousings.add(at);
    this.settle(job, load);
    if (!isRunnable(job)) job.waitingSince = at;
    if (kind === 'arrive') job.arrive = at;
    Object.assign(job, { state, weight, joinedAt: at, leftAt: at });
  }

  /** Brings a job's measures up to now, before a change that leaves a total weight of `load`. */
  private settle(job: Job, load: number): void {
    this.noteOwed(job);
    this.clock.settle(job, this.got, load);
    this.load = load;
    if (!isRunnable(job)) return;
    job.runnableFor += this.now - job.joinedAt;
    job.longestWait = Math.max(job.longestWait, this.now - job.waitingSince);
  }

  private advance(to: number): void {
    while (this.now < to) {
      const { start, end, job } = this.recording.timeline.at(this.next) ?? { start: to, end: to, job: OTHERS };
      const until = Math.min(to, start <= this.now ? end : start);
      if (start <= this.now) this.run(this.jobs[job], until);
      else if (this.load > 0) this.miss(until);
      this.now = until;
      if (until === end) this.next++;
    }
  }

  private run(job: Job, until: number): void {
    this.noteOwed(job);
    if (job.firstRun < 0) job.firstRun = this.now;
    job.longestWait = Math.max(job.longestWait, this.now - job.waitingSince);
    job.waitingSince = until;
    job.cpu += until - this.now;
    this.got += until - this.now;
    this.noteOwed(job);
  }

  private miss(until: number): void {
    const start = this.gaps.at(-1)?.end === this.now ? this.gaps.pop()?.start : undefined;
    this.gaps.push({ start: start ?? this.now, end: until, job: OTHERS });
  }

  private noteOwed(job: Job): void {
    this.worstOwed = Math.max(this.worstOwed, Math.abs(this.clock.due(job, this.got) - job.cpu));
  }
}

export function recordedTrack(recording: Recording): Track {
  const { timeline: segments, duration } = recording;
  const { jobs, marks, gaps, rousings, got, load, worstOwed } = new Playback(recording);
  const stolen = gaps.filter(
    ({ start, end }) => toMicros(end - start) > (rousings.has(start) ? IDLE_EXIT : RESOLUTION),
  );
  const turns = turnsOf(segments, livesOf({ jobs, segments, marks }));
  for (const { job, cpu } of turns) jobs[job].longestRun = Math.max(jobs[job].longestRun, cpu);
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
    marks,
    measure: (job) => measures[job],
    measureGroup() {
      throw new Error('a recording has no groups');
    },
    totals: () => totals,
  };
}

function measuresOf(job: Job): JobMeasures {
  const { name, weight, arrive, firstRun, leftAt } = job;
  return {
    name,
    weight,
    arrive,
    finish: hasExited(job) ? leftAt : null,
    cpu: toMicros(job.cpu),
    fair: toMicros(job.fair),
    response: firstRun < 0 ? null : toMicros(firstRun - arrive),
    turnaround: hasExited(job) ? toMicros(leftAt - arrive) : null,
    wait: toMicros(job.runnableFor - job.cpu),
    longestRun: toMicros(job.longestRun),
    longestWait: toMicros(job.longestWait),
    killed: job.state === 'killed',
    group: null,
  };
}
