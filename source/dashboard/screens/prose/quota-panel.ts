// The Quota panel, which shows how much CPU time each limited group has left in its present period.

import type { Entity, GroupEntity } from '../../../engine/entity.ts';
import { enclosingGroups, hasLimit } from '../../../engine/groups/hierarchy.ts';
import type { Quota } from '../../../engine/groups/quota.ts';
import { BLOCK, THROTTLED_GLYPH } from '../../../text/glyphs.ts';
import { withCommas } from '../../../text/numbers.ts';
import { padStart, widest } from '../../../text/width.ts';
import { policyLabels } from '../../state/policy-names.ts';
import type { FrameContext } from '../frame-context.ts';
import type { Line, Panel } from '../scene.ts';
import { alert, colouredName, muted, mutedCaption, plain, prose, widthOf } from '../spans.ts';

export function quotaPanel({ session, run, width, maxNameWidth }: FrameContext, rows: number): Panel {
  const limited = run.cpu.groupEntities.filter(hasLimit);
  const shown = mostRelevant(limited, session.selection.entity, rows);
  const labels = shown.map((group) => [colouredName(group, maxNameWidth + 1)]);
  const indent = Math.max(...labels.map(widthOf)) + 1;
  const numberWidth = widest(shown.map(({ quota }) => String(quota.pool.quotaMs)));
  const entries = shown.map((group, row) => ({
    label: labels[row],
    indent,
    text: [
      ...timeLeftBar(group, run.now, Math.floor(width / 7)),
      plain('  '),
      plain(timeLeftInWords(group.quota, run.now, numberWidth)),
      muted(' · '),
      ...nextRefillInWords(group.quota, run.now),
    ],
  }));

  const subtitle =
    shown.length === 1
      ? `${shown[0].quota.pool.quotaMs} ms of CPU in every ${shown[0].quota.pool.period}`
      : 'the CPU time left in this period';
  const remarks: string[] = [];
  if (shown.length < limited.length) remarks.push(`${shown.length} of ${withCommas(limited.length)} groups`);
  if (session.screen.kind === 'comparison') remarks.push(`under ${policyLabels(session)[session.policyChoice.focus]}`);
  return { title: 'Quota', subtitle, caption: mutedCaption(remarks), rows, body: prose(entries) };
}

/**
 * Chooses up to `count` groups, and keeps their order. The groups around the selection are chosen first, then those
 * that are throttled, and then those with the tightest limits.
 */
function mostRelevant(groups: readonly GroupEntity[], selected: Entity, count: number): GroupEntity[] {
  const aroundSelection = new Set(enclosingGroups(selected).map(({ id }) => id));
  // Each term outweighs all the terms after it.
  const relevance = ({ id, quota }: GroupEntity): number =>
    (aroundSelection.has(id) ? 4 : 0) +
    (quota.isThrottled ? 2 : 0) -
    Math.min(1, quota.pool.quotaMs / quota.pool.period);
  const chosen = new Set(groups.toSorted((a, b) => relevance(b) - relevance(a)).slice(0, count));
  return groups.filter((group) => chosen.has(group));
}

function timeLeftBar({ id, quota }: GroupEntity, now: number, width: number): Line {
  if (quota.isThrottled) return [{ text: THROTTLED_GLYPH.repeat(width), id }];
  const filled = Math.ceil(width * Math.max(0, Math.min(1, quota.left(now) / quota.pool.quotaMs)));
  return [{ text: BLOCK.repeat(filled), id }, muted('·'.repeat(width - filled))];
}

/** Under the kernel's kind of quota, a group can overrun its limit, or keep a little time for the next period. */
function timeLeftInWords(quota: Quota, now: number, numberWidth: number): string {
  const left = quota.left(now);
  const { quotaMs } = quota.pool;
  if (left < 0) return `${-left} ms over its ${quotaMs}`;
  if (left > quotaMs) return `${quotaMs} ms left, and ${left - quotaMs} kept`;
  return `${padStart(String(left), numberWidth)} of ${quotaMs} ms left`;
}

function nextRefillInWords({ isThrottled, releaseAt, pool }: Quota, now: number): Line {
  if (isThrottled) return [alert('throttled'), plain(` until ${releaseAt} ms, for ${releaseAt - now} more`)];
  const refillAt = pool.nextRefill(now);
  return [plain(`refills at ${refillAt} ms, in ${refillAt - now}`)];
}
