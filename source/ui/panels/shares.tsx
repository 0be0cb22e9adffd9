import type { ReactElement } from 'react';
import { BLANK, type Cell, joinCells } from '../../text/cells.ts';
import { BLOCK } from '../../text/glyphs.ts';
import { fixed, percent } from '../../text/numbers.ts';
import { table } from '../../text/table.ts';
import { width as widthOf } from '../../text/width.ts';
import { jobName } from '../draw/labels.ts';
import { page } from '../job-lists.ts';
import type { Session } from '../session.ts';
import { bold, ink, muted } from '../theme.ts';
import { innerWidth, Panel, type Slot } from './panel.tsx';

/** Each job's CPU time as a bar, with a line at its fair share. */
export function Shares({ session, slot }: { session: Session; slot: Slot }): ReactElement {
  const { ledger, now, jobs: all } = session.run;
  const { items: jobs, caption } = page(all, slot.rows - 1, session.job.id);
  const fair = jobs.map((job) => ledger.fair(job, now));
  const rows = [
    ['job', 'cpu', 'fair', 'share'].map((title) => muted(title)),
    ...jobs.map((job, index) => [jobName(job, 8), String(job.cpu), fixed(fair[index]), percent(job.cpu, now)]),
  ];
  const [header, ...numbers] = table(rows);
  const room = Math.max(0, innerWidth(slot) - widthOf(header) - 1);
  const scale = (room - 1) / Math.max(1, ...fair, ...jobs.map((job) => job.cpu));

  const lines = jobs.map((job, index) => {
    if (room < 4 || job.state === 'pending') return numbers[index];
    const cells = Array<Cell>(room)
      .fill(BLANK)
      .fill([BLOCK, ink(job.id)], 0, Math.round(job.cpu * scale));
    cells[Math.round(fair[index] * scale)] = ['┃', bold];
    return `${numbers[index]} ${joinCells(cells)}`;
  });
  return (
    <Panel slot={slot} title="Share" caption={caption || `${bold('┃')} ${muted('fair')}`} lines={[header, ...lines]} />
  );
}
