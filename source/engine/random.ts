import { MersenneTwister19937 } from 'random-js';

/** The numbers of Python's `random.Random(seed).random()`, so that a seed means what it does in the book's homework. */
export class PythonRandom {
  private readonly twister: MersenneTwister19937;

  /** `skip` numbers are passed over first. */
  constructor(seed: number, skip = 0) {
    const size = Math.abs(seed);
    const low = size % 2 ** 32;
    const high = Math.floor(size / 2 ** 32);
    this.twister = MersenneTwister19937.seedWithArray(high > 0 ? [low, high] : [low]).discard(2 * skip);
  }

  /** The next number in [0, 1). Python makes its 53 bits from 27 bits of one output and 26 of the next. */
  next(): number {
    const high = this.twister.next() >>> 5;
    const low = this.twister.next() >>> 6;
    return (high * 2 ** 26 + low) / 2 ** 53;
  }
}

/**
 * The seed that comes `count` after this one, wrapping round to 0 past the largest safe integer. Python ignores a
 * seed's sign, so the count starts from the seed's size: counting up from -1 would give the same numbers again at 1.
 */
export function seedAfter(seed: number, count: number): number {
  const room = Number.MAX_SAFE_INTEGER - Math.abs(seed);
  return count <= room ? Math.abs(seed) + count : count - room - 1;
}

/**
 * A number in [0, 1) that depends only on some whole numbers, and looks random. Unlike the numbers of a generator,
 * these can be had in any order, and none has to be kept.
 */
export function randomFrom(...keys: readonly number[]): number {
  let hash = 0;
  for (const key of keys) hash = scramble(scramble(hash ^ (key % 2 ** 32)) ^ Math.floor(key / 2 ** 32));
  return (hash >>> 0) / 2 ** 32;
}

/** Multiplying by a large odd number carries each bit upward, and the shifts carry the high bits down again. */
function scramble(bits: number): number {
  let mixed = bits + 0x9e3779b9;
  for (let round = 0; round < 3; round++) mixed = Math.imul(mixed ^ (mixed >>> 16), 0x45d9f3b);
  return mixed ^ (mixed >>> 16);
}
