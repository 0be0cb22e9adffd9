import { isGroupId } from '../../engine/ids.ts';
import { explanationOf } from '../../policies/explanation.ts';
import type { Key } from '../../terminal/keys.ts';
import type { Session } from '../state/session.ts';
import { addGroup, setLimit, toggleFold } from './actions/groups.ts';
import { addJob, addJobByForm, kill, reweigh, select, sleepOrWake } from './actions/jobs.ts';
import { measure } from './actions/measure.ts';
import { openFile } from './actions/open.ts';
import { chooseCompared, moveFocus, nextNewcomerRule, nextPolicy, toggleCompare } from './actions/policies.ts';
import { saveFile } from './actions/save.ts';
import { changeSpeed, changeZoom, jump, rewind, step, stepBack } from './actions/time.ts';
import { dismiss, goOn, pageBack, pageOn, tourBack, tourOn } from './actions/tour.ts';
import { reset, undo } from './actions/undo.ts';
import { hasCounters, toggleInspection, togglePlot, toggleSorting } from './actions/view.ts';
import { startGuessing } from './dialogs/guess.ts';
import { Help } from './dialogs/help.ts';
import { startTuning } from './dialogs/tuner.ts';

export interface Binding {
  /** Every key that does it. Help shows the first `shown` of them, or all. */
  readonly keys: readonly Key[];
  readonly shown?: number;
  readonly does: string;
  /** The same in the few columns that a narrow help screen has. Without it, the key is left out there. */
  readonly brief?: string;
  /** On a narrow help screen it is listed with the binding before it, whose `brief` speaks for both. */
  readonly sharesRow?: boolean;
  readonly actsOnSelection?: boolean;
  /** Its word in the footer, and how early it gets a place there. */
  readonly hint?: (session: Session) => string | false;
  readonly rank?: number;
  /** Its rank beside a measurement, where the footer has only the keys with one. */
  readonly measuredRank?: number;
  /** How many of its keys the footer shows, if more than one. */
  readonly hintKeys?: number;
  run(session: Session, key: Key): void;
}

/** -1 for the keys that mean "less", and 1 for the others. */
const sign = (key: Key, ...less: Key[]): -1 | 1 => (less.includes(key) ? -1 : 1);

