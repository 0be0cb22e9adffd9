import { EventEmitter } from 'node:events';
import { fromUtf8, incompleteToken, isLikelySequence, nextToken, type Token } from './input-tokens.ts';
import { type Key, keyOfCharacter, keyOfSequence } from './key-names.ts';

const STATUS_REPLY = '\x1b[0n';
const PASTE_START = '\x1b[200~';
const PASTE_END = '\x1b[201~';

/** Esc is also the first byte of an arrow key, and over a slow connection the rest may come this much later. */
const ESCAPE_TIMEOUT_MS = 250;
/** The rest of a sequence or a paste that has clearly begun may come this much later. */
const STALL_MS = 3000;
/** Each pasted byte extends the wait by this much. The slowest connection keeps up with that, but typing does not. */
const PASTE_MS_PER_BYTE = 20;
const MAX_PASTE_BYTES = 16_384;
/** Of an unfinished sequence that grows very long, only this many bytes at each end are kept. */
const SEQUENCE_END_BYTES = 128;

interface Paste {
  bytes: string;
  /** When to stop waiting for PASTE_END. */
  deadline: number;
}

/**
 * Sorts a terminal's input into keys, pastes and the terminal's replies (`status` and `cursor`), and drops the rest.
 * The result is the same however the bytes were grouped or split on their way.
 */
export class Decoder extends EventEmitter<{
  key: [key: Key];
  paste: [text: string];
  status: [];
  cursor: [row: number, column: number];
}> {
  /** While the terminal owes a reply, more bytes are sure to come and settle what an Esc was. */
  isReplyDue: () => boolean = () => false;
  /** The bytes that are not decoded yet. */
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
    let hasMore = true;
    while (hasMore) hasMore = this.paste ? this.readPaste(this.paste) : this.readToken();
    if (this.pending.length > 2 * SEQUENCE_END_BYTES)
      this.pending = this.pending.slice(0, SEQUENCE_END_BYTES) + this.pending.slice(-SEQUENCE_END_BYTES);
    if (this.paste) this.waitForMore(this.paste.deadline - performance.now());
    else if (this.pending) this.waitForMore(isLikelySequence(this.pending) ? STALL_MS : ESCAPE_TIMEOUT_MS);
  }

  private waitForMore(ms: number): void {
    const expire = (): void => {
      if (this.timer === timer) this.onTimeout();
    };
    // If this process was busy, the rest may have come in time and be unread. Node reads input before it runs an
    // immediate, and new input replaces the timer.
    const timer = setTimeout(() => setImmediate(expire), ms).unref();
    this.timer = timer;
  }

  private onTimeout(): void {
    if (this.paste) {
      this.pending = '';
      this.endPaste(this.paste);
    } else if (this.pending && this.isReplyDue()) {
      this.waitForMore(ESCAPE_TIMEOUT_MS);
    } else if (this.pending) {
      this.consume(incompleteToken(this.pending));
      this.decode();
    }
  }

  /** Returns whether there was a complete token. */
  private readToken(): boolean {
    const token = nextToken(this.pending);
    if (token) this.consume(token);
    return token !== undefined;
  }

  private consume({ kind, bytes }: Token): void {
    this.pending = this.pending.slice(bytes.length);
    if (kind === 'character') this.emitKey(keyOfCharacter(fromUtf8(bytes)));
    else if (kind === 'sequence') this.interpret(bytes);
  }

  private interpret(sequence: string): void {
    const body = sequence.slice(1);
    const position = /^\[(\d+);(\d+)R$/.exec(body);
    if (sequence === STATUS_REPLY) this.emit('status');
    else if (sequence === PASTE_START) this.paste = { bytes: '', deadline: performance.now() + STALL_MS };
    else if (position) this.emit('cursor', Number(position[1]), Number(position[2]));
    else this.emitKey(keyOfSequence(body));
  }

  private emitKey(key: Key | undefined): void {
    if (key !== undefined) this.emit('key', key);
  }

  /** Reads pasted text up to the next Esc. Returns whether there may be more to read. */
  private readPaste(paste: Paste): boolean {
    const { pending } = this;
    // A terminal may reply in the middle of a long paste.
    const sequences = [PASTE_END, STATUS_REPLY];
    const sequence = sequences.find((each) => pending.startsWith(each));
    if (sequence) {
      this.pending = pending.slice(sequence.length);
      if (sequence === PASTE_END) this.endPaste(paste);
      else this.emit('status');
      return true;
    }
    if (sequences.some((each) => each.startsWith(pending))) return false;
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

const decoders = new WeakMap<NodeJS.ReadableStream, Decoder>();

/** A stream has one decoder, so that all its listeners agree on what its bytes were. */
export function decoderOf(input: NodeJS.ReadableStream): Decoder {
  const existing = decoders.get(input);
  if (existing) return existing;
  const decoder = new Decoder();
  decoders.set(input, decoder);
  input.on('data', (data: Buffer | string) => decoder.write(data));
  return decoder;
}

/** Reports every key and paste in order. By default, pastes are dropped. Returns a function that stops listening. */
export function listenForKeys(
  input: NodeJS.ReadableStream,
  onKey: (key: Key) => void,
  onPaste: (text: string) => void = () => {},
): () => void {
  const decoder = decoderOf(input).on('key', onKey).on('paste', onPaste);
  return () => decoder.off('key', onKey).off('paste', onPaste);
}
