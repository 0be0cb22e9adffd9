/** "A", "A and B", or "A, B and C". */
export function listInWords(items: readonly string[], conjunction = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/**
 * The names as `listInWords` gives them, but more than three become "A, B and 98 others". A caller that passes the
 * whole `count` need pass only the first three items.
 */
export function listNames(items: readonly { readonly name: string }[], count = items.length): string {
  if (count <= 3) return listInWords(items.map((item) => item.name));
  return `${items[0].name}, ${items[1].name} and ${count - 2} others`;
}

/** "1 job" or "2 jobs". */
export function plural(count: number, singular: string, pluralForm = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : pluralForm}`;
}

/** "1st", "2nd" or "11th". */
export function ordinal(place: number): string {
  const isTeen = Math.floor(place / 10) % 10 === 1;
  const suffix = isTeen ? 'th' : (['th', 'st', 'nd', 'rd'][place % 10] ?? 'th');
  return `${place}${suffix}`;
}
