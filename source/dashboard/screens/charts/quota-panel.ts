// What is left of a group's quota, as it is spent and refilled. With enough rows that is a plot (plot-panel.ts), for
// which this file has the words. With fewer, each group has one row, whose blocks are as tall as the part that is left.

import { type Entity, type GroupEntity, isGroup } from '../../../engine/entity.ts';
import { hasLimit } from '../../../engine/groups/hierarchy.ts';
import { quotaLeft } from '../../../engine/metrics/metrics.ts';
import type { Simulation } from '../../../engine/simulation.ts';
import { untilRelease } from '../../../policies/explain-run.ts';
import type { History } from '../../../replay/history.ts';
import { withCommas } from '../../../text/numbers.ts';
import { whileAboveZero } from '../../../timeline/held-up.ts';
import { columnsBefore, type Ruler } from '../../../timeline/ruler.ts';
import type { Interval } from '../../../timeline/segment.ts';
import { policyLabels } from '../../state/policy-names.ts';
import type { FrameContext } from '../frame-context.ts';
import type { Lane, Line, Panel } from '../scene.ts';
import { alert, plain } from '../spans.ts';
import { plottedQuotas, valuesOverTime } from './plot-series.ts';
import { gutterOf, timelineRuler } from './visible-time.ts';

/** The caption says how the first group stands now. */
export function quotaHeading(frame: FrameContext, groups: readonly GroupEntity[]): Omit<Panel, 'rows' | 'body'> {
  const { session, run } = frame;
  const { quota } = groups[0];
  const limitedCount = run.groupEntities.filter(hasLimit).length;
  const { isComparing, focus } = session.policyChoice;
  const remarks = isComparing ? [`under ${policyLabels(session)[focus]}`] : [];
  if (groups.length < limitedCount) remarks.push(`${groups.length} of ${withCommas(limitedCount)} groups`);
  if (remarks.length === 0)
    remarks.push(groups.length === 1 ? `of ${quota.pool.quotaMs} ms in every ${quota.pool.period}` : 'in ms');
  const subject: Line = groups.length > 1 ? [frame.colouredName(groups[0]), plain(' ')] : [];
  const caption = run.allExited ? undefined : [...subject, ...quotaInWords(groups[0], run)];
  return { title: 'Quota left', subtitle: remarks.join(', '), caption };
}

/** Under the kernel's kind of quota, a group can overrun its limit, or keep a little time for the next period. */
function quotaInWords(group: GroupEntity, run: Simulation): Line {
  const left = quotaLeft(run, group);
  const { pool } = group.quota;
  if (left > pool.quotaMs) return [plain(`${pool.quotaMs} ms left, and ${left - pool.quotaMs} kept`)];
  const amount = left < 0 ? `${-left} ms over` : `${left} ms left`;
  if (pool.throttled.length === 0) return [plain(`${amount}, refill at ${pool.nextRefill(run.now)} ms`)];
  // The CPU that was throttled first is also the first to be released.
  const first = run.entitiesOf(group)[pool.throttled[0].cpuId];
  return [plain(`${amount}, `), alert('throttled'), plain(untilRelease(first, run))];
}

/** When the group of a plot was throttled on any CPU. A plot of several groups could not say which group is meant. */
export function throttledTimes(history: History, ruler: Ruler, groups: readonly Entity[]): Interval[] {
  const group = history.simulation.entity(groups[0].id);
  if (groups.length > 1 || !isGroup(group)) return [];
  const track = history.track(ruler.start);
  const steps = track.changes
    .filter(({ id, kind }) => id === group.id && (kind === 'throttle' || kind === 'release'))
    .map(({ at, kind }) => ({ at, added: kind === 'throttle' ? 1 : -1 }));
  return whileAboveZero(steps, group.quota.pool.throttled.length, track);
}

/** The panel stands under the timeline, and is read against the timeline's axis. */
export function quotaRowsPanel(frame: FrameContext, rows: number): Panel {
  const { session } = frame;
  const { history } = session.policyChoice;
  const groups = plottedQuotas(frame).slice(0, rows);
  const gutter = gutterOf(session);
  const ruler = timelineRuler(session);
  const lanes = groups.map((group): Lane => {
    const values = valuesOverTime('quota', history, ruler, group.id);
    const throttled = throttledTimes(history, ruler, [group]);
    const cells = columnsBefore(ruler, session.now).map((column, index) => {
      const isThrottled = throttled.some(({ start, end }) => start < column.end && column.start < end);
      const share = Math.max(0, values[index] ?? 0) / group.quota.pool.quotaMs;
      return { ...column, share, state: isThrottled ? 'throttled' : 'empty' } as const;
    });
    return { label: [frame.colouredName(group, gutter - 1)], id: group.id, cells };
  });
  return {
    ...quotaHeading(frame, groups),
    rows,
    wantedRows: lanes.length,
    body: { kind: 'timeline', gutter, ruler, lanes, hasAxis: false },
  };
}
