import type { ReactElement } from 'react';
import { worstUnfairness } from '../../engine/measures.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { fixed, grouped, percent } from '../../text/numbers.ts';
import { cut, padStart } from '../../text/width.ts';
import { nameRoom, policyLabel, STATE_SYMBOLS, selectableName } from '../draw/labels.ts';
import { page } from '../job-lists.ts';
import type { Session } from '../session.ts';
import { bold, muted } from '../theme.ts';
import { columnWidth, GRID_GAP, Grid, type GridColumn } from './grid.tsx';
import { innerWidth, Panel, type Slot } from './panel.tsx';

/** The rows that are not jobs: the titles, the switches and the worst unfairness. */
export const TABLE_CHROME = 3;

export function CompareTable({ session, slot }: { session: Session; slot: Slot }): ReactElement {
  const { items: jobs, caption } = page(session.run.jobs, slot.rows - TABLE_CHROME, session.job.id);
  const names: GridColumn = {
    title: ' job',
    cells: [
      ...jobs.map((job) => selectableName(session, job, nameRoom(slot.width))),
      muted(' switches'),
      muted(' unfairness'),
    ],
    isText: true,
  };
  const width = Math.floor((innerWidth(slot) - columnWidth(names)) / session.policies.length) - GRID_GAP;
  const columns = session.experiment.runs.map((run, index): GridColumn => {
    const label = cut(policyLabel(session, session.policies[index]), width);
    const totals = [grouped(run.ledger.switches), `${fixed(worstUnfairness(run))} ms`];
    const cells = [...jobs.map(({ id }) => shareAndWait(run, id)), ...totals];
    return {
      title: padStart(index === session.focus ? bold(label) : label, width),
      cells: cells.map((cell) => cut(cell, width)),
    };
  });
  const subtitle = 'share of the CPU and longest wait';
  return (
    <Panel slot={slot} title={session.isAtEnd ? 'Summary' : 'Jobs'} subtitle={subtitle} caption={caption}>
      <Grid columns={[names, ...columns]} />
    </Panel>
  );
}

function shareAndWait({ jobs, ledger, now }: Simulation, id: number): string {
  const job = jobs[id];
  if (job.state === 'pending') return muted(`joins at ${job.arrive}`);
  const text = `${percent(job.cpu, now)} ${padStart(`${ledger.longestWait(job, now)} ms`, 7)}`;
  return job.state === 'runnable' ? text : muted(`${STATE_SYMBOLS[job.state]} ${text}`);
}
