import { type Entity, isGroup } from '../../engine/entity.ts';
import { meansOf, worstUnfairness } from '../../engine/metrics/metrics.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { type Column, footerOf } from '../../text/column.ts';
import { fixedPoint, withCommas } from '../../text/numbers.ts';
import { padStart, truncate } from '../../text/width.ts';
import { type ResultRow, resultColumns } from '../../timeline/result-columns.ts';
import { visibleEntities } from '../state/entity-lists.ts';
import { isAtEnd } from '../state/playback.ts';
import { policyLabel } from '../state/policy-names.ts';
import type { Session } from '../state/session.ts';
import type { FrameContext } from './frame-context.ts';
import { MEASURE_NAMES, MEASURES, type Measure, type MeasureName } from './metric-columns.ts';
import type { Panel, TableColumn } from './scene.ts';
import { jobRows, nameColumn, signOf } from './table.ts';

function meanColumns(run: Simulation): Column<ResultRow>[] {
  return resultColumns(meansOf(run)).filter(({ footer }) => footer);
}

/** The rows below the jobs. Once every job has ended, they have what an exercise asks for. */
function totalNames({ experiment, run }: Session): string[] {
  const means = experiment.allExited ? meanColumns(run) : [];
  return [...means.map(({ title, shortTitle = title }) => `mean ${shortTitle}`), 'switches', 'unfairness'];
}

function totalCells({ experiment }: Session, run: Simulation): string[] {
  const costs = [withCommas(run.accounting.switches), `${fixedPoint(worstUnfairness(run))} ms`];
  if (!experiment.allExited) return costs;
  return [...meanColumns(run).map((column) => String(footerOf(column)).replace(/\d$/, '$& ms')), ...costs];
}

/** The rows that are not jobs. */
export function compareChrome(session: Session): number {
  return 1 + totalNames(session).length;
}

const GAP = 2;
const WIDEST_COLUMN = 28;

export function compareTable(look: FrameContext, rows: number): Panel {
  const { session, citations } = look;
  const { catalog, policies, experiment } = session;
  const jobs = look.rowsFor(visibleEntities(session), rows - compareChrome(session));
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
        set.map(({ id }) => run.entity(id)),
        run,
        shown,
      ),
    );
    return {
      title: truncate(policyLabel(catalog, policies[index], policies), width),
      width,
      isFocused: index === session.policyChoice.focus,
      cells: [...cells, ...totalCells(session, run)].map((cell) =>
        truncate(cell.length > width ? cell.replace(/ +/g, ' ') : cell, width),
      ),
      citedRows: jobs.shown.flatMap(({ name }, row) =>
        cited.some((each) => citations.hasCell(name, each)) ? row : [],
      ),
    };
  });
  return {
    title: isAtEnd(session) ? 'Summary' : 'Jobs',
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

function measuresOf(jobs: readonly Entity[], run: Simulation, names: readonly MeasureName[]): string {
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
