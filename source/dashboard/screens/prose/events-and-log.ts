// The two lists that have a time before each line: the latest events, and the log of what a user's policy has printed.
import { type EntityChange, isWorthShowing } from '../../../engine/entity-change.ts';
import type { LogLine } from '../../../engine/simulation.ts';
import { THROTTLED_GLYPH } from '../../../text/glyphs.ts';
import { widest } from '../../../text/width.ts';
import { wrap } from '../../../text/wrap.ts';
import { isDecisionHidden, type Session } from '../../state/session.ts';
import { panelWidth } from '../frame-context.ts';
import type { Line, ProseBlock, ProseEntry } from '../scene.ts';
import { alert, muted, plain, textRows } from '../spans.ts';

/** The list of events goes back a fixed time, so that it is the same at an instant however the user got there. */
export const RECENT_EVENTS_MS = 10_000;
const MAX_WARNING_ROWS = 4;

/** How each kind of change is shown, here and under the timeline. The most important kind comes first. */
export const CHANGE_LABELS: Record<EntityChange['kind'], { symbol: string; singular: string; plural: string }> = {
  arrive: { symbol: '▲', singular: 'joins', plural: 'join' },
  finish: { symbol: '●', singular: 'finishes', plural: 'finish' },
  kill: { symbol: '×', singular: 'is killed', plural: 'are killed' },
  limit: { symbol: '=', singular: 'gets a new quota', plural: 'get new quotas' },
  reweigh: { symbol: '~', singular: 'changes weight', plural: 'change weight' },
  throttle: { symbol: THROTTLED_GLYPH, singular: 'is throttled', plural: 'are throttled' },
  release: { symbol: '+', singular: 'is released', plural: 'are released' },
  wake: { symbol: '↑', singular: 'wakes', plural: 'wake' },
  sleep: { symbol: '↓', singular: 'sleeps', plural: 'sleep' },
  yield: { symbol: 'y', singular: 'yields', plural: 'yield' },
};

export function eventList({ policyChoice, now, run }: Session, rows: number, width: number): ProseBlock {
  const changes = policyChoice.history.changesSince(now - RECENT_EVENTS_MS).filter(isWorthShowing);
  const lines = changes.slice(-rows).map(({ at, id, kind, oldWeight, weight }) => {
    const { symbol, singular } = CHANGE_LABELS[kind];
    const what = kind === 'reweigh' ? `weight ${oldWeight} → ${weight}` : singular;
    return { at, text: [{ text: `${symbol} `, id }, { text: run.entity(id).name, id }, plain(` ${what}`)] };
  });
  const entries =
    lines.length > 0 ? withTimes(lines) : textRows([`None in the last ${RECENT_EVENTS_MS / 1000} s.`], muted);
  return { title: 'Events', width, entries };
}

/** What a user's policy has printed up to this instant. A version that was rejected on reloading has precedence. */
export function logLines(session: Session): ProseEntry[] {
  const { rejectedReload, runs } = session.experiment;
  const all: readonly LogLine[] =
    [rejectedReload, session.run, ...runs].find((each) => each?.logged.length)?.logged ?? [];
  // What this instant's pick printed would give the answer to a guess away.
  const logged = isDecisionHidden(session) ? all.filter(({ at }) => at < session.now) : all;
  // A huge line would be slow to measure, so it is cut to more characters than a row can show.
  const maxLength = 4 * session.display.columns;
  const entries = withTimes(logged.map(({ at, text }) => ({ at, text: [plain(text.slice(0, maxLength))] })));
  // The policy's own lines get a row each, but a warning ends with its remedy, and must be read whole.
  return entries.flatMap((entry, index) => {
    const { text, isWarning } = logged[index];
    if (!isWarning) return entry;
    const rows = textRows(wrap(text, panelWidth(session.display) - (entry.indent ?? 0), MAX_WARNING_ROWS), alert);
    return rows.map((row, rowIndex) => ({
      ...row,
      label: rowIndex === 0 ? entry.label : undefined,
      indent: entry.indent,
    }));
  });
}

function withTimes(lines: readonly { readonly at: number; readonly text: Line }[]): ProseEntry[] {
  const indent = widest(lines.map(({ at }) => `${at} ms `));
  return lines.map(({ at, text }) => ({ label: [muted(`${at} ms `.padStart(indent))], indent, text }));
}