/** The one table behind the keys, the footer, the help screen and the manual. */
// biome-ignore format: one binding to a line
export const KEYMAP: readonly Binding[] = [
  { keys: ['space', 'enter'], does: 'pause, resume, go on', brief: 'pause, go on', run: goOn, rank: 0, measuredRank: 0, hint: (s) => (s.isRunning ? 'pause' : s.notes.length === 0 ? 'play' : !s.request && s.canGoOn && 'go on') },
  { keys: ['right', 'l'], does: 'step to the next decision', brief: 'next decision', run: step, rank: 1, measuredRank: 1, hint: () => 'step' },
  { keys: ['left', 'h'], does: 'step back', brief: 'step back', run: stepBack, rank: 7, measuredRank: 2, hint: () => 'back' },
  { keys: ['pagedown', 'pageup'], does: 'next, previous note or step', brief: 'next note or step', run: (s, key) => (key === 'pageup' ? pageBack(s) : pageOn(s)) },
  { keys: ['0', 'home'], does: 'back to time 0, edits kept', brief: 'back to time 0', run: rewind },
  { keys: [':'], does: 'jump to a time', brief: 'jump to a time', run: jump },
  { keys: ['+', '-', '=', '_'], shown: 2, does: 'faster, slower', brief: 'faster, slower', run: (s, key) => changeSpeed(s, sign(key, '-', '_')), rank: 9, measuredRank: 7, hintKeys: 2, hint: () => 'speed' },
  { keys: [',', '.'], does: 'zoom the timeline out, in', brief: 'zoom out, in', run: (s, key) => changeZoom(s, sign(key, '.')), rank: 15, measuredRank: 2, hintKeys: 2, hint: () => 'zoom' },
  { keys: ['up', 'down', 'k', 'j'], does: 'select a job or a group', brief: 'select a job', run: (s, key) => select(s, sign(key, 'up', 'k')), rank: 2, hintKeys: 2, hint: (s) => s.isInspecting && 'select' },
  { keys: ['i'], does: 'inspect the selected job', brief: 'inspect it', run: toggleInspection, rank: 6, hint: (s) => !s.isInspecting && 'inspect' },
  { keys: ['a'], does: 'add a job now', brief: 'add job, by form', run: addJob, rank: 2, measuredRank: 6, hint: () => 'add job' },
  { keys: ['A'], does: 'add a job through a form', sharesRow: true, run: addJobByForm },
  { keys: ['x'], does: 'kill the selected job', brief: 'kill the selected', actsOnSelection: true, run: kill, rank: 14, hint: () => 'kill' },
  { keys: ['z'], does: 'put it to sleep, wake it', brief: 'sleep, wake', actsOnSelection: true, run: sleepOrWake, rank: 14, hint: () => 'sleep' },
  { keys: ['[', ']'], does: 'give it less, more weight', brief: 'less, more weight', actsOnSelection: true, run: (s, key) => reweigh(s, sign(key, '[')) },
  { keys: ['G'], does: 'make a new group', brief: 'make a group', run: addGroup },
  { keys: ['L'], does: "limit the selected group's CPU", brief: 'limit it, fold it', actsOnSelection: true, run: setLimit, rank: 7, hint: (s) => isGroupId(s.selected) && 'limit' },
  { keys: ['F'], does: 'fold the group, or unfold it', sharesRow: true, run: toggleFold, rank: 4, hint: (s) => s.run.groups.length > 0 && 'fold' },
  { keys: ['u'], does: 'undo an edit, tuning or reset', brief: 'undo, drop edits', run: undo },
  { keys: ['r'], does: 'reset, dropping the edits', sharesRow: true, run: reset },
  { keys: ['n'], does: 'next rule for newcomers', brief: 'next newcomer rule', run: nextNewcomerRule, rank: 3, hint: (s) => !s.isComparing && 'option' in s.catalog.policyOf(s.policy).newcomers && 'newcomer rule' },
  { keys: ['p'], does: 'next policy', brief: 'next policy', run: nextPolicy, rank: 5, measuredRank: 5, hint: () => 'policy' },
  { keys: ['e'], does: "tune the policy's options", brief: 'tune the policy', run: startTuning, rank: 11, hint: () => 'tune' },
  { keys: ['c'], does: 'compare policies, or stop', brief: 'compare, choose', run: toggleCompare, rank: 8, hint: (s) => (s.isComparing ? 'just one' : 'compare') },
  { keys: ['C'], does: 'choose which to compare', sharesRow: true, run: chooseCompared, rank: 4, hint: (s) => s.isComparing && 'choose' },
  { keys: ['tab', 'backtab'], shown: 1, does: 'focus another of them', brief: 'focus another', run: (s, key) => moveFocus(s, sign(key, 'backtab')), rank: 5, hint: (s) => s.isComparing && 'focus' },
  { keys: ['v'], does: 'plot the counters, large', brief: 'plot the counters', run: (s) => togglePlot(s, 'counters'), rank: 6, hint: (s) => s.plot !== 'counters' && hasCounters(s) && 'counters' },
  { keys: ['f'], does: 'plot the CPU owed, large', brief: 'plot the CPU owed', run: (s) => togglePlot(s, 'owed'), rank: 6, hint: (s) => s.plot !== 'owed' && 'fairness' },
  { keys: ['S'], does: 'sort rows by pick order, or stop', brief: 'sort by pick order', run: toggleSorting, rank: 15, hint: (s) => !s.isComparing && explanationOf(s.run.cpu.root).order !== undefined && 'sort' },
  { keys: ['g'], does: 'guess who runs next', brief: 'guess who is next', run: startGuessing, rank: 13, hint: () => 'guess' },
  { keys: ['m'], does: "measure on this machine's kernel", brief: 'run it for real', run: measure, rank: 10, measuredRank: 1, hint: (s) => (s.measurement ? 'again' : 'measure') },
  { keys: ['t', 'T'], does: 'tour: next, previous stop', brief: 'tour: on, back', run: (s, key) => (key === 't' ? tourOn(s) : tourBack(s)), rank: 10, hint: (s) => (s.tour === undefined ? 'tour' : 'skip') },
  { keys: ['o', 's'], does: 'open; save a run or a figure', brief: 'open, save', run: (s, key) => (key === 'o' ? openFile(s) : saveFile(s)) },
  { keys: ['escape'], does: 'close, or leave the tour', run: dismiss, rank: 1, measuredRank: 1, hint: (s) => (s.measuring ? 'stop' : s.isInspecting || s.plot || s.measurement ? 'close' : s.request ? 'skip note' : s.tour !== undefined && 'leave') },
  { keys: ['?'], does: 'help', run: (s) => { s.dialog = new Help(); }, rank: 0, measuredRank: 0, hint: () => 'help' },
  { keys: ['q', 'ctrl-c'], does: 'quit (Ctrl-Z suspends)', brief: 'quit', run: (s) => { s.hasQuit = true; }, rank: 0, measuredRank: 0, hint: () => 'quit' },
];

const ARROWS: Record<string, string> = { left: '←', right: '→', up: '↑', down: '↓' };
const NAMES: Record<string, string> = { escape: 'Esc', pagedown: 'PgDn', pageup: 'PgUp', space: 'space' };

export function keyLabel(key: Key, inWords = false): string {
  if (!inWords && key in ARROWS) return ARROWS[key];
  if (key.startsWith('ctrl-')) return `Ctrl-${key.slice(5).toUpperCase()}`;
  return NAMES[key] ?? (/^[a-z]\w/.test(key) ? key[0].toUpperCase() + key.slice(1) : key);
}

export function keysOf({ keys, shown }: Binding, inWords = false): string[] {
  return keys.slice(0, shown).map((key) => keyLabel(key, inWords));
}
