import {
  EVENT_ID,
  type Event,
  getScalarValue,
  type MappingEvent,
  parseEvents,
  SCALAR_STYLE,
  type SequenceEvent,
  YAMLException,
} from 'js-yaml';
import type { Path } from '../text/input-error.ts';
import { quoted } from '../text/printable.ts';
import { MAX_DEPTH, MAX_FILE_BYTES } from './limits.ts';
import { ambiguous } from './quantities.ts';
import { twice } from './spec.ts';
import { diagnose, noValue, SyntaxProblem } from './syntax-problem.ts';

/** Every scalar stays the text that was typed, so that the names `1`, `007` and `no` survive. Keys are lower-cased. */
export type Value = string | Value[] | Mapping;
export type Mapping = { [key: string]: Value | undefined };

const MERGE = '<<';
const MAX_KEYS = 100;
/** Outside lists of bursts, a file spends six bytes or more on each comma or dash, and on each colon. More are a flood. */
const MAX_SEPARATORS = MAX_FILE_BYTES / 6;
const TEXT_KEYS = ['name', 'job', 'text'];
const MAY_BE_EMPTY = ['title', 'description', 'groups', 'group', 'events', 'notes'];

/** A YAML document as plain values that know where they came from. */
export class YamlTree {
  readonly root: Value;
  private readonly events: Event[];
  private readonly anchors = new Map<string, { value: Value; size: number }>();
  private next = 1;
  /** The size that the document would have with its aliases written out. */
  private size = 0;

  constructor(private readonly source: string) {
    this.events = parse(source);
    this.root = this.events.length > 0 ? this.node() : '';
    const another = this.events.slice(this.next + 1, this.next + 3).find((event) => startOf(event) >= 0);
    if (another)
      throw new SyntaxProblem('a second document starts here. Keep one scenario to a file.', startOf(another));
  }

  /** The offset of the deepest part of `path` that the document has. */
  locate(path: Path): number {
    let index = 1;
    let offset = startOf(this.events[index]);
    for (const step of path) {
      const found = this.child(index, step);
      if (found === undefined) break;
      offset = Math.max(offset, startOf(this.events[found]));
      index = typeof step === 'string' ? found + 1 : found;
    }
    return offset;
  }

  /** The event that starts an item of a list, or a key of a mapping. */
  private child(parent: number, step: string | number): number | undefined {
    const wanted = typeof step === 'string' ? EVENT_ID.MAPPING : EVENT_ID.SEQUENCE;
    if (this.events[parent].type !== wanted) return undefined;
    for (let index = parent + 1, count = 0; this.events[index].type !== EVENT_ID.POP; count++) {
      const event = this.events[index];
      const isKey = count % 2 === 0 && event.type === EVENT_ID.SCALAR;
      if (step === count || (isKey && step === toKey(getScalarValue(this.source, event)))) return index;
      for (let depth = 0; ; ) {
        const { type } = this.events[index++];
        depth += type === EVENT_ID.POP ? -1 : Number(type === EVENT_ID.MAPPING || type === EVENT_ID.SEQUENCE);
        if (depth === 0) break;
      }
    }
    return undefined;
  }

