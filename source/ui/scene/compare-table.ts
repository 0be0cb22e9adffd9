import { isGroup } from '../../engine/group.ts';
import type { Job } from '../../engine/job.ts';
import { meansOf, worstUnfairness } from '../../engine/measures.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { MEASURE_COLUMNS } from '../../run/measure-columns.ts';
import { fixed, grouped } from '../../text/numbers.ts';
import { cut, padStart } from '../../text/width.ts';
import { visibleJobs } from '../job-lists.ts';
import { policyLabel } from '../names.ts';
import type { Session } from '../session.ts';
import type { Look } from './look.ts';
import { MEASURE_NAMES, MEASURES, type Measure, type MeasureName } from './measures.ts';
import { jobRows, nameColumn, signOf } from './table.ts';
import type { Panel, TableColumn } from './types.ts';

const MEANS = MEASURE_COLUMNS.flatMap(({ title, brief = title, mean }) =>
  mean ? { name: `mean ${brief}`, mean } : [],
);

/** The rows below the jobs. Once every job has ended, they have what an exercise asks for. */
function totalNames({ experiment }: Session): string[] {
  return [...(experiment.allExited ? MEANS.map(({ name }) => name) : []), 'switches', 'unfairness'];
}

function totalCells({ experiment }: Session, run: Simulation): string[] {
  const costs = [grouped(run.ledger.switches), `${fixed(worstUnfairness(run))} ms`];
  if (!experiment.allExited) return costs;
  const means = meansOf(run);
  return [...MEANS.map(({ mean }) => mean(means).replace(/\d$/, '$& ms')), ...costs];
}

/** The rows that are not jobs. */
export function compareChrome(session: Session): number {
  return 1 + totalNames(session).length;
}

const GAP = 2;
const WIDEST_COLUMN = 28;

export function compareTable(look: Look, rows: number): Panel {
  const { session, citations } = look;
  const { catalog, policies, experiment } = session;
  const jobs = look.rowsFor(visibleJobs(session), rows - compareChrome(session));
  const totals = totalNames(session);
  const usual: MeasureName[] = experiment.allExited ? ['wait', 'turnaround'] : ['got', 'max wait'];
  const cited = MEASURE_NAMES.filter((name) => citations.hasColumn(name));
  const shown = cited.length > 0 ? cited : usual;
  const names = nameColumn(look, jobs, ...totals);
  const width = Math.min(WIDEST_COLUMN, Math.floor((look.width - names.width) / policies.length) - GAP);

  const columns = experiment.runs.map((run, index): TableColumn => {
    const sets = [...jobs.shown.map((job) => [job]), ...(jobs.hidden.length > 0 ? [jobs.hidden] : [])];
    const cells = sets.map((set) =>
      measuresOf(
        set.map(({ id }) => run.member(id)),
        run,
        shown,
      ),
    );
    return {
      title: cut(policyLabel(catalog, policies[index], policies), width),
      width,
      isFocused: index === session.focus,
      cells: [...cells, ...totalCells(session, run)].map((cell) =>
        cut(cell.length > width ? cell.replace(/ +/g, ' ') : cell, width),
      ),
      cited: jobs.shown.flatMap(({ name }, row) => (cited.some((each) => citations.hasCell(name, each)) ? row : [])),
    };
  });
  return {
    title: session.isAtEnd ? 'Summary' : 'Jobs',
    subtitle: shown.map((name) => (MEASURES[name] as Measure).meaning ?? name).join('; '),
    rows,
    body: {
      kind: 'table',
      gap: GAP,
      columns: [names, ...columns],
      rows: [...jobRows(look, jobs), ...totals.map(() => ({}))],
    },
  };
}

function measuresOf(jobs: readonly Job[], run: Simulation, names: readonly MeasureName[]): string {
  const [first] = jobs;
  if (jobs.length === 1 && first.state === 'pending') return isGroup(first) ? 'no job yet' : `joins at ${first.arrive}`;
  const values = names.map((name, index) => {
    const { of, unit }: Measure = MEASURES[name];
    return padStart(of(jobs, run) + (unit === 'ms' ? ' ms' : ''), index > 0 ? 7 : 0);
  });
  // Once all have ended, only a kill is news.
  const hasSign = jobs.length === 1 && names.length > 1 && (!run.allExited || first.state === 'killed');
  return [hasSign ? signOf(first) : '', ...values].join(' ').trimStart();
}
