import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Decoder } from '../../source/terminal/decoder.ts';
import { seeded } from '../support/arbitraries.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const pasted = (text) => `\x1b[200~${text}\x1b[201~`;

/** What is heard of some reads, between which a number is a pause in ms. */
function heard(reads, isReplyDue = false) {
  const events = [];
  const decoder = new Decoder()
    .on('key', (key) => events.push(key))
    .on('paste', (paste) => events.push({ paste }))
    .on('status', () => events.push('STATUS'))
    .on('cursor', (row, column) => events.push({ row, column }));
  decoder.isReplyDue = () => isReplyDue;
  for (const read of reads) {
    if (typeof read === 'number') vi.advanceTimersByTime(read);
    else decoder.write(read);
  }
  vi.clearAllTimers();
  return events;
}

// biome-ignore format: a table
const KEYS = Object.entries({
  a: 'a', q: 'q', n: 'n', 0: '0', ']': ']', 'й': 'й', '编': '编', '🙂': '🙂',
  ' ': 'space', '\r': 'enter', '\t': 'tab', '\x7f': 'backspace', '\b': 'backspace', '\x03': 'ctrl-c', '\x1a': 'ctrl-z',
  '\x1b[D': 'left', '\x1bOA': 'up', '\x1b[1;5C': 'right', '\x1b[b': 'down', '\x1b[Z': 'backtab',
  '\x1b[H': 'home', '\x1b[1~': 'home', '\x1b[7$': 'home', '\x1bOF': 'end', '\x1b[4~': 'end', '\x1b[8^': 'end',
  '\x1b[2~': 'insert', '\x1b[3~': 'backspace', '\x1b[5~': 'pageup', '\x1b[6~': 'pagedown', '\x1b[6;2~': 'pagedown',
  '\x1bOP': 'f1', '\x1b[[A': 'f1', '\x1b[[E': 'f5', '\x1b[15~': 'f5', '\x1bO2Q': 'f2', '\x1b[23$': 'f11', '\x1b[24~': 'f12',
  '\x1bOp': '0', '\x1bOq': '1', '\x1bOy': '9', '\x1bOM': 'enter', '\x1bOj': '*', '\x1bOk': '+', '\x1bOl': ',',
  '\x1bOm': '-', '\x1bOn': '.', '\x1bOo': '/', '\x1bOX': '=',
});

// biome-ignore format: a table
const REPORTS = [
  '\x1b[<0;10;5M', '\x1b[<0;10;5m', '\x1b[32;10;5M', '\x1b[M q0', '\x1b[I', '\x1b[O', '\x1b[E', '\x1b[201~',
  '\x1b[?62;4c', '\x1b[>0;276;0c', '\x1b[?2026;2$y', '\x1b[4;2$y', '\x1b[8;24;80t', '\x1b[?997;1n',
  '\x1b]11;rgb:0000/2b2b/3636\x07', '\x1b]lquit\x1b\\', '\x1bP>|XTerm(379)\x1b\\', '\x1bP1$r0m\x1b\\',
  '\x1b_Gi=1;OK\x1b\\', '\x1b^quit\x1b\\', '\x1bXquit\x1b\\', `\x1b]52;c;${'cXVp'.repeat(200)}\x07`,
];

const item = (bytes, ...events) => ({ bytes: Buffer.from(bytes), events });
const coordinate = fc.integer({ min: 32, max: 255 });
const text = fc.string({ unit: fc.constantFrom(...'quantum é编\r\x03\x1a', '\x1b', '\x1b[A', '\x1b[20', '\x1b[200~') });
const input = fc.oneof(
  fc.constantFrom(...KEYS.map(([bytes, key]) => item(bytes, key))),
  fc.constantFrom(...REPORTS.map((bytes) => item(bytes))),
  fc.constantFrom(item('\x1b[0n', 'STATUS'), item('\x1b[2;15R', { row: 2, column: 15 })),
  fc.tuple(coordinate, coordinate, coordinate).map((bytes) => item([0x1b, 0x5b, 0x4d, ...bytes])),
  text.map((paste) => item(pasted(paste), { paste })),
);
const maybeAfterEscape = fc
  .tuple(input, fc.boolean())
  .map(([{ bytes, events }, isAfter]) =>
    isAfter && bytes[0] === 0x1b ? item([0x1b, ...bytes], 'escape', ...events) : { bytes, events },
  );

test.each([
  ['at once', 0, false],
  ['within the Esc timeout', 200, false],
  ['far apart, while a reply is due', 700, true],
])('keys, replies, reports and pastes are told apart, split anywhere into reads that come %s', (_, pause, isDue) => {
  const cuts = fc.array(fc.nat(), { maxLength: pause ? 4 : 200, size: 'max' });
  fc.assert(
    fc.property(fc.array(maybeAfterEscape), cuts, (items, places) => {
      const bytes = Buffer.concat(items.map((each) => each.bytes));
      const ends = [...places.map((place) => place % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
      const reads = ends.flatMap((end, index) => [bytes.subarray(ends[index - 1] ?? 0, end), pause]);
      expect(heard([...reads, 10_000], isDue)).toEqual(items.flatMap(({ events }) => events));
    }),
    seeded(500),
  );
});

test('no bytes can lock the keyboard', () => {
  const junk = fc.array(fc.oneof(fc.uint8Array(), fc.constantFrom('\x1b', '[', ']', 'P', 'M', '0;', '\x1b[200~')));
  fc.assert(
    fc.property(junk, (reads) => {
      expect(heard([...reads, 10_000, 'q']).at(-1)).toBe('q');
    }),
    seeded(500),
  );
});

test.each([...'q[]OP_^X'])('Esc and then %s are two keys, alone, before a key, or before a reply', (key) => {
  expect(heard([`\x1b${key}`, 4000])).toEqual(['escape', key]);
  expect(heard([`\x1b${key}z`, 300])).toEqual(['escape', key, 'z']);
  expect(heard([`\x1b${key}\x1b[0n`])).toEqual(['escape', key, 'STATUS']);
});

test.each([
  ['Esc twice before a reply', ['\x1b', 100, '\x1b', 50, '\x1b[0n'], ['escape', 'escape', 'STATUS']],
  ['Esc, and a while later [', ['\x1b', 300, '['], ['escape', '[']],
  ['a report with long pauses in it', ['\x1b[', 2000, '<0;1', 2000, '0;5M'], []],
  ['a report that is cut off', ['\x1b[<0;1\x03'], ['ctrl-c']],
  ['a string that never ends', ['\x1b]11;rgb:00', 4000, 'q'], ['q']],
  ['bytes that are not UTF-8', [Buffer.from([0xe9, 0x71, 0xff, 0x80])], ['q']],
  ['a reply inside a paste', [pasted('a\x1b[0nb')], ['STATUS', { paste: 'ab' }]],
])('%s', (_, reads, events) => {
  expect(heard(reads)).toEqual(events);
});

test('a paste that never ends is given up, even while keys are pressed', () => {
  const events = heard(['\x1b[200~abc', ...Array(20).fill([200, '\x03']).flat()]);
  expect([events[0].paste.slice(0, 3), events.at(-1)]).toEqual(['abc', 'ctrl-c']);
});

test('a huge paste on a slow link is cut short, and none of it becomes keys', () => {
  const reads = Array(500).fill([1000, 'q'.repeat(2000)]);
  expect(heard(['\x1b[200~', ...reads.flat(), '\x1b[201~l'])).toEqual([{ paste: 'q'.repeat(16_384) }, 'l']);
});
