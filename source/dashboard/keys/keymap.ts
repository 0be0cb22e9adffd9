// The one table behind the dispatch, the footer, the help screen and the manual. The footer (screens/footer.ts) has
// room for only a word or two about a key, so it has labels of its own, and refers to the bindings here by name.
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
interface KeyRow {
  readonly actions: ReadonlyMap<Key, Action>;
  /** A whole phrase. The help screen never wraps it, so it must fit into a column there at every size. */
  readonly does: string;
}

interface Binding extends KeyRow {
  /** The heading under which the help screen and the manual list the keys. */
  readonly heading: string;
}

function bind(actions: Record<Key, Action>, does: string): KeyRow {
  return { actions: new Map(Object.entries(actions)), does };
}

function under<Name extends string>(heading: string, bindings: Record<Name, KeyRow>): Record<Name, Binding> {
  const entries = Object.entries<KeyRow>(bindings).map(([name, binding]) => [name, { ...binding, heading }]);
  return Object.fromEntries(entries);
}

// biome-ignore format: the columns are aligned, so that the keymap reads as a table
export const KEYMAP = {
  ...under('Start here', {
    play:     bind({ space: pauseOrContinue, enter: pauseOrContinue }, 'play, pause, or go on from a note'),
    step:     bind({ right: stepForward, l: stepForward },             'step to the next decision'),
    addJob:   bind({ a: addJob },                                      'add a job at this instant'),
    newcomer: bind({ n: nextNewcomerRule },                            'replay with a new rule for newcomers'),
    policy:   bind({ p: nextPolicy },                                  'replay under the next policy'),
    tour:     bind({ t: nextTourStop },                                'take the tour, or go to its next stop'),
  }),
  ...under('Move in time', {
    back:     bind({ left: stepBack, h: stepBack },                            'step back one decision'),
    next:     bind({ pagedown: goToNextNote },                                 'advance a note, event or step'),
    previous: bind({ pageup: goToPreviousNote },                               'go back a note, event or step'),
    rewind:   bind({ 0: rewind, home: rewind },                                'go to time 0, keeping edits'),
    jump:     bind({ ':': jumpToTime },                                        'jump to a time that you type'),
    speed:    bind({ '+': speedUp, '-': slowDown, '=': speedUp, _: slowDown }, 'play faster or slower'),
  }),
  ...under('Look closer', {
    select:   bind({ up: selectUp, down: selectDown, k: selectUp, j: selectDown }, 'select a job or a group'),
    inspect:  bind({ i: toggleInspection },                                        'inspect the selection'),
    counters: bind({ v: toggleCounterPlot },                                       'plot pass or vruntime'),
    owed:     bind({ f: toggleOwedPlot },                                          'plot the CPU time owed'),
    sort:     bind({ S: toggleSorting },                                           'sort by who runs next'),
    zoom:     bind({ ',': zoomOut, '.': zoomIn },                                  'zoom out or in'),
  }),
  ...under('Change the jobs', {
    jobForm:  bind({ A: addJobByForm },                    'add a job through a form'),
    kill:     bind({ x: killJob },                         'kill the selected job'),
    sleep:    bind({ z: sleepOrWake },                     'put it to sleep, or wake it'),
    weight:   bind({ '[': lowerWeight, ']': raiseWeight }, 'lower or raise its weight'),
    undo:     bind({ u: undo },                            'undo the last change'),
    reset:    bind({ r: resetRun },                        'reset, and drop all your edits'),
  }),
  ...under('Study the policies', {
    tune:     bind({ e: startTuning },                         "tune the policy and the CPUs"),
    compare:  bind({ c: toggleComparison },                    'start or stop comparing them'),
    choose:   bind({ C: chooseComparison },                    'choose which ones to compare'),
    focus:    bind({ tab: focusNext, backtab: focusPrevious }, 'move the focus to the next one'),
    guess:    bind({ g: startGuessing },                       'guess who runs next'),
    measure:  bind({ m: measureOrReopen },                     "measure this machine's kernel"),
  }),
  ...under('Group the jobs', {
    addGroup: bind({ G: addGroup },   'make a new group'),
    limit:    bind({ L: limitGroup }, "limit the selected group's CPU"),
    fold:     bind({ F: toggleFold }, 'fold or unfold its rows'),
  }),
  ...under('Open, save and leave', {
    open:     bind({ o: showOpenDialog },       'open a scenario or a file'),
    save:     bind({ s: showSaveDialog },       'save the run, or a figure'),
    tourBack: bind({ T: previousTourStop },     'go back a stop on the tour'),
    close:    bind({ escape: closeTopmost },    'leave a panel or the tour'),
    help:     bind({ '?': showHelp },           'show the help'),
    quit:     bind({ q: quit, 'ctrl-c': quit }, 'quit (Ctrl-Z suspends)'),
  }),
};

export type BindingName = keyof typeof KEYMAP;

export const BINDING_NAMES = Object.keys(KEYMAP) as BindingName[];

/** The bindings that share a heading. */
export interface KeySection {
  readonly heading: string;
  readonly names: readonly BindingName[];
}

/** In the order of the table. The first section has the keys that a new user needs. */
export const KEY_SECTIONS: readonly KeySection[] = [...new Set(BINDING_NAMES.map((name) => KEYMAP[name].heading))].map(
  (heading) => ({ heading, names: BINDING_NAMES.filter((name) => KEYMAP[name].heading === heading) }),
);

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
