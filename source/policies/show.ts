// What a policy's `show` comes to in the run queue, the trace and the exports.

import type { Job } from '../engine/job.ts';
import type { Column } from '../engine/scheduler.ts';
import type { Simulation } from '../engine/simulation.ts';
import { fixed, short, signed } from '../text/numbers.ts';

export interface NamedColumn extends Column {
  readonly name: string;
}

export function columnsOf({ scheduler }: Simulation): NamedColumn[] {
  return Object.entries(scheduler.show).map(([name, column]) => ({ ...column, name }));
}

export function tracedColumns(run: Simulation): NamedColumn[] {
  return columnsOf(run).filter(({ reach }) => reach !== 'screen');
}

export function exportedColumns(run: Simulation): NamedColumn[] {
  return columnsOf(run).filter(({ reach }) => reach === undefined);
}

/** The column that has the bars. */
export function gaugeOf(run: Simulation): NamedColumn & Required<Pick<Column, 'bars'>> {
  const { show } = run.scheduler;
  for (const name in show) {
    const { bars } = show[name];
    if (bars) return { ...show[name], name, bars };
  }
  throw new Error('a policy has no bars');
}

/** Whether its bars are of a number that can be plotted. A lottery's are not. */
export function hasCounter(run: Simulation): boolean {
  return gaugeOf(run).bars.kind === 'counter';
}

/** Whether a number is small enough for a scale to be worked out around it. */
export function isDrawable(value: number): boolean {
  return Math.abs(value) < 1e300;
}

/** Why the running job has the CPU. A yield is the engine's doing, so no policy's sentence has it. */
export function whyRunning(job: Job, run: Simulation): string {
  const yielded = run.marks.find(({ kind }) => kind === 'yield');
  return `${yielded ? `${run.jobs[yielded.job].name} yielded. ` : ''}${run.scheduler.why(job, run)}`;
}

export function placesOf(run: Simulation, { places }: Column): number | undefined {
  return typeof places === 'function' ? places(run) : places;
}

/** Writes a column's cells as the run queue has them. */
export function cellWriter(run: Simulation, column: Column): (job: Job) => string {
  const { value, isSigned } = column;
  const decimals = placesOf(run, column);
  const write = decimals === undefined ? short : isSigned ? signed : fixed;
  return (job) => {
    const shown = value(job, run);
    return typeof shown === 'number' ? write(shown, decimals) : (shown ?? '');
  };
}

/** Asks a user's policy for all that a frame can show, so that a fault in that is known before the frame is drawn. */
export function rehearse(run: Simulation): void {
  if (run.scheduler.state) return;
  const arrived = run.jobs.filter((job) => job.state !== 'pending');
  for (const { value } of columnsOf(run)) for (const job of arrived) value(job, run);
  if (run.running) run.scheduler.why(run.running, run);
}
