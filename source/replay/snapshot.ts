type Fields = Record<string, unknown>;

/**
 * The contents of a graph of objects, arrays, Maps and Sets, to be put back later. Restoring writes into the same
 * objects, so that hooks which have closed over them see the past again. It cannot reach a closure's own variables or
 * private fields, which is why only a policy that declares its `state` is rewound this way.
 */
export class Snapshot<Root extends object> {
  private readonly objects: object[];
  /** For each, its items, entries or the values of its fields, and the keys of those. */
  private readonly values: unknown[][] = [];
  private readonly keys: string[][] = [];

  /** The objects in `fixed` never change, so their insides are left out. */
  constructor(
    private readonly root: Root,
    fixed: readonly object[],
  ) {
    const seen = new Set([root, ...fixed]);
    this.objects = [root];
    for (const object of this.objects) {
      const values = isList(object) ? object.slice() : isCollection(object) ? [...object] : Object.values(object);
      this.values.push(values);
      this.keys.push(shared(isList(object) ? [] : Object.keys(object), this.keys.at(-1)));
      if (ArrayBuffer.isView(object)) continue;
      for (const value of values) {
        if (typeof value === 'object' && value !== null && seen.size < seen.add(value).size) this.objects.push(value);
      }
    }
  }

  restore(): Root {
    this.objects.forEach((object, index) => {
      const values = this.values[index];
      if (isList(object)) restoreList(object, values);
      else if (isCollection(object)) restoreCollection(object, values);
      else restoreFields(object as Fields, this.keys[index], values);
    });
    return this.root;
  }
}

function isList(object: object): object is unknown[] {
  return Array.isArray(object) || ArrayBuffer.isView(object);
}

function isCollection(object: object): object is Map<unknown, unknown> | Set<unknown> {
  return object instanceof Map || object instanceof Set;
}

function restoreList(list: unknown[], items: readonly unknown[]): void {
  if (Array.isArray(list)) list.length = items.length;
  for (let index = 0; index < items.length; index++) list[index] = items[index];
}

function restoreCollection(collection: Map<unknown, unknown> | Set<unknown>, entries: readonly unknown[]): void {
  collection.clear();
  for (const entry of entries) {
    if (collection instanceof Set) collection.add(entry);
    else collection.set(...(entry as [unknown, unknown]));
  }
}

/** Thousands of objects in a row have the same keys, and one list will do for them all. */
function shared(keys: string[], last: string[] = []): string[] {
  return keys.length === last.length && keys.every((key, index) => key === last[index]) ? last : keys;
}

function restoreFields(object: Fields, keys: readonly string[], values: readonly unknown[]): void {
  if (restoreInPlace(object, keys, values)) return;
  for (const key of Object.keys(object)) delete object[key];
  for (const [index, key] of keys.entries()) object[key] = values[index];
}

/** The quick way, for an object whose keys are as they were. Says whether they are. */
function restoreInPlace(object: Fields, keys: readonly string[], values: readonly unknown[]): boolean {
  let index = 0;
  for (const key in object) {
    if (key !== keys[index]) return false;
    // Most fields are as they were too, and reading one costs less than writing it.
    if (object[key] !== values[index]) object[key] = values[index];
    index++;
  }
  return index === keys.length;
}
