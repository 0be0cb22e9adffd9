import { measure, worstUnfairness } from '../engine/measures.ts';
import { startRun } from '../policies/index.ts';
import type { Pieces, Study } from '../run/study.ts';
import { partOf, play } from '../run/study.ts';
import { formatPolicy } from '../scenario/spec.ts';
import { tidy } from './json.ts';

export type CsvValue = string | number | boolean | null;

/** Text that a spreadsheet would take for a formula gets an apostrophe, which marks it as text. */
function cell(value: CsvValue): string {
  if (typeof value !== 'string') return String(typeof value === 'number' ? tidy(value) : (value ?? ''));
  const text = /^[=+\-@＝＋－＠]/.test(value) ? `'${value}` : value;
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvRow(values: readonly CsvValue[]): string {
  return `${values.map(cell).join(',')}\n`;
}

const FIELDS = [
  'weight',
  'arrive',
  'finish',
  'cpu',
  'fair',
  'response',
  'turnaround',
  'longestRun',
  'longestWait',
  'killed',
] as const;

export function* csvReport(study: Study): Pieces {
  const { policies } = study.scenario;
  yield csvRow(['policy', 'name', ...FIELDS, 'duration', 'switches', 'idle', 'worstUnfairness']);
  for (const [index, spec] of policies.entries()) {
    const run = startRun(study.workload, spec);
    yield* play(run, partOf(study, index, policies.length));
    const totals = [run.now, run.ledger.switches, run.ledger.idle, worstUnfairness(run)];
    const rows = run.jobs.map((job) => {
      const measures = measure(run, job);
      return csvRow([formatPolicy(spec), job.name, ...FIELDS.map((field) => measures[field]), ...totals]);
    });
    yield rows.join('');
  }
}
