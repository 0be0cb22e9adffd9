import { translate } from '../text/glyphs.ts';
import type { Capabilities } from './capabilities.ts';
import type { Decoder } from './decoder.ts';
import { isInBackground } from './job-control.ts';
import { Link } from './link.ts';
import { Painter, type Size } from './painter.ts';

// The alternate screen, with no cursor, no wrapping at the margin, and bracketed paste.
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h';
// The move to the last line is for terminals that have no alternate screen to leave.
const LEAVE = '\x1b[m\x1b[9999H\x1b[K\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l';

/** One of each kind of symbol that a terminal set up for East Asian text may draw two cells wide. */
const PROBE = '─▇●▶→·…';
/** A report from the first row would look like F3 with a modifier. */
const PROBE_ROW = 2;

/** The terminal while the dashboard has it. */
export class Screen {
  isRetired = false;
  private closing = Promise.resolve();
  private readonly painter: Painter;
  // After SIGSTOP and `bg`, the clock can tick before we hear of SIGCONT.
  private readonly link = new Link((text) => isInBackground() || process.stdout.write(text));
  private frame = '';
  private isOpen = false;

  constructor(
    private readonly capabilities: Capabilities,
    private readonly decoder: Decoder,
  ) {
    this.painter = new Painter(capabilities);
    decoder.isReplyDue = () => this.link.isReplyDue;
    decoder.on('status', () => this.link.acknowledge());
    for (const event of ['end', 'error']) process.stdin.on(event, () => this.link.reset());
  }

  get isAscii(): boolean {
    return this.painter.charset === 'ascii';
  }

  /** A serial line or a bare pty may report no size at all. */
  get size(): Size {
    return { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 };
  }

  /** Takes the terminal, whatever state it is in. */
  open(): void {
    // A shell resets the modes of a job that is stopped, and Node sets only a mode that it thinks is new.
    process.stdin.setRawMode(false);
    process.stdin.setRawMode(true);
    this.isOpen = true;
    process.stdout.write(ENTER);
    this.link.reset();
    this.forget();
  }

  /**
   * Asks how wide our symbols are, and changes to ASCII if they turn out too wide. Nothing waits for the answer.
   * Going ahead of the first frame, this also tells the link early on whether the terminal answers at all.
   */
  probe(onAscii: () => void): void {
    const { charset, isCharsetChosen } = this.capabilities;
    const symbols = charset === 'ascii' || isCharsetChosen ? '' : translate(PROBE, charset);
    const onCursor = (row: number, column: number): void => {
      if (row !== PROBE_ROW) return;
      this.decoder.off('cursor', onCursor);
      if (column <= symbols.length + 1) return;
      this.painter.avoidWideSymbols();
      onAscii();
      this.redraw();
    };
    if (symbols) this.decoder.on('cursor', onCursor);
    this.link.offer(() => `\x1b[${PROBE_ROW}H${symbols && `${symbols}\x1b[6n\r\x1b[K`}`, true);
  }

  /** Gives the terminal back as it was found. It may be gone by now, which is no error. */
  close(): Promise<void> {
    if (this.isOpen) {
      this.isOpen = false;
      process.stdout.write(LEAVE);
      // In the background, the modes and the input are the shell's already.
      if (isInBackground()) this.link.reset();
      else this.closing = this.link.drain().then(() => void process.stdin.setRawMode(false));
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

  /** The next frame is drawn in full. */
  forget(): void {
    this.painter.forget();
  }

  redraw(): void {
    this.forget();
    this.show(this.frame, true);
  }
}
