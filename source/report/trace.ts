import type { Job } from '../engine/job.ts';
import { type Run, startRun } from '../policies/index.ts';
import type { Column, PolicySpec } from '../policies/policy.ts';
import type { Pieces, Study } from '../run/study.ts';
import { partOf, play } from '../run/study.ts';
import { formatPolicy } from '../scenario/spec.ts';
import { short } from '../text/numbers.ts';
import { alignRow, columnWidths, type Row } from '../text/table.ts';
import { csvRow } from './csv.ts';

export interface TraceOptions {
  readonly format: 'text' | 'csv' | 'markdown';
  readonly explain?: boolean;
  /** Leaves the answers out, for a worksheet. */
  readonly blank?: boolean;
}

/** The rows of one run's trace. The last column, or with reasons the last two, are text. */
class Tracer {
  readonly header: Row;
  readonly run: Run;
  private readonly counters: Column[];
  private isFirst = true;

  constructor(
    study: Study,
    spec: PolicySpec,
    private readonly options: TraceOptions,
  ) {
    this.run = startRun(study.workload, spec);
    const { scheduler, jobs } = this.run;
    this.counters = scheduler.counters();
    this.header = [
      'time',
      ...jobs.flatMap((job) => this.counters.map(({ title }) => `${title}(${job.name})`)),
      ...scheduler.readings().map(({ name }) => name),
      'runs',
      ...(options.explain ? ['why'] : []),
    ];
  }

  /** The row for this instant, if it has a decision. Cells left for the student to fill in are undefined. */
  row(): (string | undefined)[] | undefined {
    const { now, decidedAt, jobs, scheduler } = this.run;
    if (decidedAt !== now) return undefined;
    // A worksheet gives the starting counters and whatever was drawn at random.
    const hides = this.options.blank && !this.isFirst;
    this.isFirst = false;
    const cell = (job: Job, counter: Column): string =>
      job.state === 'runnable' ? counter.cell(job) : job.state === 'asleep' ? 'asleep' : '';
    return [
      String(now),
      ...jobs.flatMap((job) =>
        this.counters.map((counter) =>
          hides && !counter.given && job.state === 'runnable' ? undefined : cell(job, counter),
        ),
      ),
      ...scheduler
        .readings()
        .map(({ value, drawn }) => (hides && !drawn ? undefined : value === undefined ? '' : short(value, 3))),
      ...this.answers().map((answer) => (this.options.blank ? undefined : answer)),
    ];
  }

  private answers(): string[] {
    const { running, scheduler, marks, jobs, now } = this.run;
    const who = running?.name ?? '(idle)';
    if (!this.options.explain) return [who];
    const entrances = marks.filter(({ kind }) => now > 0 && (kind === 'arrive' || kind === 'wake'));
    const placements = entrances.map(({ job }) => scheduler.whyPlaced(jobs[job]));
    return [who, [...placements, running ? scheduler.why(running) : 'No job is runnable.'].join(' ')];
  }
}

export function* traceReport(study: Study, options: TraceOptions): Pieces {
  const { policies } = study.scenario;
  const tracers = policies.map((spec) => new Tracer(study, spec, options));
  const csvHeader = unite(tracers.map(({ header }) => header));
  if (options.format === 'csv') yield csvRow(policies.length > 1 ? ['policy', ...csvHeader] : csvHeader);

  for (const [index, tracer] of tracers.entries()) {
    const policy = policies.length > 1 ? formatPolicy(policies[index]) : undefined;
    const firstText = tracer.header.indexOf('runs');
    let format: (row: readonly (string | undefined)[]) => string;
    if (options.format === 'csv') {
      const own = new Map(tracer.header.map((title, column) => [title, column]));
      const sources = csvHeader.map((title) => own.get(title) ?? -1);
      const value = (cell: string, column: number): string | number =>
        column < firstText && /^-?[\d]+(\.\d+)?$/.test(cell) ? Number(cell) : cell;
      format = (row) =>
        csvRow([...(policy ? [policy] : []), ...sources.map((column) => value(row[column] ?? '', column))]);
    } else {
      if (policy) yield `${index > 0 ? '\n' : ''}${options.format === 'markdown' ? `### ${policy}\n` : policy}\n`;
      if (options.format === 'markdown') {
        format = markdownRow;
        yield `${format(tracer.header)}|${tracer.header.map((_, column) => (column < firstText ? ' ---: |' : ' --- |')).join('')}\n`;
      } else {
        format = textRows(new Tracer(study, policies[index], options), study, firstText);
        yield format(tracer.header);
      }
    }
    yield* play(tracer.run, partOf(study, index, policies.length), () => {
      const row = tracer.row();
      return row ? format(row) : '';
    });
  }
}

/** Every policy's columns, with the answers last. */
function unite(headers: readonly Row[]): string[] {
  const isAnswer = (title: string): number => Number(title === 'runs' || title === 'why');
  return [...new Set(headers.flat())].sort((a, b) => isAnswer(a) - isAnswer(b));
}

function markdownRow(row: readonly (string | undefined)[]): string {
  return `| ${row.map((cell = '') => cell.replace(/[\\|*_`[\]<>&~$]/g, '\\$&')).join(' | ')} |\n`;
}

/** The rows are streamed, so the columns are sized by a look ahead, and widen later if they must. */
function textRows(scout: Tracer, study: Study, firstText: number): (row: readonly (string | undefined)[]) => string {
  const fill = (row: readonly (string | undefined)[]): Row => row.map((cell) => cell ?? '____');
  const ahead = [scout.header];
  while (scout.run.now < (study.duration ?? 20_000) && !scout.run.done && ahead.length * scout.header.length < 20_000) {
    const row = scout.row();
    if (row) ahead.push(fill(row));
    scout.run.step();
  }
  let widths = columnWidths(ahead).map((width, column) => (column > firstText ? 0 : width));
  return (row) => {
    const cells = fill(row);
    widths = widths.map((width, column) =>
      column < firstText && /^[ -~]*$/.test(cells[column]) ? Math.max(width, cells[column].length) : width,
    );
    return `${alignRow(cells, widths, (column) => column >= firstText)}\n`;
  };
}
