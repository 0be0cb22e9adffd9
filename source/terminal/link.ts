const STATUS_REQUEST = '\x1b[5n';

/** Another frame may follow while fewer bytes than this are unanswered. */
const WINDOW_BYTES = 600;
/** An answer that has not come by now is taken as lost. */
const LOST_MS = 8000;
/** A terminal that has not answered its first request by now is taken as one that never answers. */
const FIRST_ANSWER_MS = 2000;
/** How long the end waits for answers that were taken as lost. */
const OVERDUE_MS = 2000;
/** The pace for a terminal that never answers, and so might be behind a very slow link. */
const BLIND_BYTES_PER_MS = 1.5;
/** The longest that such a terminal's clock is held up on account of a frame that could not wait. */
const BLIND_PENALTY_MS = 800;

/**
 * Drops frames that the connection cannot carry. Buffers in the kernel and in SSH swallow seconds of output, so a
 * write that returns proves nothing. Each frame therefore ends with a status request, which the terminal answers
 * only once it has drawn the frame.
 */
export class Link {
  /** The sizes of the frames that are on their way. */
  private unanswered: number[] = [];
  /** How many answers were taken as lost, and may yet come. */
  private overdue = 0;
  private hasAnswered = false;
  /** Until when the next answer is expected. */
  private dueUntil = 0;
  private blindUntil = 0;
  private waiting: (() => string) | undefined;
  private timer: NodeJS.Timeout | undefined;
  private onDrained: (() => void) | undefined;

  constructor(private readonly write: (text: string) => void) {}

  get isReplyDue(): boolean {
    return this.unanswered.length > 0 && performance.now() < this.dueUntil;
  }

  /** Sends a frame as soon as the link is clear, unless a newer one is offered first. */
  offer(paint: () => string, isUrgent: boolean): void {
    this.waiting = paint;
    if (this.hasAnswered) {
      if (this.unanswered.reduce((sum, bytes) => sum + bytes, 0) < WINDOW_BYTES) this.send(false);
      else this.timer ??= setTimeout(() => this.giveUp(), LOST_MS);
      return;
    }
    const delay = this.blindUntil - performance.now();
    if (isUrgent || delay <= 0) this.send(isUrgent);
    else this.timer ??= setTimeout(() => this.send(false), delay);
  }

  /** The terminal has drawn the oldest frame. */
  acknowledge(): void {
    this.hasAnswered = true;
    this.dueUntil = performance.now() + LOST_MS;
    if (this.unanswered.shift() === undefined) this.overdue = Math.max(0, this.overdue - 1);
    this.stopTimer();
    if (this.onDrained) this.awaitAnswers();
    else if (this.waiting) this.offer(this.waiting, false);
  }

  /** Stops sending, and waits for the answers still due, which would otherwise be typed into the shell. */
  drain(): Promise<void> {
    this.waiting = undefined;
    this.stopTimer();
    return new Promise((resolve) => {
      this.onDrained = resolve;
      this.awaitAnswers();
    });
  }

  /** Expects no more answers: the terminal has gone, or the shell has read them. */
  reset(): void {
    this.stopTimer();
    this.waiting = undefined;
    this.unanswered = [];
    this.overdue = 0;
    this.onDrained?.();
    this.onDrained = undefined;
  }

  private awaitAnswers(): void {
    const left = this.dueUntil - performance.now();
    const patience = this.unanswered.length > 0 ? left : this.overdue > 0 ? Math.min(left, OVERDUE_MS) : 0;
    if (patience > 0) this.timer = setTimeout(() => this.reset(), patience);
    else this.reset();
  }

  private send(isUrgent: boolean): void {
    const text = this.waiting?.();
    this.waiting = undefined;
    this.stopTimer();
    if (!text) return;
    const bytes = Buffer.byteLength(text);
    const now = performance.now();
    const clear = Math.max(now, this.blindUntil) + bytes / BLIND_BYTES_PER_MS;
    this.blindUntil = isUrgent ? Math.max(this.blindUntil, Math.min(clear, now + BLIND_PENALTY_MS)) : clear;
    // A terminal that has ignored this many requests will ignore the rest.
    const asks = this.hasAnswered || this.unanswered.length < 8;
    if (this.unanswered.length === 0) this.dueUntil = now + (this.hasAnswered ? LOST_MS : FIRST_ANSWER_MS);
    if (asks) this.unanswered.push(bytes);
    this.write(asks ? text + STATUS_REQUEST : text);
  }

  private giveUp(): void {
    this.overdue += this.unanswered.length;
    this.unanswered = [];
    this.send(false);
  }

  private stopTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
