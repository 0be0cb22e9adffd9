type Fields = Record<string, unknown>;

/**
 * The contents of a graph of objects, arrays, Maps and Sets, to be put back later. Restoring writes into the same
 * objects, so that hooks which have closed over them see the past again. It cannot reach a closure's own variables or
 * private fields, which is why only a policy that declares its `state` is rewound this way.
 */
export class Snapshot<Root extends object> {
  private readonly objects: object[];
  /** A shallow copy of each. */
  private readonly copies: object[] = [];

  /** The objects in `fixed` never change, so their insides are left out. */
  constructor(
    private readonly root: Root,
    fixed: readonly object[],
  ) {
    const seen = new Set([root, ...fixed]);
    this.objects = [root];
    for (const object of this.objects) {
      const copy = isList(object) ? object.slice() : isCollection(object) ? [...object] : { ...object };
      this.copies.push(copy);
      if (ArrayBuffer.isView(object)) continue;
      for (const value of Array.isArray(copy) ? copy : Object.values(copy)) {
        if (typeof value === 'object' && value !== null && seen.size < seen.add(value).size) this.objects.push(value);
      }
    }
  }

  restore(): Root {
    this.objects.forEach((object, index) => {
      const copy = this.copies[index];
      if (isList(object)) restoreList(object, copy as unknown[]);
      else if (isCollection(object)) restoreCollection(object, copy as unknown[]);
      else restoreFields(object as Fields, copy as Fields);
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

function restoreFields(object: Fields, copy: Fields): void {
  for (const key in object) if (!Object.hasOwn(copy, key)) delete object[key];
  // Most fields are as they were, and reading one costs less than writing it.
  for (const key in copy) if (object[key] !== copy[key]) object[key] = copy[key];
}
