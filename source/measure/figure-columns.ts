import type { JobMetrics } from '../engine/metrics/results.ts';
import type { Column } from '../text/column.ts';
import { fixed, percent } from '../text/numbers.ts';
import type { Figures } from './figures.ts';

/** The figures as people read them, in the reports and the dashboard. */
export const FIGURE_COLUMNS: readonly Column<Figures>[] = [
  { title: 'share', value: ({ share }) => percent(share, 1, 1) },
  { title: 'turns', value: ({ turns }) => String(turns) },
  {
    title: 'wake-up delay',
    shortTitle: 'delay',
    value: ({ wakeDelay }) => (wakeDelay === null ? '-' : fixed(wakeDelay)),
  },
];

export function finishCell({ finish, killed }: JobMetrics): string {
  return finish === null ? '-' : fixed(finish) + (killed ? 'x' : '');
}
