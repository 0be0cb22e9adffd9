type Fields = Record<string, unknown>;

/**
 * The contents of a graph of objects, arrays, Maps and Sets, to be put back later. Restoring writes into the same
 * objects, so that hooks which have closed over them see the past again. It cannot reach a closure's own variables or
 * `#private` fields, which is why only a policy that declares its `state` is rewound this way.
 */
export class Snapshot<Root extends object> {
  /** Every object that can be reached from the root. The two lists below have an element for each, in this order. */
  private readonly objects: object[];
  /** The object's items, its entries, or the values of its fields. */
  private readonly contents: unknown[][] = [];
  /** The names of the object's fields. */
  private readonly keys: string[][] = [];

  /** The objects in `immutable` never change, so they and what they hold need not be copied. */
  constructor(
    private readonly root: Root,
    immutable: readonly object[],
  ) {
    // A loop over a Set also visits what is added during the loop, so this visits each object once.
    const found = new Set<object>([root]);
    for (const object of found) {
      const contents = copyContents(object);
      this.contents.push(contents);
      this.keys.push(reuseIfEqual(isList(object) ? [] : Object.keys(object), this.keys.at(-1)));
      // A typed array holds only numbers.
      if (ArrayBuffer.isView(object)) continue;
      for (const value of contents) {
        if (typeof value === 'object' && value !== null && !immutable.includes(value)) found.add(value);
      }
    }
    this.objects = [...found];
  }

  restore(): Root {
    this.objects.forEach((object, index) => {
      const contents = this.contents[index];
      if (isList(object)) restoreList(object, contents);
      else if (isMapOrSet(object)) restoreMapOrSet(object, contents);
      else restoreFields(object as Fields, this.keys[index], contents);
    });
    return this.root;
  }
}

/** Whether the object is an array or a typed array. */
function isList(object: object): object is unknown[] {
  return Array.isArray(object) || ArrayBuffer.isView(object);
}

function isMapOrSet(object: object): object is Map<unknown, unknown> | Set<unknown> {
  return object instanceof Map || object instanceof Set;
}

function copyContents(object: object): unknown[] {
  if (isList(object)) return object.slice();
  return isMapOrSet(object) ? [...object] : Object.values(object);
}

/** Thousands of objects in a row have the same keys, and sharing one list among them saves memory. */
function reuseIfEqual(keys: string[], previous: string[] = []): string[] {
  return keys.length === previous.length && keys.every((key, index) => key === previous[index]) ? previous : keys;
}

function restoreList(list: unknown[], items: readonly unknown[]): void {
  if (Array.isArray(list)) list.length = items.length;
  for (let index = 0; index < items.length; index++) list[index] = items[index];
}

function restoreMapOrSet(collection: Map<unknown, unknown> | Set<unknown>, entries: readonly unknown[]): void {
  collection.clear();
  for (const entry of entries) {
    if (collection instanceof Set) collection.add(entry);
    else collection.set(...(entry as [unknown, unknown]));
  }
}

function restoreFields(object: Fields, keys: readonly string[], values: readonly unknown[]): void {
  if (restoreIfSameKeys(object, keys, values)) return;
  // Keys have come or gone. All of them are added again, so that their order is restored too.
  for (const key of Object.keys(object)) delete object[key];
  for (const [index, key] of keys.entries()) object[key] = values[index];
}

/** The quick way to restore an object. Returns false, with the job half done, if its keys are not as they were. */
function restoreIfSameKeys(object: Fields, keys: readonly string[], values: readonly unknown[]): boolean {
  let index = 0;
  for (const key in object) {
    if (key !== keys[index]) return false;
    // Most values are unchanged too, and reading a field costs less than writing it.
    if (object[key] !== values[index]) object[key] = values[index];
    index++;
  }
  return index === keys.length;
}
