import type { Key } from '../terminal/keys.ts';
import { stopMeasuring } from './keys/actions/measure.ts';
import { reloadPolicy } from './keys/actions/policies.ts';
import { advance, pauseAtNote } from './keys/actions/time.ts';
import { dispatch, paste } from './keys/dispatch.ts';
import { FrameContext } from './screens/frame-context.ts';
import { prepare } from './screens/prepare.ts';
import { present } from './screens/present.ts';
import type { Scene } from './screens/scene.ts';
import type { Display, Session } from './state/session.ts';

/** A replay shows its progress after this long, and then this often. */
const FIRST_PROGRESS_MS = 15;
const PROGRESS_MS = 100;
/** Until a replay has lasted this long, an Esc behind other keys is taken to belong with them. */
const TYPE_AHEAD_MS = 1000;
const MESSAGE_SECONDS = 5;

/** Feeds keys and clock ticks to a session, in order, and hands React each scene to draw. Keys wait while a replay runs. */
export class Controller {
  /** Whether the clock, and no key, made the last change. */
  isTicking = false;
  private scene!: Scene;
  private readonly listeners = new Set<() => void>();
  private readonly keys: (Key | { readonly pasted: string })[] = [];
  private readonly tasks: (() => void)[] = [];
  private isWorking = false;
  private isReloading = false;
  private nextProgress = 0;
  private typeAheadEnds = 0;
  private messageAge = 0;

  constructor(
    readonly session: Session,
    display: Display,
  ) {
    session.post = (task) => {
      this.tasks.push(task);
      this.start();
    };
    this.fit(display);
    if (this.isWorking) this.notify();
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  readonly getScene = (): Scene => this.scene;

  get isBusy(): boolean {
    return this.isWorking;
  }

  press(key: Key): void {
    const { session } = this;
    this.isTicking = false;
    if (key === 'ctrl-c' && session.measuring) {
      stopMeasuring(session);
      this.start();
    } else if (key === 'ctrl-c' || (key === 'q' && this.isWorking && this.keys.length === 0 && !session.dialog)) {
      this.quit();
    } else if (
      key === 'escape' &&
      this.isWorking &&
      (this.keys.length === 0 || performance.now() > this.typeAheadEnds)
    ) {
      this.keys.length = 0;
      session.experiment.stop();
      session.playing = false;
      session.dialog = undefined;
    } else {
      this.keys.push(key);
      this.messageAge = 0;
      this.start();
    }
  }

  quit(): void {
    this.session.hasQuit = true;
    this.notify();
  }

  paste(pasted: string): void {
    this.isTicking = false;
    this.keys.push({ pasted });
    this.start();
  }

  /** The terminal has changed its size, or turned out to need ASCII. */
  fit(display: Display): void {
    this.session.display = display;
    this.isTicking = false;
    this.start();
  }

  /** The clock has run for `ms` of simulated time. */
  tick(ms: number): void {
    if (this.isWorking || !this.session.isRunning) return;
    this.messageAge += ms / this.session.speed;
    if (this.messageAge > MESSAGE_SECONDS) this.session.message = undefined;
    this.isTicking = true;
    advance(this.session, ms);
    this.start();
  }

  /** Looks for policy files that have been saved. */
  checkFiles(): void {
    const saved = this.isWorking ? undefined : this.session.catalog.files.find(({ file }) => file?.isStale);
    if (!saved) return;
    this.isTicking = false;
    this.messageAge = 0;
    this.isReloading = true;
    reloadPolicy(this.session, saved);
    this.start();
  }

  private start(): void {
    if (this.isWorking) return;
    this.isWorking = true;
    this.nextProgress = performance.now() + FIRST_PROGRESS_MS;
    this.typeAheadEnds = performance.now() + TYPE_AHEAD_MS;
    this.work();
  }

  private work(): void {
    const { session } = this;
    let look: FrameContext | undefined;
    while (!session.hasQuit) {
      const { seekTarget } = session.experiment;
      if (!session.experiment.proceed()) {
        this.showProgress();
        setImmediate(() => this.work());
        return;
      }
      if (seekTarget?.untilDone) pauseAtNote(session);
      // "Replayed" is not true of a replay that has failed.
      if (this.isReloading && (session.experiment.fault || session.experiment.rejection)) session.message = undefined;
      this.isReloading = false;
      if (session.dialog?.kind === 'guess' && session.experiment.fault) session.dialog = undefined;
      const task = this.tasks.shift();
      if (task) {
        task();
        continue;
      }
      look = new FrameContext(session);
      if (prepare(look)) continue;
      const key = this.keys.shift();
      if (key === undefined) break;
      if (typeof key === 'string') dispatch(session, key);
      else paste(session, key.pasted);
    }
    this.isWorking = false;
    this.isTicking &&= session.isRunning;
    this.notify(look);
  }

  private showProgress(): void {
    if (performance.now() < this.nextProgress) return;
    this.nextProgress = performance.now() + PROGRESS_MS;
    this.notify();
  }

  private notify(look?: FrameContext): void {
    if (this.session.hasQuit) this.session.stopMeasuring();
    this.scene = this.session.hasQuit ? { ...this.scene, speed: 0, hasQuit: true } : present(this.session, look);
    for (const listener of this.listeners) listener();
  }
}
