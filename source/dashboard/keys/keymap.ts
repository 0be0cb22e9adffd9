// The one table behind the dispatch, the footer, the help screen and the manual. The footer (screens/footer.ts) and
// the narrow help screen (screens/dialogs/help-screen.ts) have shorter words of their own, and refer to the bindings
// here by name.
import type { Key } from '../../terminal/key-names.ts';
import { measureOrReopen } from '../measure/measurement-actions.ts';
import type { Session } from '../state/session.ts';
import {
  chooseComparison,
  focusNext,
  focusPrevious,
  nextNewcomerRule,
  nextPolicy,
  toggleComparison,
} from './actions/change-policy.ts';
import {
  closeTopmost,
  quit,
  selectDown,
  selectUp,
  toggleCounterPlot,
  toggleInspection,
  toggleOwedPlot,
  toggleSorting,
  zoomIn,
  zoomOut,
} from './actions/change-view.ts';
import { addGroup, limitGroup, toggleFold } from './actions/edit-groups.ts';
import { addJob, addJobByForm, killJob, lowerWeight, raiseWeight, sleepOrWake } from './actions/edit-jobs.ts';
import { goToNextNote, goToPreviousNote, pauseOrContinue } from './actions/follow-notes.ts';
import { jumpToTime, rewind, slowDown, speedUp, stepBack, stepForward } from './actions/move-in-time.ts';
import { showOpenDialog } from './actions/open.ts';
import { showSaveDialog } from './actions/save.ts';
import { nextTourStop, previousTourStop } from './actions/tour.ts';
import { resetRun, undo } from './actions/undo.ts';
import { startGuessing } from './dialogs/guess.ts';
import { showHelp } from './dialogs/help-dialog.ts';
import { startTuning } from './dialogs/tuner.ts';

type Action = (session: Session) => void;

/** A row of the help screen and of the manual: some related keys, each with its action, and what they do. */
interface Binding {
  readonly actions: ReadonlyMap<Key, Action>;
  readonly does: string;
}

function bind(actions: Record<Key, Action>, does: string): Binding {
  return { actions: new Map(Object.entries(actions)), does };
}

// biome-ignore format: the columns are aligned, so that the keymap reads as a table
export const KEYMAP = {
  play:     bind({ space: pauseOrContinue, enter: pauseOrContinue },             'pause, resume, go on'),
  step:     bind({ right: stepForward, l: stepForward },                         'step to the next decision'),
  back:     bind({ left: stepBack, h: stepBack },                                'step back'),
  page:     bind({ pagedown: goToNextNote, pageup: goToPreviousNote },           'next, previous note or step'),
  rewind:   bind({ 0: rewind, home: rewind },                                    'back to time 0, edits kept'),
  jump:     bind({ ':': jumpToTime },                                            'jump to a time'),
  speed:    bind({ '+': speedUp, '-': slowDown, '=': speedUp, _: slowDown },     'faster, slower'),
  zoom:     bind({ ',': zoomOut, '.': zoomIn },                                  'zoom the timeline out, in'),
  select:   bind({ up: selectUp, down: selectDown, k: selectUp, j: selectDown }, 'select a job or a group'),
  inspect:  bind({ i: toggleInspection },                                        'inspect the selected job'),
  addJob:   bind({ a: addJob },                                                  'add a job now'),
  jobForm:  bind({ A: addJobByForm },                                            'add a job through a form'),
  kill:     bind({ x: killJob },                                                 'kill the selected job'),
  sleep:    bind({ z: sleepOrWake },                                             'put it to sleep, wake it'),
  weight:   bind({ '[': lowerWeight, ']': raiseWeight },                         'give it less, more weight'),
  addGroup: bind({ G: addGroup },                                                'make a new group'),
  limit:    bind({ L: limitGroup },                                              "limit the selected group's CPU"),
  fold:     bind({ F: toggleFold },                                              'fold the group, or unfold it'),
  undo:     bind({ u: undo },                                                    'undo an edit, tuning or reset'),
  reset:    bind({ r: resetRun },                                                'reset, dropping the edits'),
  newcomer: bind({ n: nextNewcomerRule },                                        'next rule for newcomers'),
  policy:   bind({ p: nextPolicy },                                              'next policy'),
  tune:     bind({ e: startTuning },                                             "tune the policy's options"),
  compare:  bind({ c: toggleComparison },                                        'compare policies, or stop'),
  choose:   bind({ C: chooseComparison },                                        'choose which to compare'),
  focus:    bind({ tab: focusNext, backtab: focusPrevious },                     'focus another of them'),
  counters: bind({ v: toggleCounterPlot },                                       'plot the counters, large'),
  owed:     bind({ f: toggleOwedPlot },                                          'plot the CPU owed, large'),
  sort:     bind({ S: toggleSorting },                                           'sort rows by pick order, or stop'),
  guess:    bind({ g: startGuessing },                                           'guess who runs next'),
  measure:  bind({ m: measureOrReopen },                                         "measure on this machine's kernel"),
  tour:     bind({ t: nextTourStop, T: previousTourStop },                       'tour: next, previous stop'),
  files:    bind({ o: showOpenDialog, s: showSaveDialog },                       'open; save a run or a figure'),
  close:    bind({ escape: closeTopmost },                                       'close, or leave the tour'),
  help:     bind({ '?': showHelp },                                              'help'),
  quit:     bind({ q: quit, 'ctrl-c': quit },                                    'quit (Ctrl-Z suspends)'),
};

export type BindingName = keyof typeof KEYMAP;

/** In the order of the table, which is also that of the footer, the help screen and the manual. */
export const BINDING_NAMES = Object.keys(KEYMAP) as BindingName[];

/** These keys work, but are not worth listing: each is a listed key with or without Shift. */
const UNLISTED_KEYS: readonly Key[] = ['=', '_', 'backtab'];

/** The first two keys of these bindings are opposites, which are shown together even where room is short. */
const PAIRED: readonly BindingName[] = ['speed', 'zoom', 'select'];

/** The keys that the help screen and the manual give for a binding. */
export function listedKeys(name: BindingName): Key[] {
  return [...KEYMAP[name].actions.keys()].filter((key) => !UNLISTED_KEYS.includes(key));
}

/** The key or two that stand for a binding where room is short. */
export function mainKeys(name: BindingName): Key[] {
  return listedKeys(name).slice(0, PAIRED.includes(name) ? 2 : 1);
}

const ARROWS: Record<string, string> = { left: '←', right: '→', up: '↑', down: '↓' };
const KEY_NAMES: Record<string, string> = { escape: 'Esc', pagedown: 'PgDn', pageup: 'PgUp', space: 'space' };

/** A key as the user sees it written. With `inWords`, an arrow key is "Left" and not "←". */
export function keyLabel(key: Key, inWords = false): string {
  if (!inWords && key in ARROWS) return ARROWS[key];
  if (key.startsWith('ctrl-')) return `Ctrl-${key.slice('ctrl-'.length).toUpperCase()}`;
  const isWord = /^[a-z]\w/.test(key);
  return KEY_NAMES[key] ?? (isWord ? key[0].toUpperCase() + key.slice(1) : key);
}

export function keyLabels(keys: readonly Key[], inWords = false): string {
  return keys.map((key) => keyLabel(key, inWords)).join(' ');
}
