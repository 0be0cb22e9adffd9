import { hasExited, type Job } from '../../engine/job.ts';
import { shareOf } from '../../engine/measures.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { jobsIn } from '../../run/outline.ts';
import { fixed, percent, share, signed } from '../../text/numbers.ts';

/** A number that any job has under any policy. For several jobs it is their sum, or the worst of them. */
export interface Measure {
  readonly unit?: string;
  /** What it is, where its name alone would not do. */
  readonly meaning?: string;
  /** The columns kept for it, so that the table holds still as it grows. */
  readonly width?: number;
  of(jobs: readonly Job[], run: Simulation): string;
}

const sum = (jobs: readonly Job[], value: (job: Job) => number): number =>
  jobs.reduce((total, job) => total + value(job), 0);
const most = (jobs: readonly Job[], value: (job: Job) => number): number =>
  jobs.reduce((top, job) => Math.max(top, value(job)), 0);

/** A measure that only jobs have. A group's is that of the jobs below it. */
const ofJobs =
  (of: Measure['of']): Measure['of'] =>
  (members, run) =>
    of(run.groups.length > 0 ? members.flatMap((member) => jobsIn(run, member)) : members, run);

export const MEASURES = {
  share: {
    of(jobs, run) {
      const part = Number(sum(jobs, (job) => shareOf(run, job)).toPrecision(12));
      return part > 0 ? share(part, 1) : '';
    },
  },
  cpu: { unit: 'ms', of: (jobs) => String(sum(jobs, (job) => job.cpu)) },
  // Against the whole run, a latecomer that had taken far too much would seem to have had just its share.
  got: {
    unit: 'so far',
    meaning: 'part of the CPU since it arrived',
    of(jobs, { now }) {
      const start = jobs.reduce((first, { arrive }) => (arrive < 0 ? first : Math.min(first, arrive)), now);
      return percent(
        sum(jobs, (job) => job.cpu),
        most(jobs, (job) => (hasExited(job) ? job.leftAt : now)) - start,
      );
    },
  },
  fair: { unit: 'ms', width: 5, of: (jobs, { ledger, now }) => fixed(sum(jobs, (job) => ledger.fair(job, now))) },
  owed: { unit: 'ms', width: 5, of: (jobs, { ledger, now }) => signed(sum(jobs, (job) => ledger.owed(job, now))) },
  'max run': { unit: 'ms', meaning: 'longest run', of: ofJobs((jobs) => String(most(jobs, (job) => job.longestRun))) },
  'max wait': {
    unit: 'ms',
    meaning: 'longest wait',
    of: ofJobs((jobs, { ledger, now }) => String(most(jobs, (job) => ledger.longestWait(job, now)))),
  },
  response: {
    unit: 'ms',
    meaning: 'wait for the first turn',
    of: ofJobs((jobs) =>
      jobs.some((job) => job.firstRun < 0) ? '-' : String(most(jobs, (job) => job.firstRun - job.arrive)),
    ),
  },
  wait: { unit: 'ms', of: ofJobs((jobs, { ledger, now }) => String(most(jobs, (job) => ledger.wait(job, now)))) },
  throttled: {
    unit: 'ms',
    meaning: 'wait that a quota caused',
    of: ofJobs((jobs, { ledger, now }) => String(most(jobs, (job) => ledger.throttled(job, now)))),
  },
  turnaround: {
    unit: 'ms',
    of: ofJobs((jobs) => (jobs.every(hasExited) ? String(most(jobs, (job) => job.leftAt - job.arrive)) : '-')),
  },
} satisfies Record<string, Measure>;

export type MeasureName = keyof typeof MEASURES;

export const MEASURE_NAMES = Object.keys(MEASURES) as MeasureName[];