  private node(): Value {
    const event = this.events[this.next++];
    if (event.type === EVENT_ID.DOCUMENT || event.type === EVENT_ID.POP) return '';
    const anchor = event.anchorStart < 0 ? '' : this.source.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) return this.resolve(anchor, event.anchorStart);
    const before = this.size;
    const value = event.type === EVENT_ID.SCALAR ? getScalarValue(this.source, event) : this.collection(event);
    this.size += typeof value === 'string' ? value.length + 1 : 1;
    if (anchor) this.anchors.set(anchor, { value, size: this.size - before });
    return value;
  }

  private resolve(anchor: string, offset: number): Value {
    const target = this.anchors.get(anchor);
    if (!target)
      throw new SyntaxProblem(`${quoted(`*${anchor}`)} refers to no anchor. Put it in quotes if it is text.`, offset);
    this.size += target.size;
    if (this.size <= MAX_FILE_BYTES) return target.value;
    throw new SyntaxProblem('its aliases would make this file larger than 4 MB. Use count to make many jobs.', offset);
  }

  private collection(event: SequenceEvent | MappingEvent): Value {
    const value: Value[] | Mapping = event.type === EVENT_ID.SEQUENCE ? [] : {};
    for (let count = 0; this.events[this.next].type !== EVENT_ID.POP; count++) {
      if (Array.isArray(value)) value.push(this.node());
      else if (count === MAX_KEYS)
        throw new SyntaxProblem(
          `there are more than ${MAX_KEYS} keys here. List jobs under "jobs:", each with a dash.`,
          event.start,
        );
      else this.pair(value);
    }
    this.next++;
    return Array.isArray(value) ? value : settled(value);
  }

  /** Reads a key and its value into the mapping. A null is kept as undefined, as it overrides a merged value. */
  private pair(mapping: Mapping): void {
    const offset = startOf(this.events[this.next]);
    const typed = this.node();
    const event = this.events[this.next];
    const value = this.node();
    if (typeof typed !== 'string')
      throw new SyntaxProblem('a key must be a plain word. Check the brackets here.', offset);
    const key = toKey(typed);
    if (key === '__proto__') throw new SyntaxProblem('unknown key "__proto__". Remove it.', offset);
    if (Object.hasOwn(mapping, key))
      throw new SyntaxProblem(
        key === MERGE ? '"<<" is given twice. Merge both at once: <<: [*a, *b].' : twice(key),
        offset,
      );
    if (value === '') this.checkStray(typed, offset);
    const isNull =
      event.type === EVENT_ID.SCALAR && event.style === SCALAR_STYLE.PLAIN && (value === 'null' || value === '~');
    const isGiven = isNull ? TEXT_KEYS.includes(key) : value !== '' || !MAY_BE_EMPTY.includes(key);
    mapping[key] = isGiven ? value : undefined;
  }

  /** Inside { }, a comma ends a value, and what follows it turns up as a key with no colon. */
  private checkStray(key: string, offset: number): void {
    if (!/^\s*[,}]/.test(this.source.slice(offset + key.length, offset + key.length + 40))) return;
    const before = this.source.slice(Math.max(0, offset - 40), offset);
    const digits = /^\d/.test(key) && /([\d.]+),$/.exec(before);
    if (digits) throw new SyntaxProblem(ambiguous(`${digits[1]},${key}`), offset);
    throw new SyntaxProblem(noValue(key), offset);
  }
}

/** A mapping with what it merges, and without its nulls. */
function settled(mapping: Mapping): Mapping {
  const sources = mapping[MERGE];
  const merges = sources !== undefined && isMergeable(sources);
  const whole: Mapping = merges
    ? Object.assign({}, ...[sources].flat().reverse(), mapping, { [MERGE]: undefined })
    : mapping;
  for (const key in whole) if (whole[key] === undefined) delete whole[key];
  return whole;
}

function isMergeable(value: Value): boolean {
  const sources = Array.isArray(value) ? value : [value];
  return sources.length <= MAX_DEPTH && sources.every((item) => typeof item === 'object' && !Array.isArray(item));
}

function toKey(text: string): string {
  return text.trim().toLowerCase();
}

function startOf(event: Event | undefined): number {
  if (!event || event.type === EVENT_ID.DOCUMENT || event.type === EVENT_ID.POP) return -1;
  if (event.type === EVENT_ID.ALIAS) return event.anchorStart;
  return event.type === EVENT_ID.SCALAR ? event.valueStart : event.start;
}

function parse(source: string): Event[] {
  for (const separator of [/,|[-?]\s/g, /:\s/g]) {
    for (let count = 0; separator.test(source); count++) {
      if (count > MAX_SEPARATORS)
        throw new SyntaxProblem('there are too many entries. Use count to make many jobs.', separator.lastIndex - 1);
    }
  }
  try {
    return parseEvents(source, { maxDepth: MAX_DEPTH });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const offset = Math.min(error.mark?.position ?? 0, source.trimEnd().length);
    throw diagnose(error.reason, source, offset);
  }
}
