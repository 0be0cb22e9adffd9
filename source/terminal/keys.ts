import { Decoder } from './decoder.ts';
import type { Key } from './key-names.ts';

export type { Key };

const DECODERS = new WeakMap<NodeJS.ReadableStream, Decoder>();

export function isCharacter(key: Key): boolean {
  return /^\P{Cc}$/u.test(key);
}

/** A stream has one decoder, so that all who listen agree on what its bytes were. */
export function decoderOf(input: NodeJS.ReadableStream): Decoder {
  const known = DECODERS.get(input);
  if (known) return known;
  const decoder = new Decoder();
  DECODERS.set(input, decoder);
  input.on('data', (data: Buffer | string) => decoder.write(data));
  return decoder;
}

/** Reports every key and paste in order. Returns a way to stop. */
export function listenForKeys(
  input: NodeJS.ReadableStream,
  onKey: (key: Key) => void,
  onPaste: (text: string) => void = () => {},
): () => void {
  const decoder = decoderOf(input).on('key', onKey).on('paste', onPaste);
  return () => decoder.off('key', onKey).off('paste', onPaste);
}
