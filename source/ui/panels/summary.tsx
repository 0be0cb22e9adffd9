import type { ReactElement } from 'react';
import { measure } from '../../engine/measures.ts';
import { MEASURE_COLUMNS } from '../../run/measure-columns.ts';
import { nameRoom, selectableName } from '../draw/labels.ts';
import { page } from '../job-lists.ts';
import type { Session } from '../session.ts';
import { Grid, type GridColumn, gridWidth } from './grid.tsx';
import { innerWidth, Panel, type Slot } from './panel.tsx';

export function Summary({ session, slot }: { session: Session; slot: Slot }): ReactElement {
  const { run } = session;
  const { items: jobs, caption } = page(run.jobs, slot.rows - 1, session.job.id);
  const results = jobs.map((job) => measure(run, job));
  const columns: GridColumn[] = [
    { title: ' job', cells: jobs.map((job) => selectableName(session, job, nameRoom(slot.width))), isText: true },
    ...MEASURE_COLUMNS.map(({ title, cell }) => ({ title, cells: results.map(cell) })),
  ];
  while (gridWidth(columns) > innerWidth(slot)) columns.splice(1, 1);
  const subtitle = run.allExited ? `all jobs are done at ${run.now} ms` : `after ${run.now} ms`;
  return (
    <Panel slot={slot} title="Summary" subtitle={subtitle} caption={caption}>
      <Grid columns={columns} />
    </Panel>
  );
}
