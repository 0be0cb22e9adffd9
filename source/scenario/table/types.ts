export interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

/** A table with all that is not its own taken away. Every row has a cell for each column. */
export interface Sheet {
  readonly headings?: Row;
  readonly rows: readonly Row[];
  /** The lines that might have been jobs, and were not taken for any. */
  readonly skipped: readonly Row[];
  /** A line outside the table that sets a quantum. */
  readonly quantum?: Row;
}

/** Looser than the reader, so that a row with a bad number is still a row. */
export function isNumber(cell: string): boolean {
  return /^[-+−]?\.?\d/.test(cell);
}

export function isBlank(cell: string): boolean {
  return /^(|[-–—]|n\/a)$/i.test(cell);
}

export function filled({ cells }: Row): string[] {
  return cells.filter((cell) => cell !== '');
}
