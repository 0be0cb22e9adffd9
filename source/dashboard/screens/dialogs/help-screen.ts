// The help screen: a panel of keys, and under it a glossary of the words that the dashboard shows.
import type { Terms } from '../../../policies/policy.ts';
import { widest } from '../../../text/width.ts';
import { wrap } from '../../../text/wrap.ts';
import type { HelpDialog } from '../../keys/dialogs/help-dialog.ts';
import { wrapAround } from '../../keys/direction.ts';
import { BINDING_NAMES, type BindingName, KEYMAP, keyLabels, listedKeys, mainKeys } from '../../keys/keymap.ts';
import { shortName } from '../../state/policy-names.ts';
import type { Session } from '../../state/session.ts';
import type { FrameContext } from '../frame-context.ts';
import { rowsLeftBeside } from '../layout/share-rows.ts';
import type { Panel, ProseBlock } from '../scene.ts';
import { muted, plain, prose, strong } from '../spans.ts';

const COMMON_TERMS: Terms = {
  order: 'Its place in the queue as things stand. A turn may change it.',
  share: 'Its weight over that of all runnable jobs.',
  got: 'The part of the CPU that it has had since it arrived.',
  fair: 'The CPU time that its share would have given it.',
  owed: 'Fair minus CPU time: + is behind, - is ahead.',
  unfairness: 'The furthest that any job has been from fair.',
  '≈': 'A break in the scale: only the ends of the bars are to scale.',
};
const GROUP_TERMS: Terms = {
  group: 'Competes as one job, and shares what it gets among its members.',
  share: "Its part of its group's weight, times that group's share.",
  worth: "Under a lottery, a job's tickets in the global currency.",
  quota: 'The CPU time that a group may use in each period.',
  throttled: 'Its quota is used, so it waits for a refill, even on an idle CPU.',
};
const MEASURED_TERMS: Terms = {
  real: 'What the kernel did with the jobs, as threads on one CPU.',
  model: "The simulation of that kernel, with the machine's settings.",
  share: 'Its part of the CPU time that all our jobs got.',
  turns: 'How often it got the CPU. Near ties may change their order.',
  delay: 'The mean ms from waking, or from joining late, to running.',
  others: 'Other processes and interrupts, while one of our jobs waited.',
  vruntime: "The kernel's own count of CPU time by weight, at ▼.",
};

/** A narrow screen has few columns for what a key does, and lets some pairs of bindings share a row. */
const NARROW_ROWS: readonly (readonly [names: readonly BindingName[], does: string])[] = [
  [['play'], 'pause, go on'],
  [['step'], 'next decision'],
  [['back'], 'step back'],
  [['page'], 'next note or step'],
  [['rewind'], 'back to time 0'],
  [['jump'], 'jump to a time'],
  [['speed'], 'faster, slower'],
  [['zoom'], 'zoom out, in'],
  [['select'], 'select a job'],
  [['inspect'], 'inspect it'],
  [['addJob', 'jobForm'], 'add job, by form'],
  [['kill'], 'kill the selected'],
  [['sleep'], 'sleep, wake'],
  [['weight'], 'less, more weight'],
  [['addGroup'], 'make a group'],
  [['limit', 'fold'], 'limit it, fold it'],
  [['undo', 'reset'], 'undo, drop edits'],
  [['newcomer'], 'next newcomer rule'],
  [['policy'], 'next policy'],
  [['tune'], 'tune the policy'],
  [['compare', 'choose'], 'compare, choose'],
  [['focus'], 'focus another'],
  [['counters'], 'plot the counters'],
  [['owed'], 'plot the CPU owed'],
  [['sort'], 'sort by pick order'],
  [['guess'], 'guess who is next'],
  [['measure'], 'run it for real'],
  [['tour'], 'tour: on, back'],
  [['files'], 'open, save'],
  [['quit'], 'quit'],
];
/** If a row's keys take more columns than this on a narrow screen, only the main keys are given. */
const NARROW_KEYS_WIDTH = 3;
/** The help screen leaves out the two keys that open and close it. */
const NOT_IN_HELP: readonly BindingName[] = ['help', 'close'];
const KEY_COLUMNS = 3;
/** From this width on, each key gets its full description. */
const WIDTH_FOR_FULL_DESCRIPTIONS = 140;

