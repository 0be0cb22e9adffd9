import { type Entity, hasExited, type Job } from '../../engine/entity.ts';
import { shareOf } from '../../engine/metrics/metrics.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { finePercent, fixedPoint, percent, withSign } from '../../text/numbers.ts';
import { jobsIn } from '../../timeline/outline.ts';

/** A number that any job has under any policy. For several jobs it is their sum, or the worst of them. */
export interface Measure {
  readonly unit?: string;
  /** What it is, where its name alone would not do. */
  readonly meaning?: string;
  /** The columns kept for it, so that the table holds still as it grows. */
  readonly width?: number;
  of(jobs: readonly Entity[], run: Simulation): string;
}

const sum = (jobs: readonly Entity[], value: (job: Entity) => number): number =>
  jobs.reduce((total, job) => total + value(job), 0);
const most = <Row>(jobs: readonly Row[], value: (job: Row) => number): number =>
  jobs.reduce((top, job) => Math.max(top, value(job)), 0);

/** A measure that only jobs have. A group's is that of the jobs below it. */
const ofJobs =
  (of: (jobs: readonly Job[], run: Simulation) => string): Measure['of'] =>
  (members, run) =>
    of(members.flatMap(jobsIn), run);

export const MEASURES = {
  share: {
    of(jobs, run) {
      const part = Number(sum(jobs, (job) => shareOf(run, job)).toPrecision(12));
      return part > 0 ? finePercent(part, 1) : '';
    },
  },
  cpu: { unit: 'ms', of: (jobs) => String(sum(jobs, (job) => job.cpuTime)) },
  // Against the whole run, a latecomer that had taken far too much would seem to have had just its share.
  got: {
    unit: 'so far',
    meaning: 'part of the CPU since it arrived',
    of(jobs, { now }) {
      const start = jobs.reduce((first, { arrive }) => (arrive < 0 ? first : Math.min(first, arrive)), now);
      return percent(
        sum(jobs, (job) => job.cpuTime),
        most(jobs, (job) => (hasExited(job) ? job.leftAt : now)) - start,
      );
    },
  },
  fair: {
    unit: 'ms',
    width: 5,
    of: (jobs, { accounting, now }) => fixedPoint(sum(jobs, (job) => accounting.fair(job, now))),
  },
  owed: {
    unit: 'ms',
    width: 5,
    of: (jobs, { accounting, now }) => withSign(sum(jobs, (job) => accounting.owed(job, now))),
  },
  'max run': {
    unit: 'ms',
    meaning: 'longest run',
    of: ofJobs((jobs) => String(most(jobs, (job) => job.stats.longestRun))),
  },
  'max wait': {
    unit: 'ms',
    meaning: 'longest wait',
    of: ofJobs((jobs, { accounting, now }) => String(most(jobs, (job) => accounting.longestWait(job, now)))),
  },
  response: {
    unit: 'ms',
    meaning: 'wait for the first turn',
    of: ofJobs((jobs) =>
      jobs.some((job) => job.stats.firstRun < 0) ? '-' : String(most(jobs, (job) => job.stats.firstRun - job.arrive)),
    ),
  },
  wait: {
    unit: 'ms',
    of: ofJobs((jobs, { accounting, now }) => String(most(jobs, (job) => accounting.wait(job, now)))),
  },
  throttled: {
    unit: 'ms',
    meaning: 'wait that a quota caused',
    of: ofJobs((jobs, { accounting, now }) => String(most(jobs, (job) => accounting.throttled(job, now)))),
  },
  turnaround: {
    unit: 'ms',
    of: ofJobs((jobs) => (jobs.every(hasExited) ? String(most(jobs, (job) => job.leftAt - job.arrive)) : '-')),
  },
} satisfies Record<string, Measure>;

export type MeasureName = keyof typeof MEASURES;

export const MEASURE_NAMES = Object.keys(MEASURES) as MeasureName[];
