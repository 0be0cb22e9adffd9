export { decoderOf, listenForKeys } from './decoder.ts';
export { isCharacter, type Key } from './key-names.ts';
