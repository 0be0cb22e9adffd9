import type { Panel } from './types.ts';

/** One place in the column of panels, and what it asks for. */
export interface Tier {
  /** The rows without which it is left out. */
  readonly least: number;
  /** The rows that it asks for in each round of sharing out. Infinity takes what is left. */
  readonly wants?: readonly number[];
  /** When the screen is too short for all, the tiers with the highest go first. */
  readonly spare?: number;
  /** Left out unless the others can have all that they want in the first two rounds. */
  readonly isLuxury?: boolean;
  /** Several panels share the rows, and the borders between them. */
  fill(rows: number): Panel | readonly Panel[];
}

const ROUNDS = 4;

export function fixedTier(panel: Panel | undefined, spare?: number): Tier[] {
  return panel ? [{ least: panel.rows, spare, fill: () => panel }] : [];
}

/** Gives each tier its least, and then deals out the rest of `height` a row at a time, round by round. */
export function stack(tiers: readonly Tier[], height: number): Panel[] {
  let shared = tiers.map((tier) => ({ tier, rows: tier.least }));
  // Each has a border above it, and the last has one below.
  const room = (): number => shared.reduce((left, { rows }) => left - rows - 1, height - 1);
  const unmet = (): number =>
    shared.reduce((sum, { tier, rows }) => sum + Math.max(rows, ...(tier.wants?.slice(0, 2) ?? [])) - rows, 0);
  for (const tier of tiers.filter(({ spare }) => spare).sort((a, b) => (b.spare ?? 0) - (a.spare ?? 0))) {
    if (room() < (tier.isLuxury ? unmet() : 0)) shared = shared.filter((each) => each.tier !== tier);
  }
  for (let round = 0; round < ROUNDS; round++) {
    const wanting = (): typeof shared => shared.filter(({ tier, rows }) => rows < (tier.wants?.[round] ?? 0));
    while (room() > 0 && wanting().length > 0) for (const each of wanting()) each.rows += Number(room() > 0);
  }
  // What nobody wants is spread out, as breathing space.
  const rest = (index: number): number => Math.ceil((room() - index) / shared.length);
  return shared.flatMap(({ tier, rows }, index) => {
    const panels = [tier.fill(rows)].flat();
    return panels.map((panel, at) => (at === panels.length - 1 ? { ...panel, rows: panel.rows + rest(index) } : panel));
  });
}
