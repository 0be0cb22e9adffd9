import { toCharset } from '../text/glyphs.ts';
import type { Capabilities } from './capabilities.ts';
import type { Decoder } from './decoder.ts';
import { FlowControl } from './flow-control.ts';
import { isInBackground } from './job-control.ts';
import { Painter, type Size } from './painter.ts';

/** Changes to the alternate screen, hides the cursor, stops wrapping at the margin, and has pastes bracketed. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h';
/** Undoes ENTER. It first moves to the last line, for terminals that have no alternate screen to leave. */
const LEAVE = '\x1b[m\x1b[9999H\x1b[K\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l';
const CURSOR_REQUEST = '\x1b[6n';
const ERASE_LINE = '\r\x1b[K';

/** One of each kind of symbol that a terminal set up for East Asian text may draw two cells wide. */
const TEST_SYMBOLS = '─▇●▶→·…';
/** The row on which the symbols are tried. A cursor report from row 1 would look like F3 with a modifier. */
const TEST_ROW = 2;

/** The terminal while the dashboard has it. A frame goes from `show` through `FlowControl` and `Painter` to stdout. */
export class Screen {
  isClosedForGood = false;
  private closing = Promise.resolve();
  private readonly painter: Painter;
  private readonly flowControl = new FlowControl((text) => {
    // After SIGSTOP and `bg`, the clock can tick before we hear of SIGCONT.
    if (!isInBackground()) process.stdout.write(text);
  });
  private frame = '';
  private isOpen = false;

  constructor(
    private readonly capabilities: Capabilities,
    private readonly decoder: Decoder,
  ) {
    this.painter = new Painter(capabilities);
    decoder.isReplyDue = () => this.flowControl.isReplyDue;
    decoder.on('status', () => this.flowControl.acknowledge());
    for (const event of ['end', 'error']) process.stdin.on(event, () => this.flowControl.reset());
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
    // A shell resets the modes of a program that is suspended, and Node sets only a mode that it thinks is new.
    process.stdin.setRawMode(false);
    process.stdin.setRawMode(true);
    this.isOpen = true;
    process.stdout.write(ENTER);
    this.flowControl.reset();
    this.invalidate();
  }

  /**
   * Writes some of our symbols and asks where the cursor is. If they turn out too wide, changes to ASCII and calls
   * `onAscii`. Nothing waits for the reply. Call this before the first frame, so that flow control also learns early
   * whether the terminal replies at all.
   */
  checkSymbolWidth(onAscii: () => void): void {
    const { charset, isCharsetChosen } = this.capabilities;
    const symbols = charset === 'ascii' || isCharsetChosen ? '' : toCharset(TEST_SYMBOLS, charset);
    const onCursor = (row: number, column: number): void => {
      if (row !== TEST_ROW) return;
      this.decoder.off('cursor', onCursor);
      if (column <= symbols.length + 1) return;
      this.painter.avoidWideSymbols();
      onAscii();
      this.redraw();
    };
    if (symbols) this.decoder.on('cursor', onCursor);
    const test = symbols ? symbols + CURSOR_REQUEST + ERASE_LINE : '';
    this.flowControl.offer(() => `\x1b[${TEST_ROW}H${test}`, true);
  }

  /** Gives the terminal back as it was found. The terminal may be gone by now, which is no error. */
  close(): Promise<void> {
    if (this.isOpen) {
      this.isOpen = false;
      process.stdout.write(LEAVE);
      // In the background, the modes and the input are the shell's already.
      if (isInBackground()) this.flowControl.reset();
      else this.closing = this.flowControl.drain().then(() => void process.stdin.setRawMode(false));
    }
    return this.closing;
  }

  /** As `close`, but a later SIGCONT does not open the screen again. */
  closeForGood(): Promise<void> {
    this.isClosedForGood = true;
    return this.close();
  }

  /** An urgent frame is one that the user is waiting for, as opposed to one more tick of the clock. */
  show(frame: string, isUrgent: boolean): void {
    this.frame = frame;
    if (this.isOpen) this.flowControl.offer(() => this.painter.paint(this.frame, this.size), isUrgent);
  }

  /** Has the next frame drawn in full. */
  invalidate(): void {
    this.painter.invalidate();
  }

  redraw(): void {
    this.invalidate();
    this.show(this.frame, true);
  }
}
