// Parses YAML into lists, mappings and strings. js-yaml's own loader would turn the job names `007` and `true` into
// other types, and would forget where each value was. So the values are built here, from the parser's flat list of
// events: one for each scalar or alias, one where a list or a mapping starts, and a POP where it ends. That is
// fast enough for a file of 4 MB.
import {
  EVENT_ID,
  type Event,
  getScalarValue,
  type MappingEvent,
  parseEvents,
  SCALAR_STYLE,
  YAMLException,
} from 'js-yaml';
import type { ScenarioPath } from '../text/input-error.ts';
import { quoted } from '../text/printable.ts';
import { MAX_FILE_BYTES, MAX_NESTING } from './limits.ts';
import { ambiguousNumberMessage } from './read-values.ts';
import { givenTwiceMessage } from './spec.ts';
import { diagnoseYaml, noValueMessage, YamlError } from './yaml-error.ts';

/** Every scalar stays the text that was typed. Keys are put in lower case. */
export type YamlValue = string | YamlValue[] | YamlMapping;
export type YamlMapping = { [key: string]: YamlValue | undefined };

/** `<<: *defaults` copies the keys of another mapping into the mapping that has it. */
const MERGE_KEY = '<<';
const MAX_MERGED_MAPPINGS = 16;
const MAX_KEYS = 100;
/**
 * Outside lists of bursts, a real file spends six bytes or more on each comma or dash, and on each colon. A file with
 * more of them than this is refused unparsed, because the parser's time and memory grow with their number.
 */
const MAX_SEPARATORS = MAX_FILE_BYTES / 6;
/** Under these keys, `null` and `~` are ordinary text. Under any other key they mean that the key is not given. */
const KEYS_WITH_LITERAL_NULL = ['name', 'job', 'text'];
/** Under these keys, an empty value means that the key is not given. Under any other key it is a mistake. */
const KEYS_THAT_MAY_BE_EMPTY = ['title', 'description', 'groups', 'group', 'events', 'notes', 'outdated'];
/** Event 0 starts the document. */
const ROOT_EVENT = 1;

export function isMapping(value: YamlValue): value is YamlMapping {
  return typeof value === 'object' && !Array.isArray(value);
}

/** A parsed YAML document, which can say where in its file each value is. The constructor throws a YamlError. */
export class YamlTree {
  /** The empty string, if the document is empty. */
  readonly root: YamlValue;
  private readonly events: Event[];
  private readonly anchors = new Map<string, { value: YamlValue; expandedSize: number }>();
  private nextEvent = ROOT_EVENT;
  /** The size of what has been read so far, with its aliases written out. A few aliases can stand for gigabytes. */
  private expandedSize = 0;

  constructor(private readonly source: string) {
    this.events = parseToEvents(source);
    this.root = this.events.length > 0 ? this.readValue() : '';
    // After the POP that ends this document, a second document would have its start and then its root.
    const extra = this.events.slice(this.nextEvent + 1, this.nextEvent + 3).find((event) => startOf(event) >= 0);
    if (extra) throw new YamlError('a second document starts here. Keep one scenario to a file.', startOf(extra));
  }

  /** Where the value at `path` is in the file. If the document has only the start of the path, where that part is. */
  offsetOf(path: ScenarioPath): number {
    let index = ROOT_EVENT;
    let offset = startOf(this.events[index]);
    for (const step of path) {
      const child = this.findChild(index, step);
      if (child === undefined) break;
      offset = Math.max(offset, startOf(this.events[child]));
      // In a mapping the child is a key, and its value is the next event.
      index = typeof step === 'string' ? child + 1 : child;
    }
    return offset;
  }

  /** The index of the event that starts a list's item, for a numeric step, or that is a mapping's key. */
  private findChild(parent: number, step: string | number): number | undefined {
    const parentType = typeof step === 'string' ? EVENT_ID.MAPPING : EVENT_ID.SEQUENCE;
    if (this.events[parent].type !== parentType) return undefined;
    for (let index = parent + 1, position = 0; this.events[index].type !== EVENT_ID.POP; position++) {
      const event = this.events[index];
      // The children of a mapping are its keys and its values, by turns.
      const isKey = position % 2 === 0 && event.type === EVENT_ID.SCALAR;
      if (step === position || (isKey && step === normalizeKey(getScalarValue(this.source, event)))) return index;
      index = this.skipValue(index);
    }
    return undefined;
  }

  /** Returns the index of the first event after the value that starts at `start`. */
  private skipValue(start: number): number {
    let index = start;
    let depth = 0;
    do {
      const { type } = this.events[index++];
      if (type === EVENT_ID.MAPPING || type === EVENT_ID.SEQUENCE) depth++;
      if (type === EVENT_ID.POP) depth--;
    } while (depth !== 0);
    return index;
  }

