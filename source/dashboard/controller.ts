// The controller is the dashboard's main loop. This is how the key `a`, which adds a job, reaches the screen:
//
//  1. `useKeys` (components/app.tsx) reads the key from the terminal and calls `Controller.press`, which queues it.
//  2. `processQueue` gives the key to `dispatch` (keys/dispatch.ts). No dialog wants it, so the keymap
//     (keys/keymap.ts) names its action, `addJob`.
//  3. `addJob` (keys/actions/edit-jobs.ts) changes the session: through `makeEdit` (undo.ts) it adds an edit to the
//     experiment, which must then replay the run up to the present instant.
//  4. `processQueue` runs that replay a part at a time, and lets Node read the keyboard between the parts.
//  5. `ensureHistory` (screens/ensure-history.ts) makes sure that the history which the screen needs is recorded.
//  6. When no key is left, `buildScene` (screens/build-scene.ts) turns the session into a scene, which is one frame
//     as plain data.
//  7. `publishScene` tells React, `App` draws the scene with Ink, and main.tsx hands Ink's text to `Screen`
//     (terminal/screen.ts), which paints the cells that have changed.
//
// While the clock runs, `advanceBy` is called once a frame, and takes the same path from step 4 on.
import type { Key } from '../terminal/key-names.ts';
import { reloadPolicy } from './keys/actions/change-policy.ts';
import { advanceClock, pauseAtNote } from './keys/actions/move-in-time.ts';
import { stopGuessing } from './keys/dialogs/guess.ts';
import { dispatch, dispatchPaste } from './keys/dispatch.ts';
import { stopMeasuring } from './measure/measurement-actions.ts';
import { buildScene } from './screens/build-scene.ts';
import { ensureHistory } from './screens/ensure-history.ts';
import { FrameContext } from './screens/frame-context.ts';
import type { Scene } from './screens/scene.ts';
import { clockSpeed, isClockRunning } from './state/playback.ts';
import type { Session } from './state/session.ts';
import type { Display } from './state/view.ts';

/** A replay first shows its progress after this long. */
const FIRST_PROGRESS_MS = 15;
const PROGRESS_INTERVAL_MS = 100;
/** Until a replay has lasted this long, an Esc behind other keys was typed ahead with them, and does not stop it. */
const TYPE_AHEAD_MS = 1000;
/** How long a message stays while the clock runs. */
const MESSAGE_SECONDS = 5;

type Input = Key | { readonly pasted: string };

/**
 * Feeds keys and the passing of time to a session, in order, and hands React each scene. Keys wait while a replay runs.
 */
export class Controller {
  /** Whether the scene was last changed by the running clock, and not by the user. */
  isClockDriven = false;
  /** Whether the queue is being processed. Seen from outside the controller, that means that a replay is under way. */
  isBusy = false;
  private scene!: Scene;
  private readonly listeners = new Set<() => void>();
  private readonly inputs: Input[] = [];
  /** The callbacks of `Session.enqueue`. They run before any key that is waiting. */
  private readonly callbacks: (() => void)[] = [];
  private isReloadingPolicy = false;
  /** These two are times on the clock of `performance.now()`. */
  private nextProgressAt = 0;
  private typeAheadEndsAt = 0;
  private messageAgeSeconds = 0;

  constructor(
    readonly session: Session,
    display: Display,
  ) {
    session.enqueue = (callback) => {
      this.callbacks.push(callback);
      this.startProcessing();
    };
    this.setDisplay(display);
    // React needs a first scene, even if the session opens with a long replay.
    if (this.isBusy) this.publishScene();
  }

  // React's `useSyncExternalStore` calls these two without `this`.
  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  readonly getScene = (): Scene => this.scene;

  /** Queues a key. Only the keys that interrupt a measurement or a replay act at once. */
  press(key: Key): void {
    const { session } = this;
    const isNextInQueue = this.inputs.length === 0;
    this.isClockDriven = false;
    if (key === 'ctrl-c' && session.measurements.pending) {
      stopMeasuring(session);
      this.startProcessing();
    } else if (key === 'ctrl-c' || (key === 'q' && this.isBusy && isNextInQueue && !session.dialog)) {
      this.quit();
    } else if (key === 'escape' && this.isBusy && (isNextInQueue || performance.now() > this.typeAheadEndsAt)) {
      this.stopReplay();
    } else {
      this.inputs.push(key);
      this.messageAgeSeconds = 0;
      this.startProcessing();
    }
  }

