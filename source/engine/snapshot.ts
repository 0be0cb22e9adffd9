type Fields = Record<string, unknown>;

/**
 * The contents of a graph of objects, arrays and typed arrays, to be put back later. This is why a policy needs no
 * code to be rewound. Restoring writes into the same objects, which is several times quicker than building a copy.
 */
export class Snapshot<Root extends object> {
  private readonly objects: object[];
  /** For each object, its items or the values of its fields. */
  private readonly contents: unknown[][] = [];

  /** The objects in `fixed` never change, so their insides are left out. */
  constructor(
    private readonly root: Root,
    fixed: readonly object[],
  ) {
    const seen = new Set([root, ...fixed]);
    this.objects = [root];
    for (const object of this.objects) {
      if (object instanceof Map || object instanceof Set) throw new Error('a scheduler cannot keep a Map or a Set');
      const values = isList(object) ? object.slice() : Object.values(object);
      this.contents.push(values);
      if (ArrayBuffer.isView(object)) continue;
      for (const value of values) {
        if (typeof value === 'object' && value !== null && seen.size < seen.add(value).size) this.objects.push(value);
      }
    }
  }

  restore(): Root {
    this.objects.forEach((object, index) => {
      const values = this.contents[index];
      let next = 0;
      if (Array.isArray(object)) object.length = values.length;
      if (isList(object)) for (; next < values.length; next++) object[next] = values[next];
      else {
        for (const key of Object.keys(object)) {
          const value = values[next++];
          // Most fields are as they were, and reading one costs less than writing it.
          if ((object as Fields)[key] !== value) (object as Fields)[key] = value;
        }
      }
    });
    return this.root;
  }
}

function isList(object: object): object is unknown[] {
  return Array.isArray(object) || ArrayBuffer.isView(object);
}
