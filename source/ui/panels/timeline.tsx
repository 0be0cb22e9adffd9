import type { ReactElement } from 'react';
import { worstUnfairness } from '../../engine/measures.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { fixed, grouped } from '../../text/numbers.ts';
import { padEnd, spaces, widest } from '../../text/width.ts';
import { jobName, nameRoom } from '../draw/labels.ts';
import { axis, cpuStrip, drawLanes, markLine } from '../draw/lanes.ts';
import { windowOf } from '../draw/window.ts';
import { page } from '../job-lists.ts';
import type { Session } from '../session.ts';
import { muted } from '../theme.ts';
import { innerWidth, Panel, type Slot } from './panel.tsx';

/** The columns beside the timeline. The plot leaves the same, so that the two share one time axis. */
export function gutterOf(session: Session, slot: Slot): number {
  const longest = widest(session.experiment.scenario.jobs.slice(0, 64).map(({ name, count }) => name + (count ?? '')));
  return Math.max(5, Math.min(longest, nameRoom(slot.width))) + 1;
}

export function costs(run: Simulation): string {
  const { switches } = run.ledger;
  return `${grouped(switches)} ${muted(`switch${switches === 1 ? '' : 'es'} · worst unfairness`)} ${fixed(worstUnfairness(run))}`;
}

export function Timeline({ session, slot }: { session: Session; slot: Slot }): ReactElement {
  const left = gutterOf(session, slot);
  const window = windowOf(session.experiment.histories[session.focus], innerWidth(slot) - left, session.zoom);
  const { run } = session;
  // The marks get a line of their own unless a job needs it.
  const marksApart = slot.rows >= Math.min(run.jobs.length, 5) + 3;
  const { items: jobs, caption } = page(run.jobs, slot.rows - (marksApart ? 3 : 2), session.job.id);
  const lanes = drawLanes(
    window,
    jobs.map(({ id }) => id),
  );
  const below = marksApart ? [axis(window), markLine(window, false)] : [markLine(window, true)];
  const lines = [
    padEnd(muted('cpu'), left) + cpuStrip(window),
    ...jobs.map((job, row) => padEnd(jobName(job, left - 1), left) + lanes[row]),
    padEnd(muted('ms'), left) + below[0],
    ...below.slice(1).map((line) => spaces(left) + line),
  ];
  const subtitle = window.scale > 1 ? `${window.scale} ms/col` : undefined;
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
