import type { JobMeasures } from '../../engine/results.ts';
import { fixed, percent } from '../../text/numbers.ts';
import type { Figures } from './figures.ts';

export interface FigureColumn {
  readonly title: string;
  /** Its title where there is little room. */
  readonly brief: string;
  cell(figures: Figures): string;
}

/** The figures as people read them, in the reports and the dashboard. */
export const FIGURE_COLUMNS: readonly FigureColumn[] = [
  { title: 'share', brief: 'share', cell: ({ share }) => percent(share, 1, 1) },
  { title: 'turns', brief: 'turns', cell: ({ turns }) => String(turns) },
  { title: 'wake-up delay', brief: 'delay', cell: ({ wakeDelay }) => (wakeDelay === null ? '-' : fixed(wakeDelay)) },
];

export function finishCell({ finish, killed }: JobMeasures): string {
  return finish === null ? '-' : fixed(finish) + (killed ? 'x' : '');
}
