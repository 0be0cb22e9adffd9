import type { Capabilities } from './capabilities.ts';
import { Link } from './link.ts';
import { Painter, type Size } from './painter.ts';

// The alternate screen, with no cursor and no wrapping at the margin.
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l';
// The move to the last line is for terminals that have no alternate screen to leave.
const LEAVE = '\x1b[m\x1b[9999H\x1b[K\x1b[?7h\x1b[?25h\x1b[?1049l';

/** The terminal while the dashboard has it. */
export class Screen {
  isRetired = false;
  private closing = Promise.resolve();
  private readonly painter: Painter;
  private readonly link = new Link((text) => process.stdout.write(text));
  private frame = '';
  private isOpen = false;

  constructor(capabilities: Capabilities) {
    this.painter = new Painter(capabilities);
  }

  /** A serial line or a bare pty may report no size at all. */
  get size(): Size {
    return { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 };
  }

  open(): void {
    this.isOpen = true;
    process.stdin.setRawMode(true);
    process.stdout.write(ENTER);
    this.forget();
  }

  /** Gives the terminal back as it was found. It may be gone by now, which is no error. */
  close(): Promise<void> {
    if (this.isOpen) {
      this.isOpen = false;
      process.stdout.write(LEAVE);
      this.closing = this.link.drain().then(() => void process.stdin.setRawMode(false));
    }
    return this.closing;
  }

  /** Closes it for good. */
  retire(): Promise<void> {
    this.isRetired = true;
    return this.close();
  }

  /** An urgent frame is one that the user is waiting for, as opposed to one more tick of the clock. */
  show(frame: string, isUrgent: boolean): void {
    this.frame = frame;
    if (this.isOpen) this.link.offer(() => this.painter.paint(this.frame, this.size), isUrgent);
  }

  acknowledge(): void {
    this.link.acknowledge();
  }

  /** The next frame is drawn in full. */
  forget(): void {
    this.painter.forget();
  }

  redraw(): void {
    this.forget();
    this.show(this.frame, true);
  }
}
