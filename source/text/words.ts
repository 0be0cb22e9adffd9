/** "A", "A and B", "A, B and C". */
export function series(items: readonly string[], conjunction = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** As `series`, but a crowd becomes "A, B and 98 others". Given `count`, it needs only the first three. */
export function names(jobs: readonly { readonly name: string }[], count = jobs.length): string {
  if (count <= 3) return series(jobs.map((job) => job.name));
  return `${jobs[0].name}, ${jobs[1].name} and ${count - 2} others`;
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** "1st", "2nd", "11th". */
export function ordinal(place: number): string {
  const isTeen = Math.floor(place / 10) % 10 === 1;
  return `${place}${(!isTeen && ['th', 'st', 'nd', 'rd'][place % 10]) || 'th'}`;
}
