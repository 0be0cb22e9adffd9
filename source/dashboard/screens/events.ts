import { type EntityChange, isWorthShowing } from '../../engine/entity-change.ts';
import type { LogLine } from '../../engine/simulation.ts';
import { THROTTLED_GLYPH } from '../../text/glyphs.ts';
import { widest } from '../../text/width.ts';
import { isDecisionHidden, type Session } from '../state/session.ts';
import { jobName, muted, plain, rowsOf } from './lines.ts';
import type { Line, ProseBlock, ProseEntry } from './scene.ts';

/** A fixed reach, so that the list at an instant is the same however one got there. */
export const EVENTS_REACH = 10_000;

/** Each kind of mark, most important first, with its verb for one job and for several. */
export const MARKS: Record<EntityChange['kind'], readonly [symbol: string, one: string, several: string]> = {
  arrive: ['▲', 'joins', 'join'],
  finish: ['●', 'finishes', 'finish'],
  kill: ['×', 'is killed', 'are killed'],
  limit: ['=', 'gets a new quota', 'get new quotas'],
  reweigh: ['~', 'changes weight', 'change weight'],
  throttle: [THROTTLED_GLYPH, 'is throttled', 'are throttled'],
  release: ['+', 'is released', 'are released'],
  wake: ['↑', 'wakes', 'wake'],
  sleep: ['↓', 'sleeps', 'sleep'],
  yield: ['y', 'yields', 'yield'],
};

function timed(items: readonly { readonly at: number; readonly text: Line }[]): ProseEntry[] {
  const indent = widest(items.map(({ at }) => `${at} ms `));
  return items.map(({ at, text }) => ({ label: [muted(`${at} ms `.padStart(indent))], indent, text }));
}

export function eventList({ policyChoice, now, run }: Session, rows: number, width: number): ProseBlock {
  const { history } = policyChoice;
  const marks = history
    .changesSince(now - EVENTS_REACH)
    .filter(isWorthShowing)
    .slice(-rows);
  const items = marks.map(({ at, id: job, kind, oldWeight, weight }) => {
    const [symbol, verb] = MARKS[kind];
    const what = kind === 'reweigh' ? `weight ${oldWeight} → ${weight}` : verb;
    return { at, text: [{ text: `${symbol} `, id: job }, jobName(run.entity(job), 12), plain(` ${what}`)] };
  });
  const entries = items.length > 0 ? timed(items) : rowsOf([`None in the last ${EVENTS_REACH / 1000} s.`], muted);
  return { title: 'Events', width, entries };
}

/** What a user's policy has printed, up to this instant. */
export function printedLines(session: Session): ProseEntry[] {
  const { rejectedReload: rejection, runs } = session.experiment;
  const all: readonly LogLine[] = [rejection, session.run, ...runs].find((each) => each?.logged.length)?.logged ?? [];
  // What this instant's pick printed would give a guess away.
  const logged = isDecisionHidden(session) ? all.filter(({ at }) => at < session.now) : all;
  return timed(logged.map(({ at, text }) => ({ at, text: [plain(text.slice(0, 4 * session.display.columns))] })));
}
