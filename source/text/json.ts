/** JSON that is both short and readable: an item of a list takes one line, unless it has a list of objects itself. */
export function toReadableJson(value: unknown, indent = ''): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const innerIndent = `${indent}  `;
  const enclose = (open: string, lines: readonly string[], close: string): string =>
    lines.length === 0 ? open + close : `${open}\n${innerIndent}${lines.join(`,\n${innerIndent}`)}\n${indent}${close}`;
  if (Array.isArray(value)) {
    const items = value.map((item) =>
      hasListOfObjects(item) ? toReadableJson(item, innerIndent) : JSON.stringify(item),
    );
    return enclose('[', items, ']');
  }
  const fields = Object.entries(value)
    .filter(([, field]) => field !== undefined)
    .map(([key, field]) => `"${key}": ${toReadableJson(field, innerIndent)}`);
  return enclose('{', fields, '}');
}

function hasListOfObjects(item: unknown): boolean {
  if (typeof item !== 'object' || item === null) return false;
  return Object.values(item).some((field) => Array.isArray(field) && typeof field[0] === 'object');
}