  paste(pasted: string): void {
    this.isClockDriven = false;
    this.inputs.push({ pasted });
    this.startProcessing();
  }

  quit(): void {
    this.session.hasQuit = true;
    this.publishScene();
  }

  /** Called when the terminal has changed its size, or has turned out to need ASCII. */
  setDisplay(display: Display): void {
    this.session.display = display;
    this.isClockDriven = false;
    this.startProcessing();
  }

  /** Moves the run on by `ms` of simulated time. During a replay it does nothing, and that time is not made up. */
  advanceBy(ms: number): void {
    const { session } = this;
    if (this.isBusy || !isClockRunning(session)) return;
    this.messageAgeSeconds += ms / clockSpeed(session);
    if (this.messageAgeSeconds > MESSAGE_SECONDS) session.message = undefined;
    this.isClockDriven = true;
    advanceClock(session, ms);
    this.startProcessing();
  }

  /** Reloads a user's policy if its file has been saved since it was loaded. */
  checkPolicyFiles(): void {
    if (this.isBusy) return;
    const changed = this.session.catalog.files.find(({ file }) => file?.isStale);
    if (!changed) return;
    this.isClockDriven = false;
    this.messageAgeSeconds = 0;
    this.isReloadingPolicy = true;
    reloadPolicy(this.session, changed);
    this.startProcessing();
  }

  private stopReplay(): void {
    const { session } = this;
    this.inputs.length = 0;
    session.experiment.cutSeekShort();
    session.playback.isPaused = true;
    session.dialog = undefined;
  }

  private startProcessing(): void {
    if (this.isBusy) return;
    this.isBusy = true;
    this.nextProgressAt = performance.now() + FIRST_PROGRESS_MS;
    this.typeAheadEndsAt = performance.now() + TYPE_AHEAD_MS;
    this.processQueue();
  }

  /** Handles callbacks and keys until none is left. Each is handled only when the replay before it has finished. */
  private processQueue(): void {
    const { session } = this;
    let frame: FrameContext | undefined;
    while (!session.hasQuit) {
      const { seekTarget } = session.experiment;
      const hasArrived = session.experiment.continueSeek();
      if (!hasArrived) {
        this.showProgress();
        setImmediate(() => this.processQueue());
        return;
      }
      if (seekTarget?.untilAllExited) pauseAtNote(session);
      this.handlePolicyFault();

      const callback = this.callbacks.shift();
      if (callback) {
        callback();
        continue;
      }
      frame = new FrameContext(session);
      const needsReplay = ensureHistory(frame);
      if (needsReplay) continue;

      const input = this.inputs.shift();
      if (input === undefined) break;
      if (typeof input === 'string') dispatch(session, input);
      else dispatchPaste(session, input.pasted);
    }
    this.isBusy = false;
    if (this.isClockDriven && !isClockRunning(session)) this.isClockDriven = false;
    this.publishScene(frame);
  }

  /** If a user's policy has failed during the replay, ends any guess, and takes back the message of a reload. */
  private handlePolicyFault(): void {
    const { session } = this;
    const { experiment } = session;
    // That message says that the jobs were replayed under the saved file, which has turned out to be untrue.
    if (this.isReloadingPolicy && (experiment.fault || experiment.rejectedReload)) session.message = undefined;
    this.isReloadingPolicy = false;
    if (experiment.fault) stopGuessing(session);
  }

  private showProgress(): void {
    if (performance.now() < this.nextProgressAt) return;
    this.nextProgressAt = performance.now() + PROGRESS_INTERVAL_MS;
    this.publishScene();
  }

  private publishScene(frame?: FrameContext): void {
    if (this.session.hasQuit) {
      this.session.measurements.abort();
      this.scene = { ...this.scene, speed: 0, hasQuit: true };
    } else this.scene = buildScene(this.session, frame);
    for (const listener of this.listeners) listener();
  }
}
