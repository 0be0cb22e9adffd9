// Parses the YAML or JSON of another program. `YamlTree` will not do, as it holds a file to the rules of a scenario:
// one document, shallow nesting, and keys that differ in more than their case.
import { CORE_SCHEMA, loadAll, mergeTag } from 'js-yaml';

/** Returns undefined if the text does not parse. */
export function parseDocuments(source: string): unknown[] | undefined {
  try {
    // With `json`, a key that is given twice takes its last value.
    return loadAll(source, { schema: CORE_SCHEMA.withTags(mergeTag), json: true });
  } catch {
    return undefined;
  }
}

/** The keys of a mapping or the items of a list, each with its value. Anything else has none. */
export function entriesOf(value: unknown): [key: string, value: unknown][] {
  return typeof value === 'object' && value !== null ? Object.entries(value) : [];
}

/** The value at a path such as `resources.limits.cpu`, if there is one. */
export function valueAt(root: unknown, path: string): unknown {
  return path.split('.').reduce((parent, key) => (parent as Record<string, unknown> | null | undefined)?.[key], root);
}

/** The string or the number at a path, as text. */
export function textAt(root: unknown, path: string): string | undefined {
  const value = valueAt(root, path);
  return typeof value === 'string' || typeof value === 'number' ? String(value).trim() : undefined;
}

/** Whether YAML or JSON seems to have this key at any depth, even if it does not parse. */
export function mentionsKey(source: string, key: string): boolean {
  return new RegExp(`(^[ \\t]*(- +)?|[{,] *)["']?${key}["']? *:`, 'mi').test(source);
}
