import type { GroupEntity } from '../../engine/entity.ts';
import { enclosingGroups, hasLimit } from '../../engine/groups/hierarchy.ts';
import { BLOCK, THROTTLED_GLYPH } from '../../text/glyphs.ts';
import { withCommas } from '../../text/numbers.ts';
import { padStart, widest } from '../../text/width.ts';
import type { FrameContext } from './frame-context.ts';
import { alert, jobName, muted, plain, prose, widthOf } from './lines.ts';
import { policyLabels } from './rulers.ts';
import type { Line, Panel } from './scene.ts';

/** What each CPU limit has left. If not all fit, those over the selected job come first, and the tightest of them. */
export function quotaPanel({ session, run, width, nameRoom }: FrameContext, rows: number): Panel {
  const limited = run.cpu.groupEntities.filter(hasLimit);
  const isSelected = new Set(enclosingGroups(session.selection.entity).map(({ id }) => id));
  const interest = ({ id, quota }: GroupEntity): number =>
    4 * Number(isSelected.has(id)) + 2 * Number(quota.isThrottled) - Math.min(1, quota.pool.limit / quota.pool.period);
  const kept = new Set(limited.toSorted((a, b) => interest(b) - interest(a)).slice(0, rows));
  const shown = limited.filter((group) => kept.has(group));
  const labels = shown.map((group) => [jobName(group, nameRoom + 1)]);
  const indent = Math.max(...labels.map(widthOf)) + 1;
  const room = widest(shown.map(({ quota }) => String(quota.pool.limit)));
  const entries = shown.map((group, row) => ({
    label: labels[row],
    indent,
    text: [...meter(group, run.now, Math.floor(width / 7)), plain('  '), ...reading(group, run.now, room)],
  }));
  const subtitle =
    shown.length === 1
      ? `${shown[0].quota.pool.limit} ms of CPU in every ${shown[0].quota.pool.period}`
      : 'the CPU time left in this period';
  const facts = [
    shown.length < limited.length && `${shown.length} of ${withCommas(limited.length)} groups`,
    session.screen.kind === 'comparison' && `under ${policyLabels(session)[session.policyChoice.focus]}`,
  ].filter(Boolean);
  const caption = facts.length > 0 ? [muted(facts.join(' · '))] : undefined;
  return { title: 'Quota', subtitle, caption, rows, body: prose(entries) };
}

function meter({ id, quota }: GroupEntity, now: number, width: number): Line {
  if (quota.isThrottled) return [{ text: THROTTLED_GLYPH.repeat(width), id }];
  const full = Math.ceil(width * Math.max(0, Math.min(1, quota.left(now) / quota.pool.limit)));
  return [{ text: BLOCK.repeat(full), id }, muted('·'.repeat(width - full))];
}

/** Under a kernel's quota, a group can keep a little time from one period for the next, or overrun. */
function balance(left: number, limit: number, room: number): string {
  if (left < 0) return `${-left} ms over its ${limit}`;
  if (left > limit) return `${limit} ms left, and ${left - limit} kept`;
  return `${padStart(String(left), room)} of ${limit} ms left`;
}

function reading({ quota }: GroupEntity, now: number, room: number): Line {
  const { isThrottled, releaseAt } = quota;
  const { limit } = quota.pool;
  const amount = balance(quota.left(now), limit, room);
  const refill = quota.pool.nextRefill(now);
  if (isThrottled)
    return [
      plain(amount),
      muted(' · '),
      alert('throttled'),
      plain(` until ${releaseAt} ms, for ${releaseAt - now} more`),
    ];
  return [plain(amount), muted(' · '), plain(`refills at ${refill} ms, in ${refill - now}`)];
}
