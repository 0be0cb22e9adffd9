import type { ReactElement } from 'react';
import { worstUnfairness } from '../../engine/measures.ts';
import type { Run } from '../../policies/index.ts';
import { fixed, grouped } from '../../text/numbers.ts';
import { padEnd, spaces, widest } from '../../text/width.ts';
import { jobName, nameRoom } from '../draw/labels.ts';
import { axis, cpuStrip, lane, markLine } from '../draw/lanes.ts';
import { Window } from '../draw/window.ts';
import { page } from '../job-lists.ts';
import type { Session } from '../session.ts';
import { muted } from '../theme.ts';
import { innerWidth, Panel, type Slot } from './panel.tsx';

/** The columns beside the timeline. The plot leaves the same, so that the two share one time axis. */
export function gutterOf(session: Session, slot: Slot): number {
  const longest = widest(session.experiment.scenario.jobs.slice(0, 64).map(({ name, count }) => name + (count ?? '')));
  return Math.max(5, Math.min(longest, nameRoom(slot.width))) + 1;
}

export function costs(run: Run): string {
  const { switches } = run.ledger;
  return `${grouped(switches)} ${muted(`switch${switches === 1 ? '' : 'es'} · worst unfairness`)} ${fixed(worstUnfairness(run))}`;
}

export function Timeline({ session, slot }: { session: Session; slot: Slot }): ReactElement {
  const left = gutterOf(session, slot);
  const window = new Window(session.experiment.histories[session.focus], innerWidth(slot) - left, session.zoom);
  const { run } = session;
  // The marks get a line of their own unless a job needs it.
  const marksApart = slot.rows >= Math.min(run.jobs.length, 5) + 3;
  const { items: jobs, caption } = page(run.jobs, slot.rows - (marksApart ? 3 : 2), session.job.id);
  const usage = window.usage();
  const below = marksApart
    ? [axis(window), markLine(window, window.marks, false)]
    : [markLine(window, window.marks, true)];
  const lines = [
    padEnd(muted('cpu'), left) + cpuStrip(window, usage),
    ...jobs.map((job) => padEnd(jobName(job, left - 1), left) + lane(window, usage, job)),
    padEnd(muted('ms'), left) + below[0],
    ...below.slice(1).map((line) => spaces(left) + line),
  ];
  const subtitle = window.zoom > 1 ? `${window.zoom} ms/col` : undefined;
  return (
    <Panel
      slot={slot}
      title="Timeline"
      subtitle={subtitle}
      caption={[costs(run), caption].filter(Boolean).join('  ')}
      lines={lines}
    />
  );
}
