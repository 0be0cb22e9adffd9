import type { Key } from '../terminal/keys.ts';
import { openFile, saveFile } from './actions/files.ts';
import { addJob, addJobByForm, kill, reset, reweigh, select, sleepOrWake, undo } from './actions/jobs.ts';
import { chooseCompared, moveFocus, nextNewcomerRule, nextPolicy, toggleCompare } from './actions/policies.ts';
import { changeSpeed, changeZoom, jump, rewind, step, stepBack } from './actions/time.ts';
import { dismiss, goOn, tourBack, tourOn } from './actions/tour.ts';
import { startGuessing } from './dialogs/guess.ts';
import { Help } from './dialogs/help.ts';
import { startTuning } from './dialogs/tuner.ts';
import type { Session } from './session.ts';

export interface Binding {
  /** Every key that does it. Help shows the first `shown` of them, or all. */
  readonly keys: readonly Key[];
  readonly shown?: number;
  readonly does: string;
  /** Its word in the footer, and how early it gets a place there. */
  readonly hint?: (session: Session) => string | false;
  readonly rank?: number;
  /** How many of its keys the footer shows, if more than one. */
  readonly hintKeys?: number;
  run(session: Session, key: Key): void;
}

/** -1 for the keys that mean "less", and 1 for the others. */
const sign = (key: Key, ...less: Key[]): -1 | 1 => (less.includes(key) ? -1 : 1);

/** The one table behind the keys, the footer, the help screen and the manual. */
// biome-ignore format: one binding to a line
export const KEYMAP: readonly Binding[] = [
  { keys: ['space', 'enter'], does: 'pause, resume, go on', run: goOn, rank: 0, hint: (s) => (s.isRunning ? 'pause' : s.notes.length === 0 ? 'play' : !s.request && 'go on') },
  { keys: ['right', 'l'], does: 'step to the next decision', run: step, rank: 1, hint: () => 'step' },
  { keys: ['left', 'h'], does: 'step back', run: stepBack, rank: 6, hint: () => 'back' },
  { keys: ['0', 'home'], does: 'back to time 0, edits kept', run: rewind },
  { keys: [':'], does: 'jump to a time', run: jump },
  { keys: ['+', '-', '=', '_'], shown: 2, does: 'faster, slower', run: (s, key) => changeSpeed(s, sign(key, '-', '_')), rank: 8, hintKeys: 2, hint: () => 'speed' },
  { keys: [',', '.'], does: 'zoom the timeline out, in', run: (s, key) => changeZoom(s, sign(key, '.')), rank: 14, hintKeys: 2, hint: () => 'zoom' },
  { keys: ['up', 'down', 'k', 'j'], does: 'select a job', run: (s, key) => select(s, sign(key, 'up', 'k')) },
  { keys: ['a'], does: 'add a job now', run: addJob, rank: 2, hint: () => 'add job' },
  { keys: ['A'], does: 'add a job through a form', run: addJobByForm },
  { keys: ['x'], does: 'kill the selected job', run: kill, rank: 13, hint: () => 'kill' },
  { keys: ['z'], does: 'put it to sleep, wake it', run: sleepOrWake, rank: 13, hint: () => 'sleep' },
  { keys: ['[', ']'], does: 'give it less, more weight', run: (s, key) => reweigh(s, sign(key, '[')) },
  { keys: ['u'], does: 'undo an edit or a reset', run: undo },
  { keys: ['r'], does: 'reset, dropping the edits', run: reset },
  { keys: ['n'], does: 'next rule for newcomers', run: nextNewcomerRule, rank: 3, hint: (s) => !s.isComparing && 'newcomer rule' },
  { keys: ['p'], does: 'next policy', run: nextPolicy, rank: 5, hint: () => 'policy' },
  { keys: ['e'], does: "tune the policy's options", run: startTuning, rank: 10, hint: () => 'tune' },
  { keys: ['c'], does: 'compare policies, or stop', run: toggleCompare, rank: 7, hint: (s) => (s.isComparing ? 'just one' : 'compare') },
  { keys: ['C'], does: 'choose which to compare', run: chooseCompared, rank: 4, hint: (s) => s.isComparing && 'choose' },
  { keys: ['tab', 'backtab'], shown: 1, does: 'focus another of them', run: (s, key) => moveFocus(s, sign(key, 'backtab')), rank: 3, hint: (s) => s.isComparing && 'focus' },
  { keys: ['f'], does: 'enlarge the fairness plot', run: (s) => { s.showsPlot = !s.showsPlot; }, rank: 11, hint: () => 'fairness' },
  { keys: ['g'], does: 'guess who runs next', run: startGuessing, rank: 12, hint: () => 'guess' },
  { keys: ['t', 'T'], does: 'tour: next, previous stop', run: (s, key) => (key === 't' ? tourOn(s) : tourBack(s)), rank: 9, hint: (s) => (s.tour === undefined ? 'tour' : 'skip') },
  { keys: ['o', 's'], does: 'open, save a scenario', run: (s, key) => (key === 'o' ? openFile(s) : saveFile(s)) },
  { keys: ['escape'], does: 'close, or leave the tour', run: dismiss, rank: 1, hint: (s) => (s.request ? 'skip note' : s.tour !== undefined && 'leave') },
  { keys: ['?'], does: 'help', run: (s) => { s.dialog = new Help(); }, rank: 0, hint: () => 'help' },
  { keys: ['q', 'ctrl-c'], does: 'quit (Ctrl-Z suspends)', run: (s) => { s.hasQuit = true; }, rank: 0, hint: () => 'quit' },
];

const ARROWS: Record<string, string> = { left: '←', right: '→', up: '↑', down: '↓' };

export function keyLabel(key: Key, inWords = false): string {
  if (!inWords && key in ARROWS) return ARROWS[key];
  if (key.startsWith('ctrl-')) return `Ctrl-${key.slice(5).toUpperCase()}`;
  if (key === 'space' || !/^[a-z]{2}/.test(key)) return key;
  return key === 'escape' ? 'Esc' : key[0].toUpperCase() + key.slice(1);
}

export function keysOf({ keys, shown }: Binding, inWords = false): string[] {
  return keys.slice(0, shown).map((key) => keyLabel(key, inWords));
}
