// The two lists that have a time before each line: the latest events, and the log of what a user's policy has printed.

import { firstWhere } from '../../../engine/binary-search.ts';
import { type Entity, isGroup } from '../../../engine/entity.ts';
import { type EntityChange, isWorthShowing } from '../../../engine/entity-change.ts';
import { isMove } from '../../../engine/placement.ts';
import type { LogLine } from '../../../engine/simulation.ts';
import { THROTTLED_GLYPH } from '../../../text/glyphs.ts';
import { withCommas } from '../../../text/numbers.ts';
import { widest } from '../../../text/width.ts';
import { listInWords } from '../../../text/words.ts';
import { wrap } from '../../../text/wrap.ts';
import { isDecisionHidden, type Session } from '../../state/session.ts';
import { type FrameContext, panelWidth } from '../frame-context.ts';
import { type Line, type ProseBlock, type ProseEntry, type ShownKind, TITLED_BLOCK_PADDING } from '../scene.ts';
import { alert, joinLines, muted, plain, textRows, widthOf } from '../spans.ts';

/** The list of events goes back a fixed time, so that it is the same at an instant however the user got there. */
export const RECENT_EVENTS_MS = 10_000;
const MAX_WARNING_ROWS = 4;
const MAX_NAMES = 4;

/** How each kind of change is shown, here and under the timeline. The most important kind comes first. */
export const CHANGE_LABELS: Record<ShownKind, { symbol: string; singular: string; plural: string }> = {
  arrive: { symbol: '▲', singular: 'joins', plural: 'join' },
  finish: { symbol: '●', singular: 'finishes', plural: 'finish' },
  kill: { symbol: '×', singular: 'is killed', plural: 'are killed' },
  limit: { symbol: '=', singular: 'gets a new quota', plural: 'get new quotas' },
  reweigh: { symbol: '~', singular: 'changes weight', plural: 'change weight' },
  move: { symbol: '→', singular: 'moves', plural: 'move' },
  throttle: { symbol: THROTTLED_GLYPH, singular: 'is throttled', plural: 'are throttled' },
  release: { symbol: '+', singular: 'is released', plural: 'are released' },
  wake: { symbol: '↑', singular: 'wakes', plural: 'wake' },
  sleep: { symbol: '↓', singular: 'sleeps', plural: 'sleep' },
  yield: { symbol: 'y', singular: 'yields', plural: 'yield' },
};

export function shownKindOf({ kind, placement }: EntityChange): ShownKind {
  return kind === 'detach' || kind === 'attach' || (placement && isMove(placement)) ? 'move' : kind;
}

/** A row for each of the latest instants at which something happened, or nothing if there is no such instant. */
export function eventList(frame: FrameContext, rows: number, width: number): ProseBlock | undefined {
  const { policyChoice, now } = frame.session;
  const instants = latestInstants(policyChoice.history.changesSince(now - RECENT_EVENTS_MS), rows);
  if (instants.length === 0) return undefined;
  const textWidth = width - TITLED_BLOCK_PADDING - widest(instants.map(([{ at }]) => timeLabel(at)));
  const lines = instants.map((changes) => ({ at: changes[0].at, text: describeInstant(frame, changes, textWidth) }));
  return { title: 'Events', width, entries: withTimes(lines) };
}

/** The news of each of the last `count` instants that have any. It starts at the end, as a run may be busy. */
function latestInstants(changes: readonly EntityChange[], count: number): EntityChange[][] {
  const instants: EntityChange[][] = [];
  let end = changes.length;
  while (end > 0 && instants.length < count) {
    const time = changes[end - 1].at;
    const start = firstWhere(changes, ({ at }) => at >= time);
    const news = changes.slice(start, end).filter(isNews);
    if (news.length > 0) instants.unshift(news);
    end = start;
  }
  return instants;
}

/** The jobs that a run starts with are no news. */
function isNews(change: EntityChange): boolean {
  return isWorthShowing(change) && !(change.at === 0 && change.kind === 'arrive');
}

