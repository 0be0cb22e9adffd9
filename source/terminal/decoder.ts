import { EventEmitter } from 'node:events';
import { type Key, keyOfCharacter, keyOfSequence } from './key-names.ts';
import { brokenToken, fromUtf8, isLikelySequence, nextToken, type Token } from './tokens.ts';

const STATUS_REPLY = '\x1b[0n';
const PASTE_START = '\x1b[200~';
const PASTE_END = '\x1b[201~';

/** Esc is also the first byte of an arrow key, and over a slow link the rest may come this much later. */
const ESCAPE_TIMEOUT_MS = 250;
/** The rest of a sequence or a paste that has clearly begun may come this much later. */
const STALL_MS = 3000;
/** A paste is waited for this much longer for each byte: enough for the slowest link, but not for typing. */
const PASTE_MS_PER_BYTE = 20;
const MAX_PASTE_BYTES = 16_384;
/** Of a longer sequence, only this much of each end is kept. */
const SEQUENCE_END_BYTES = 128;

interface Paste {
  bytes: string;
  deadline: number;
}

/** Sorts a terminal's input into keys, pastes and replies, however it was grouped or split, and drops the rest. */
export class Decoder extends EventEmitter<{
  key: [key: Key];
  paste: [text: string];
  status: [];
  cursor: [row: number, column: number];
}> {
  /** While the terminal owes a reply, more bytes are sure to come and settle what an Esc was. */
  isReplyDue: () => boolean = () => false;
  private pending = '';
  private paste: Paste | undefined;
  private timer: NodeJS.Timeout | undefined;

  write(data: Buffer | string): void {
    this.pending += Buffer.from(data).toString('latin1');
    this.decode();
  }

  private decode(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    while (this.paste ? this.readPaste(this.paste) : this.take(nextToken(this.pending)));
    if (this.pending.length > 2 * SEQUENCE_END_BYTES)
      this.pending = this.pending.slice(0, SEQUENCE_END_BYTES) + this.pending.slice(-SEQUENCE_END_BYTES);
    if (this.paste) this.wait(this.paste.deadline - performance.now());
    else if (this.pending) this.wait(isLikelySequence(this.pending) ? STALL_MS : ESCAPE_TIMEOUT_MS);
  }

  private wait(ms: number): void {
    // If we were the ones held up, the rest is already there, and is read before an immediate runs.
    const timer = setTimeout(() => setImmediate(() => this.timer === timer && this.giveUp()), ms).unref();
    this.timer = timer;
  }

  private giveUp(): void {
    if (this.paste) {
      this.pending = '';
      this.endPaste(this.paste);
    } else if (this.pending && this.isReplyDue()) {
      this.wait(ESCAPE_TIMEOUT_MS);
    } else if (this.pending) {
      this.take(brokenToken(this.pending));
      this.decode();
    }
  }

  /** Returns whether there was a token to take. */
  private take(token: Token | undefined): boolean {
    if (!token) return false;
    const { kind, bytes } = token;
    this.pending = this.pending.slice(bytes.length);
    if (kind === 'character') this.press(keyOfCharacter(fromUtf8(bytes)));
    else if (kind === 'sequence') this.interpret(bytes);
    return true;
  }

  private interpret(sequence: string): void {
    const body = sequence.slice(1);
    const position = /^\[(\d+);(\d+)R$/.exec(body);
    if (sequence === STATUS_REPLY) this.emit('status');
    else if (sequence === PASTE_START) this.paste = { bytes: '', deadline: performance.now() + STALL_MS };
    else if (position) this.emit('cursor', Number(position[1]), Number(position[2]));
    else this.press(keyOfSequence(body));
  }

  private press(key: Key | undefined): void {
    if (key !== undefined) this.emit('key', key);
  }

  /** Takes text up to the next Esc. Returns whether there may be more to take. */
  private readPaste(paste: Paste): boolean {
    const { pending } = this;
    // A terminal may answer in the middle of a long paste.
    const marks = [PASTE_END, STATUS_REPLY];
    const mark = marks.find((each) => pending.startsWith(each));
    if (mark) {
      this.pending = pending.slice(mark.length);
      if (mark === PASTE_END) this.endPaste(paste);
      else this.emit('status');
      return true;
    }
    if (marks.some((each) => each.startsWith(pending))) return false;
    const next = pending.indexOf('\x1b', 1);
    const text = next < 0 ? pending : pending.slice(0, next);
    this.pending = pending.slice(text.length);
    paste.bytes += text.slice(0, MAX_PASTE_BYTES - paste.bytes.length);
    paste.deadline = Math.min(performance.now() + STALL_MS, paste.deadline + text.length * PASTE_MS_PER_BYTE);
    return true;
  }

  private endPaste({ bytes }: Paste): void {
    this.paste = undefined;
    this.emit('paste', fromUtf8(bytes));
  }
}
