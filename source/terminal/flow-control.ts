/** The terminal replies to this once it has drawn all that was written before. */
const STATUS_REQUEST = '\x1b[5n';

/** Another frame may be sent while fewer bytes than this are unacknowledged, as in TCP's window. */
const WINDOW_BYTES = 600;
/** A reply that takes longer than this is taken as lost. */
const REPLY_TIMEOUT_MS = 8000;
/** How long `drain` waits for replies that were taken as lost. */
const LOST_REPLY_WAIT_MS = 2000;

// A silent terminal is one that has never replied. It might be behind a very slow connection.

/** A terminal whose first reply takes longer than this is expected to stay silent. */
const FIRST_REPLY_TIMEOUT_MS = 2000;
/** A silent terminal that has ignored this many requests will ignore the rest, so it is sent no more. */
const MAX_IGNORED_REQUESTS = 8;
/** The speed that a silent terminal is assumed to have. */
const SILENT_BYTES_PER_MS = 1.5;
/** The longest that an urgent frame makes the frames after it wait, on a silent terminal. */
const MAX_DELAY_AFTER_URGENT_MS = 800;

/**
 * Drops the frames that the connection cannot carry. Buffers in the kernel and in SSH swallow seconds of output, so a
 * write that returns proves nothing. Each frame therefore ends with a status request, and the terminal's reply
 * acknowledges that the frame has been drawn.
 */
export class FlowControl {
  /** The size in bytes of each frame that is sent and not yet acknowledged, oldest first. */
  private inFlight: number[] = [];
  /** How many replies were taken as lost. They may yet come. */
  private lostReplies = 0;
  private hasReplied = false;
  private replyDeadline = 0;
  /** When a silent terminal is assumed to have drawn all that was sent. */
  private assumedIdleAt = 0;
  /** Makes the bytes of the newest frame that has not been sent. */
  private paintNext: (() => string) | undefined;
  private timer: NodeJS.Timeout | undefined;
  private onDrained: (() => void) | undefined;

  constructor(private readonly write: (text: string) => void) {}

  get isReplyDue(): boolean {
    return this.inFlight.length > 0 && performance.now() < this.replyDeadline;
  }

  /**
   * Sends a frame as soon as the connection has room, unless a newer frame is offered first. `paint` is called only if
   * the frame is sent. An urgent frame goes to a silent terminal at once.
   */
  offer(paint: () => string, isUrgent: boolean): void {
    this.paintNext = paint;
    if (this.hasReplied) {
      if (this.inFlight.reduce((sum, bytes) => sum + bytes, 0) < WINDOW_BYTES) this.send(false);
      else this.timer ??= setTimeout(() => this.onReplyTimeout(), REPLY_TIMEOUT_MS);
      return;
    }
    const delay = this.assumedIdleAt - performance.now();
    if (isUrgent || delay <= 0) this.send(isUrgent);
    else this.timer ??= setTimeout(() => this.send(false), delay);
  }

  /** Takes a reply, which says that the terminal has drawn the oldest frame in flight. */
  acknowledge(): void {
    this.hasReplied = true;
    this.replyDeadline = performance.now() + REPLY_TIMEOUT_MS;
    if (this.inFlight.length > 0) this.inFlight.shift();
    else if (this.lostReplies > 0) this.lostReplies--;
    this.stopTimer();
    if (this.onDrained) this.waitForReplies();
    else if (this.paintNext) this.offer(this.paintNext, false);
  }

  /** Stops sending, and waits for the replies that are still due, which would otherwise be typed into the shell. */
  drain(): Promise<void> {
    this.paintNext = undefined;
    this.stopTimer();
    return new Promise((resolve) => {
      this.onDrained = resolve;
      this.waitForReplies();
    });
  }

  /** Stops expecting replies, because the terminal has gone or the shell has read them. This ends a `drain`. */
  reset(): void {
    this.stopTimer();
    this.paintNext = undefined;
    this.inFlight = [];
    this.lostReplies = 0;
    this.onDrained?.();
    this.onDrained = undefined;
  }

  private waitForReplies(): void {
    const untilDeadline = this.replyDeadline - performance.now();
    let waitMs = 0;
    if (this.inFlight.length > 0) waitMs = untilDeadline;
    else if (this.lostReplies > 0) waitMs = Math.min(untilDeadline, LOST_REPLY_WAIT_MS);
    if (waitMs > 0) this.timer = setTimeout(() => this.reset(), waitMs);
    else this.reset();
  }

  private send(isUrgent: boolean): void {
    const text = this.paintNext?.();
    this.paintNext = undefined;
    this.stopTimer();
    if (!text) return;
    const bytes = Buffer.byteLength(text);
    const now = performance.now();
    const drawnAt = Math.max(now, this.assumedIdleAt) + bytes / SILENT_BYTES_PER_MS;
    if (isUrgent) this.assumedIdleAt = Math.max(this.assumedIdleAt, Math.min(drawnAt, now + MAX_DELAY_AFTER_URGENT_MS));
    else this.assumedIdleAt = drawnAt;
    if (this.inFlight.length === 0)
      this.replyDeadline = now + (this.hasReplied ? REPLY_TIMEOUT_MS : FIRST_REPLY_TIMEOUT_MS);
    const requestsStatus = this.hasReplied || this.inFlight.length < MAX_IGNORED_REQUESTS;
    if (requestsStatus) this.inFlight.push(bytes);
    this.write(requestsStatus ? text + STATUS_REQUEST : text);
  }

  private onReplyTimeout(): void {
    this.lostReplies += this.inFlight.length;
    this.inFlight = [];
    this.send(false);
  }

  private stopTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