/** A way to say who a change happened to. */
type Subject = (frame: FrameContext, entities: readonly Entity[]) => Line;

/** Says all that happened at one instant if that fits into `width`, and otherwise the most important part. */
function describeInstant(frame: FrameContext, changes: readonly EntityChange[], width: number): Line {
  // Each kind is placed by its last change, so a job that is put to sleep twice at one instant ends on "sleeps".
  const kinds = [...new Set(changes.map(shownKindOf).reverse())].reverse();
  const ofKind = (kind: string): EntityChange[] => changes.filter((change) => shownKindOf(change) === kind);
  const [main] = Object.keys(CHANGE_LABELS)
    .map(ofKind)
    .filter(({ length }) => length > 0);
  // A group that is throttled on several CPUs at once makes a change on each, and those count as one.
  const restCount = new Set(changes.filter((each) => !main.includes(each)).map(({ id, kind }) => `${id} ${kind}`)).size;
  const rest = restCount > 0 ? [muted(`, and ${restCount} more`)] : [];

  const describeAll = (subjectOf: Subject): Line =>
    joinLines(
      kinds.map((kind) => describeChanges(frame, ofKind(kind), subjectOf)),
      ', ',
    );
  const describeMain = (subjectOf: Subject): Line => [...describeChanges(frame, main, subjectOf), ...rest];
  const fitting = [describeAll(namesOf), describeAll(countOf), describeMain(namesOf), describeMain(countOf)].find(
    (line) => widthOf(line) <= width,
  );
  // If even that is too long, the count of the rest goes, and then a part of the name.
  const nameWidth = width - widthOf(describeChanges(frame, main, () => []));
  return fitting ?? describeChanges(frame, main, (_, entities) => countOf(frame, entities, nameWidth));
}

/** "▲ A and B join". The changes must be of one kind, and there must be at least one. */
function describeChanges(frame: FrameContext, changes: readonly EntityChange[], subjectOf: Subject): Line {
  const [{ id, oldWeight }] = changes;
  const kind = shownKindOf(changes[0]);
  const last = changes[changes.length - 1];
  const { symbol, singular, plural } = CHANGE_LABELS[kind];
  const entities = [...new Set(changes.map((change) => change.id))].map((each) => frame.run.entity(each));
  if (entities.length > 1) return [plain(`${symbol} `), ...subjectOf(frame, entities), plain(` ${plural}`)];
  const isOfOneCpu =
    last.placement || (frame.run.cpus.length > 1 && changes.length === 1 && ['throttle', 'release'].includes(kind));
  const where = isOfOneCpu ? ` ${kind === 'move' ? 'to' : 'on'} CPU ${last.cpu}` : '';
  const what = kind === 'reweigh' ? `weight ${oldWeight} → ${last.weight}` : singular + where;
  return [{ text: `${symbol} `, id }, ...subjectOf(frame, entities), plain(` ${what}`)];
}

/** "A, B and C", or a count if there are too many to name. */
function namesOf(frame: FrameContext, entities: readonly Entity[]): Line {
  if (entities.length === 1 || entities.length > MAX_NAMES) return countOf(frame, entities);
  const names = entities.map((entity) => [frame.colouredName(entity, Infinity)]);
  return [...joinLines(names.slice(0, -1), ', '), plain(' and '), ...names[names.length - 1]];
}

/** "3 jobs". One job or group is still called by its name. */
function countOf(frame: FrameContext, entities: readonly Entity[], maxNameWidth = Infinity): Line {
  if (entities.length === 1) return [frame.colouredName(entities[0], maxNameWidth)];
  const nouns = new Set(entities.map((entity) => (isGroup(entity) ? 'groups' : 'jobs')));
  return [plain(`${withCommas(entities.length)} ${listInWords([...nouns])}`)];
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
  const indent = widest(lines.map(({ at }) => timeLabel(at)));
  return lines.map(({ at, text }) => ({ label: [muted(timeLabel(at).padStart(indent))], indent, text }));
}

function timeLabel(at: number): string {
  return `${at} ms `;
}
