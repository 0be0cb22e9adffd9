// The run queues of several CPUs, in one table. A margin says which CPU the rows belong to, and what its load is.

import { isRunnable, type Job } from '../../../engine/entity.ts';
import { explanationOf } from '../../../policies/explanation.ts';
import { rounded, withCommas } from '../../../text/numbers.ts';
import { padEnd, padStart, widest } from '../../../text/width.ts';
import { plural } from '../../../text/words.ts';
import type { FrameContext } from '../frame-context.ts';
import { topContestedQueue } from '../rivals.ts';
import type { Gauge, Line, Panel, TableBody } from '../scene.ts';
import { muted, mutedCaption, plain, widthOf } from '../spans.ts';
import { labelsOf, type QueueSection, queueSections } from './cpu-queues.ts';
import { HEADER_ROWS, runQueueTable, unitRemarks, withNumberLine, withRow } from './run-queue-table.ts';
import { signOf } from './table-cells.ts';

/** No line is wide enough for more names than this. */
const MAX_NAMES = 60;

export function cpuQueuesPanel(frame: FrameContext, rows: number): Panel {
  const { run } = frame;
  const { sections, idle } = queueSections(frame, rows - HEADER_ROWS);
  const [heading, ...margins] = marginsOf(frame, sections);
  const shown = sections.flatMap((section) => section.shown);
  const onCpus = { marginWidth: heading.length, labels: sections.flatMap(labelsOf) };
  let table = runQueueTable(frame, { shown, hidden: [], onCpus });

  const firstRows: number[] = [];
  let row = 0;
  for (const section of sections) {
    firstRows.push(row);
    row += section.shown.length;
    if (section.shown.length === 0 || section.inLine.length > 0)
      table = withRow(table, row++, { words: lineOf(frame, section, frame.width - heading.length) });
  }
  const marginAt = (index: number): string => margins[firstRows.indexOf(index)] ?? ' '.repeat(heading.length);
  table = { ...table, margin: heading, rows: table.rows.map((each, index) => ({ ...each, margin: marginAt(index) })) };

  const lacking = sections.reduce((sum, each) => sum + Math.max(0, each.listed.length - each.shown.length - 1), 0);
  const wantedRows = HEADER_ROWS + table.rows.length + lacking;
  const scaleRows = rowsNeedingScales(table);
  const hasScales = wantedRows + scaleRows.length <= rows;
  // Inserting from the bottom up keeps the other indexes right.
  if (hasScales) for (const index of scaleRows.toReversed()) table = withNumberLine(table, index);
  return {
    title: 'Run queues',
    subtitle: topContestedQueue(run) ? explanationOf(run.firstQueue).rule : 'there is a CPU for each job',
    caption: mutedCaption(idle.length > 0 ? [`no job on ${plural(idle.length, 'CPU')}`] : unitRemarks(table)),
    rows,
    wantedRows: wantedRows + (hasScales ? scaleRows.length : 0),
    body: table,
  };
}

/** The heading, and then each section's margin. They are all equally wide. */
function marginsOf({ run }: FrameContext, sections: readonly QueueSection[]): string[] {
  const labels = ['CPU', ...sections.map(({ cpus }) => cpus?.label ?? '-')];
  const loads = sections.map(({ cpus }) => (cpus?.cpus.length === 1 ? rounded(run.cpus[cpus.cpus[0]].load, 0) : ''));
  const [labelWidth, loadWidth] = [widest(labels), widest(['load', ...loads])];
  return ['load', ...loads].map((load, index) => `${padEnd(labels[index], labelWidth)} ${padStart(load, loadWidth)} `);
}

/** The first row of each stretch of bars that have one scale. */
function rowsNeedingScales({ columns }: TableBody): number[] {
  const rows = columns.find(({ gauge }) => gauge?.isBare)?.gauge?.rows ?? [];
  let scale: Gauge | undefined;
  return [...rows.keys()].filter((index) => {
    const row = rows[index];
    if (!('inner' in row) || row.inner === scale) return false;
    scale = row.inner;
    return true;
  });
}

/** "▶A B zC", or "59 alike: ▶t5 ▶t6 …", with as many whole names as fit into `width`. The running jobs come first. */
function lineOf(frame: FrameContext, { cpus, shown, inLine }: QueueSection, width: number): Line {
  if (inLine.length === 0) return [muted('  idle')];
  const count = cpus?.cpus.length ?? 1;
  const line = count > 1 ? [muted(`  ${count} ${cpus?.isMixed ? 'CPUs' : 'alike'}:`)] : [];
  if (shown.length > 0) line.push(muted(`  +${withCommas(inLine.length)}:`));
  const rank = (job: Job): number => (frame.isShownRunning(job) ? 0 : 2 - Number(isRunnable(job)));
  for (const job of inLine.toSorted((a, b) => rank(a) - rank(b)).slice(0, MAX_NAMES)) {
    const sign = frame.isShownRunning(job) ? '▶' : signOf(job);
    // The first sign stands in the column of the other rows' signs. The sleeper's letter needs a space after it.
    const before = line.length === 0 ? `${sign} ` : ` ${sign === 'z' ? ' z ' : sign}`;
    const name = [plain(before), frame.colouredName(job)];
    if (widthOf([...line, ...name]) + ' …'.length > width) return [...line, muted(' …')];
    line.push(...name);
  }
  return line;
}
