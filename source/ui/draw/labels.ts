import { basename } from 'node:path';
import { hasExited, type Job, type JobState } from '../../engine/job.ts';
import type { Catalog } from '../../policies/catalog.ts';
import type { PolicySpec } from '../../policies/policy.ts';
import type { TrackJob } from '../../run/track.ts';
import { cut } from '../../text/width.ts';
import type { Session } from '../session.ts';
import { bold, ink, muted } from '../theme.ts';

export const STATE_SYMBOLS: Record<JobState, string> = {
  runnable: ' ',
  pending: ' ',
  asleep: 'z',
  finished: '●',
  killed: '×',
};

/** The most columns that a job's name gets. */
export function nameRoom(width: number): number {
  return Math.max(8, Math.floor(width / 9));
}

export function jobName(job: TrackJob, room: number): string {
  const name = cut(job.name, room);
  return hasExited(job) ? muted(name) : bold(ink(job.id)(name));
}

/** A job's name in a table, with a mark if the keys would act on it. */
export function selectableName(session: Session, job: Job, room: number): string {
  return job.id === session.job.id ? `${muted('[')}${jobName(job, room)}${muted(']')}` : ` ${jobName(job, room)} `;
}

/** A file goes by its own name, unless another has the same. */
export function shortName(catalog: Catalog, { name }: { readonly name: string }): string {
  const namesakes = catalog.files.filter((file) => basename(file.name) === basename(name));
  return namesakes.length === 1 ? basename(name) : name;
}

/** A policy in a few columns: "stride min", "cfs latency=12". */
export function policyLabel({ catalog }: Session, spec: PolicySpec): string {
  const { newcomers } = catalog.policyOf(spec);
  const isRule = (name: string): boolean => 'option' in newcomers && newcomers.option === name;
  return [
    shortName(catalog, spec),
    ...Object.entries(spec.options).map(([name, value]) => (isRule(name) ? value : `${name}=${value}`)),
  ].join(' ');
}
