/** JSON that is both short and readable: an entry of a list has one line, unless it has a list of entries itself. */
export function lineByLine(value: unknown, indent = ''): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const lines = Array.isArray(value)
    ? value.map((entry) => (hasEntries(entry) ? lineByLine(entry, inner) : JSON.stringify(entry)))
    : Object.entries(value).flatMap(([key, each]) =>
        each === undefined ? [] : `"${key}": ${lineByLine(each, inner)}`,
      );
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return lines.length === 0 ? open + close : `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;
}

function hasEntries(entry: unknown): boolean {
  const isList = (value: unknown): boolean => Array.isArray(value) && typeof value[0] === 'object';
  return typeof entry === 'object' && entry !== null && Object.values(entry).some(isList);
}
