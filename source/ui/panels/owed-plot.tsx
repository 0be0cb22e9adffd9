import type { ReactElement } from 'react';
import { owedOverTime } from '../../run/owed.ts';
import { roundUp } from '../../text/numbers.ts';
import { plot } from '../../text/plot.ts';
import { fit, spaces } from '../../text/width.ts';
import { jobName, policyLabel } from '../draw/labels.ts';
import { axis } from '../draw/lanes.ts';
import type { Window } from '../draw/window.ts';
import { windowOf } from '../draw/window.ts';
import { page } from '../job-lists.ts';
import type { Session } from '../session.ts';
import { bold, ink, muted } from '../theme.ts';
import { innerWidth, Panel, type Slot } from './panel.tsx';
import { gutterOf } from './timeline.tsx';

const MAX_LINES = 5;

/** What each job is owed as time passes. Compared policies each get a plot, on a scale of its own. */
export function OwedPlot({
  session,
  slot,
  compares,
}: {
  session: Session;
  slot: Slot;
  compares: boolean;
}): ReactElement {
  const shown = compares ? session.policies.map((_, index) => index) : [session.focus];
  const across = shown.length > 2 && slot.rows >= 14 ? 2 : shown.length;
  const down = Math.ceil(shown.length / across);
  const width = Math.floor((innerWidth(slot) + 1) / across) - 1;
  const height = Math.floor(slot.rows / down);
  const gutter = compares ? 6 : gutterOf(session, slot);

  const { items: jobs, caption } = page(session.run.jobs, MAX_LINES, session.job.id);
  // The selected job is drawn last, and so on top.
  const ids = jobs.map(({ id }) => id).sort((a, b) => Number(a === session.job.id) - Number(b === session.job.id));
  const plots = shown.map((index) => {
    // A narrow plot is zoomed out, to keep some of the past in view.
    const window = windowOf(session.experiment.histories[index], width - gutter, session.zoom * (width < 60 ? 2 : 1));
    const title = compares ? [bold(policyLabel(session, session.policies[index]))] : [];
    const lines = [
      ...title,
      ...drawPlot(window, ids, height - title.length - 1, gutter),
      spaces(gutter) + axis(window),
    ];
    return Array.from({ length: height }, (_, row) => fit(lines[row] ?? '', width));
  });
  const lines = Array.from({ length: down * height }, (_, row) => {
    const first = Math.floor(row / height) * across;
    return plots
      .slice(first, first + across)
      .map((each) => each[row % height])
      .join(' ');
  });
  const key = jobs.map(({ id }) => jobName(session.run.jobs[id], 6)).join(' ');
  return (
    <Panel
      slot={slot}
      title="CPU owed"
      subtitle={compares ? 'in ms; note the scales' : 'fair - cpu, in ms'}
      caption={[key, caption].filter(Boolean).join('  ')}
      lines={lines}
    />
  );
}

function drawPlot(window: Window, ids: readonly number[], height: number, gutter: number): string[] {
  const series = ids.map((id) => ({
    label: window.track.jobs[id].name,
    values: owedOverTime(window.track, window, id),
    paint: ink(id),
  }));
  const max = roundUp(
    Math.max(1, ...series.flatMap(({ values }) => values.map((value) => Math.abs(value ?? 0)))),
    [1, 1.5, 2, 3, 5, 7],
  );
  // An odd number of rows puts zero in the middle.
  const rows = Math.max(3, (height - 1) | 1);
  return plot(series, { columns: window.columns, rows, min: -max, max, gutter, muted });
}
