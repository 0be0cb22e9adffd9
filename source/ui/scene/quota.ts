// What a CPU limit has left, and what it has cost.
import { groupsOver, hasLimit, throttlerOf } from '../../engine/group.ts';
import { type Group, isRunnable, type Job } from '../../engine/job.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { BLOCK, THROTTLED } from '../../text/glyphs.ts';
import { grouped } from '../../text/numbers.ts';
import { padStart, widest } from '../../text/width.ts';
import { alert, jobName, muted, plain, prose, widthOf } from './lines.ts';
import type { Look } from './look.ts';
import { policyLabels } from './rulers.ts';
import type { Line, Panel } from './types.ts';

export function quotaPanel({ session, run, width, nameRoom }: Look, rows: number): Panel {
  const limited = run.groups.filter(hasLimit);
  const isSelected = new Set(groupsOver(session.job).map(({ id }) => id));
  const interest = ({ id, quota }: Group): number => 2 * Number(isSelected.has(id)) + Number(quota.isThrottled);
  const kept = new Set(limited.toSorted((a, b) => interest(b) - interest(a)).slice(0, rows));
  const shown = limited.filter((group) => kept.has(group));
  const labels = shown.map((group) => [jobName(group, nameRoom + 1)]);
  const indent = Math.max(...labels.map(widthOf)) + 1;
  const room = widest(shown.map(({ quota }) => String(quota.limit)));
  const entries = shown.map((group, row) => ({
    label: labels[row],
    indent,
    text: [...meter(group, run.now, Math.floor(width / 7)), plain('  '), ...reading(group, run.now, room)],
  }));
  const subtitle =
    shown.length === 1
      ? `${shown[0].quota.limit} ms of CPU in every ${shown[0].quota.period}`
      : 'the CPU time left in this period';
  const facts = [
    shown.length < limited.length && `${shown.length} of ${grouped(limited.length)} groups`,
    session.isComparisonShown && `under ${policyLabels(session)[session.focus]}`,
  ].filter(Boolean);
  const caption = facts.length > 0 ? [muted(facts.join(' · '))] : undefined;
  return { title: 'Quota', subtitle, caption, rows, body: prose(entries) };
}

function meter({ id, quota }: Group, now: number, width: number): Line {
  if (quota.isThrottled) return [{ text: THROTTLED.repeat(width), job: id }];
  const full = Math.ceil(width * Math.max(0, Math.min(1, quota.left(now) / quota.limit)));
  return [{ text: BLOCK.repeat(full), job: id }, muted('·'.repeat(width - full))];
}

/** Under a kernel's quota, a group can keep a little time from one period for the next, or overrun. */
function reading({ quota }: Group, now: number, room: number): Line {
  const { limit, isThrottled, releaseAt } = quota;
  const [left, refill] = [quota.left(now), quota.nextRefill(now)];
  const amount =
    left < 0
      ? `${-left} ms over its ${limit}`
      : left > limit
        ? `${limit} ms left, and ${left - limit} kept`
        : `${padStart(String(left), room)} of ${limit} ms left`;
  if (isThrottled)
    return [
      plain(amount),
      muted(' · '),
      alert('throttled'),
      plain(` until ${releaseAt} ms, for ${releaseAt - now} more`),
    ];
  return [plain(amount), muted(' · '), plain(`refills at ${refill} ms, in ${refill - now}`)];
}

/** The limit that holds a member back the most. */
function limiterOf(member: Job, now: number): Group | undefined {
  const part = ({ quota }: Group): number => quota.limit / quota.period;
  const limited = groupsOver(member).filter((group) => hasLimit(group) || group.quota.throttledAt >= 0);
  return (
    throttlerOf(member) ??
    limited.sort((a, b) => b.quota.throttledFor(now) - a.quota.throttledFor(now) || part(a) - part(b))[0]
  );
}

function allowance(group: Group): string {
  const { name, quota } = group;
  return hasLimit(group) ? `${name} may run only ${quota.limit} ms in every ${quota.period}` : `${name} had a quota`;
}

/** What a quota has done to a job since it last arrived or woke, or to a group in all, in a sentence. */
export function whyLimited(member: Job, { ledger, now }: Simulation): string | undefined {
  const limiter = limiterOf(member, now);
  if (!limiter) return undefined;
  const rule = allowance(limiter);
  if (member.id < 0)
    return `${rule}, even on an idle CPU, and has been throttled for ${limiter.quota.throttledFor(now)} ms in all.`;
  const throttled = member.state === 'pending' ? 0 : ledger.throttledSinceJoining(member, now);
  if (throttled === 0) return `${rule}, even on an idle CPU.`;
  const [took, was] = isRunnable(member) ? ['has taken', 'has been'] : ['took', 'was'];
  const span = ledger.runnableSinceJoining(member, now);
  return `${member.name} ${took} ${span} ms over ${member.cpu - member.cpuAtJoin} ms of work: ${rule}, so it ${was} throttled for ${throttled} ms.`;
}

/** The same for the job that a quota has held up longest, if it has any. */
export function whySlow(run: Simulation): string | undefined {
  if (run.groups.length === 0) return undefined;
  const { ledger, now } = run;
  const held = (job: Job): number => (job.state === 'pending' ? 0 : ledger.throttledSinceJoining(job, now));
  const worst = run.jobs.reduce((a, b) => (held(b) > held(a) ? b : a));
  return held(worst) > 0 ? whyLimited(worst, run) : undefined;
}