export function helpPanels(frame: FrameContext, help: HelpDialog): Panel[] {
  const keys = keysPanel(frame);
  return [keys, glossaryPanel(frame, help, rowsLeftBeside(keys.rows, frame.height))];
}

function keysPanel({ session, width }: FrameContext): Panel {
  const { isAscii } = session.display;
  const keyRows = width >= WIDTH_FOR_FULL_DESCRIPTIONS ? wideKeyRows(isAscii) : narrowKeyRows(isAscii);
  const rows = Math.ceil(keyRows.length / KEY_COLUMNS);
  const blocks = Array.from({ length: KEY_COLUMNS }, (_, column) => ({
    ...keyBlock(keyRows.slice(column * rows, (column + 1) * rows)),
    width: Math.floor(width / KEY_COLUMNS),
  }));
  const caption = [muted('[A] is selected  ▶ runs  · waits  z sleeps')];
  return { title: 'Keys', caption, rows, body: { kind: 'prose', blocks } };
}

function glossaryPanel({ session, width }: FrameContext, help: HelpDialog, rows: number): Panel {
  const { subject, terms } = glossaryOf(session);
  const indent = widest(Object.keys(terms)) + 1;
  const entries = Object.entries(terms).flatMap(([term, meaning]) =>
    wrap(meaning, width - indent).map((line, row) => ({
      label: row === 0 ? [strong(term)] : undefined,
      indent,
      text: [plain(line)],
    })),
  );
  const pageCount = Math.ceil(entries.length / rows);
  const page = wrapAround(help.page % pageCount, pageCount);
  return {
    title: 'Words',
    subtitle: `of ${subject}`,
    caption: pageCount > 1 ? [muted(`page ${page + 1} of ${pageCount}`)] : undefined,
    rows,
    body: prose(entries.slice(page * rows, (page + 1) * rows)),
  };
}

function glossaryOf({ screen, catalog, policy, policies, run }: Session): { subject: string; terms: Terms } {
  if (screen.kind === 'measurement') return { subject: 'a measurement', terms: MEASURED_TERMS };
  const focusFirst = [policy, ...policies];
  const ofPolicies = focusFirst.map((spec) => catalog.policyOf(spec).terms);
  const ofGroups = run.groups.length > 0 ? GROUP_TERMS : {};
  // A word is listed where it first appears here, with the last meaning that it is given. So the words of groups come
  // first, and their meanings win. The meanings of the policy in focus win over those of the other policies.
  const terms: Terms = Object.assign({}, ofGroups, ...ofPolicies, COMMON_TERMS, ofPolicies[0], ofGroups);
  const names = new Set(focusFirst.map((spec) => shortName(catalog, spec)));
  return { subject: [...names].join(', '), terms };
}

interface KeyRow {
  readonly keys: string;
  readonly does: string;
}

function wideKeyRows(inWords = false): KeyRow[] {
  const names = BINDING_NAMES.filter((name) => !NOT_IN_HELP.includes(name));
  return names.map((name) => ({ keys: keyLabels(listedKeys(name), inWords), does: KEYMAP[name].does }));
}

function narrowKeyRows(inWords = false): KeyRow[] {
  return NARROW_ROWS.map(([names, does]) => {
    const all = keyLabels(names.flatMap(listedKeys), inWords);
    return { keys: all.length <= NARROW_KEYS_WIDTH ? all : keyLabels(mainKeys(names[0]), inWords), does };
  });
}

function keyBlock(rows: readonly KeyRow[]): ProseBlock {
  const indent = widest(rows.map(({ keys }) => keys)) + 1;
  return { entries: rows.map(({ keys, does }) => ({ label: [strong(keys)], indent, text: [plain(does)] })) };
}