  private readValue(): YamlValue {
    const event = this.events[this.nextEvent++];
    if (event.type === EVENT_ID.DOCUMENT || event.type === EVENT_ID.POP) return '';
    const anchor = event.anchorStart < 0 ? '' : this.source.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) return this.resolveAlias(anchor, event.anchorStart);
    const sizeBefore = this.expandedSize;
    let value: YamlValue;
    if (event.type === EVENT_ID.SCALAR) value = getScalarValue(this.source, event);
    else if (event.type === EVENT_ID.SEQUENCE) value = this.readList();
    else value = this.readMapping(event);
    this.expandedSize += typeof value === 'string' ? value.length + 1 : 1;
    if (anchor) this.anchors.set(anchor, { value, expandedSize: this.expandedSize - sizeBefore });
    return value;
  }

  private resolveAlias(anchor: string, offset: number): YamlValue {
    const target = this.anchors.get(anchor);
    if (!target)
      throw new YamlError(`${quoted(`*${anchor}`)} refers to no anchor. Put it in quotes if it is text.`, offset);
    this.expandedSize += target.expandedSize;
    if (this.expandedSize <= MAX_FILE_BYTES) return target.value;
    throw new YamlError('its aliases would make this file larger than 4 MB. Use count to make many jobs.', offset);
  }

  private readList(): YamlValue[] {
    const list: YamlValue[] = [];
    while (this.events[this.nextEvent].type !== EVENT_ID.POP) list.push(this.readValue());
    this.nextEvent++;
    return list;
  }

  private readMapping({ start }: MappingEvent): YamlMapping {
    const mapping: YamlMapping = {};
    for (let count = 0; this.events[this.nextEvent].type !== EVENT_ID.POP; count++) {
      if (count === MAX_KEYS)
        throw new YamlError(
          `there are more than ${MAX_KEYS} keys here. List jobs under "jobs:", each with a dash.`,
          start,
        );
      this.readPairInto(mapping);
    }
    this.nextEvent++;
    const merged = applyMergeKey(mapping);
    for (const key in merged) if (merged[key] === undefined) delete merged[key];
    return merged;
  }

  /** A key that is not given is stored as undefined for the time being, so that it can override a merged value. */
  private readPairInto(mapping: YamlMapping): void {
    const offset = startOf(this.events[this.nextEvent]);
    const typedKey = this.readValue();
    const valueEvent = this.events[this.nextEvent];
    const value = this.readValue();
    if (typeof typedKey !== 'string')
      throw new YamlError('a key must be a plain word. Check the brackets here.', offset);
    const key = normalizeKey(typedKey);
    if (key === '__proto__') throw new YamlError('unknown key "__proto__". Remove it.', offset);
    if (Object.hasOwn(mapping, key)) {
      if (key === MERGE_KEY) throw new YamlError('"<<" is given twice. Merge both at once: <<: [*a, *b].', offset);
      throw new YamlError(givenTwiceMessage(key), offset);
    }
    // Inside { }, YAML reads `affinity: 0,1` as having a second key, `1`. A list of CPUs is all that it can mean.
    const continuesAffinity = value === '' && /^\d/.test(key) && Object.keys(mapping).at(-1) === 'affinity';
    if (continuesAffinity && typeof mapping.affinity === 'string') {
      mapping.affinity += `,${key}`;
      return;
    }
    if (value === '') this.refuseKeyWithoutColon(typedKey, offset);
    const isUnquoted = valueEvent.type === EVENT_ID.SCALAR && valueEvent.style === SCALAR_STYLE.PLAIN;
    const isNull = isUnquoted && (value === 'null' || value === '~') && !KEYS_WITH_LITERAL_NULL.includes(key);
    const isLeftEmpty = value === '' && KEYS_THAT_MAY_BE_EMPTY.includes(key);
    mapping[key] = isNull || isLeftEmpty ? undefined : value;
  }

  /** Inside { }, a comma ends a value. So YAML reads `{ tickets: 1,000 }` as having a second key, `000`. */
  private refuseKeyWithoutColon(key: string, offset: number): void {
    const contextLength = 40;
    const after = this.source.slice(offset + key.length, offset + key.length + contextLength);
    if (!/^\s*[,}]/.test(after)) return;
    const before = this.source.slice(Math.max(0, offset - contextLength), offset);
    const [, digitsBefore] = /([\d.]+),$/.exec(before) ?? [];
    if (digitsBefore && /^\d/.test(key)) throw new YamlError(ambiguousNumberMessage(`${digitsBefore},${key}`), offset);
    throw new YamlError(noValueMessage(key), offset);
  }
}

/**
 * The mapping's own keys win over merged keys, and an earlier merged mapping wins over a later one. A `<<` that cannot
 * be merged stays in the mapping, and is later reported as an unknown key.
 */
function applyMergeKey(mapping: YamlMapping): YamlMapping {
  const value = mapping[MERGE_KEY];
  if (value === undefined) return mapping;
  const sources = Array.isArray(value) ? value : [value];
  if (sources.length > MAX_MERGED_MAPPINGS || !sources.every(isMapping)) return mapping;
  return Object.assign({}, ...sources.toReversed(), mapping, { [MERGE_KEY]: undefined });
}

function normalizeKey(text: string): string {
  return text.trim().toLowerCase();
}

/** The offset in the file at which an event's text starts, or -1 if the event has no text. */
function startOf(event: Event | undefined): number {
  if (!event || event.type === EVENT_ID.DOCUMENT || event.type === EVENT_ID.POP) return -1;
  if (event.type === EVENT_ID.ALIAS) return event.anchorStart;
  return event.type === EVENT_ID.SCALAR ? event.valueStart : event.start;
}

function parseToEvents(source: string): Event[] {
  for (const separator of [/,|[-?]\s/g, /:\s/g]) {
    // A global pattern goes on from its last match, so each test finds one more separator.
    for (let count = 0; separator.test(source); count++) {
      if (count > MAX_SEPARATORS)
        throw new YamlError('there are too many entries. Use count to make many jobs.', separator.lastIndex - 1);
    }
  }
  try {
    return parseEvents(source, { maxDepth: MAX_NESTING });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const offset = Math.min(error.mark?.position ?? 0, source.trimEnd().length);
    throw diagnoseYaml(error.reason, source, offset);
  }
}
