import type { Panel } from './scene.ts';

/** Rows are dealt out in these rounds. The last takes what is left. */
const ROUNDS = ['basic', 'usual', 'ample', 'most'] as const;

/** When the screen is too short for all, tiers give way in this order. */
const GIVES_WAY = ['extra plot', 'log', 'quota', 'reasons', 'timeline', 'large plot', 'answer', 'last'] as const;

/** One place in the column of panels, and what it asks for. */
export interface PanelSlot {
  /** The rows without which it is left out. */
  readonly least: number;
  /** The rows that it would have by the end of each round. */
  readonly wants?: Partial<Record<(typeof ROUNDS)[number], number>>;
  /** Without this, it never does. */
  readonly shrinkPriority?: (typeof GIVES_WAY)[number];
  /** Left out unless every tier can have its usual rows. */
  readonly isOptional?: boolean;
  /** Several panels share the rows, and the borders between them. */
  fill(rows: number): Panel | readonly Panel[];
}

export function fixedSlot(panel: Panel | undefined, givesWay?: PanelSlot['shrinkPriority']): PanelSlot[] {
  return panel ? [{ least: panel.rows, shrinkPriority: givesWay, fill: () => panel }] : [];
}

/** Gives each tier its least, and then deals out the rest of `height` a row at a time, round by round. */
export function stack(tiers: readonly PanelSlot[], height: number): Panel[] {
  let shared = tiers.map((tier) => ({ tier, rows: tier.least }));
  // Each has a border above it, and the last has one below.
  const room = (): number => shared.reduce((left, { rows }) => left - rows - 1, height - 1);
  const unmet = (): number =>
    shared.reduce(
      (sum, { tier: { wants }, rows }) => sum + Math.max(rows, wants?.basic ?? 0, wants?.usual ?? 0) - rows,
      0,
    );
  for (const tier of GIVES_WAY.flatMap((turn) => tiers.filter(({ shrinkPriority }) => shrinkPriority === turn))) {
    if (room() < (tier.isOptional ? unmet() : 0)) shared = shared.filter((each) => each.tier !== tier);
  }
  for (const round of ROUNDS) {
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
