// How the panels, which stand one above another, share the rows of the screen.
import type { Panel } from '../scene.ts';
import { widthOf } from '../spans.ts';

/**
 * The panels grow in these rounds. No panel gets a row of one round until all have the rows of the round before. Only
 * rows that would be blank are left for the last round.
 */
const ROUNDS = ['small', 'medium', 'large', 'max', 'leftover'] as const;

/**
 * When the screen is too short for all the panels, they are dropped in this order. A `requested` panel is one that a
 * key or a note has just asked for.
 */
const DROP_ORDER = [
  'optional plot',
  'log',
  'quota',
  'explanation',
  'timeline',
  'enlarged plot',
  'requested',
  'last resort',
] as const;

/** A panel that has yet to be built, and the rows that it asks for inside its borders. */
export interface PanelSlot {
  /** The panel cannot be drawn in fewer rows. */
  readonly minRows: number;
  /** The rows that the panel should have by the end of each round. By default it does not grow in a round. */
  readonly targetRows?: Partial<Record<(typeof ROUNDS)[number], number>>;
  /** The panel's place in `DROP_ORDER`. By default the panel is never dropped. */
  readonly dropOrder?: (typeof DROP_ORDER)[number];
  /** Whether the panel is dropped even to let the panels reach their `medium` rows. Default: false. */
  readonly isOptional?: boolean;
  /** If this returns several panels, the borders between them come out of `rows`. */
  build(rows: number): Panel | readonly Panel[];
}

/** The slot for a panel that is built already, or no slot if there is no panel. */
export function fixedSlot(panel: Panel | undefined, dropOrder?: PanelSlot['dropOrder']): PanelSlot[] {
  return panel ? [{ minRows: panel.rows, dropOrder, build: (rows) => ({ ...panel, rows }) }] : [];
}

/**
 * Drops slots until the rest fit into `height`, deals out the free rows, and builds the panels. While the clock runs,
 * a panel keeps the rows that it does not need just now, or the borders would jump about from frame to frame.
 */
export function shareRows(allSlots: readonly PanelSlot[], height: number, isClockRunning: boolean): Panel[] {
  const slots = slotsThatFit(allSlots, height);
  const heights = slots.map(({ minRows }) => minRows);
  let freeRows = height - heightWithBorders(heights);

  // In each round, the slots take turns to get one row.
  for (const round of ROUNDS) {
    const wantsRow = ({ targetRows }: PanelSlot, index: number): boolean =>
      freeRows > 0 && heights[index] < (targetRows?.[round] ?? 0);
    while (slots.some(wantsRow)) {
      for (const [index, slot] of slots.entries()) {
        if (!wantsRow(slot, index)) continue;
        heights[index]++;
        freeRows--;
      }
    }
  }

  const built = slots.map((slot, index) => [slot.build(heights[index])].flat());
  const wanted = built.map(([panel], index) => wantedRowsOf(panel) ?? heights[index]);
  const finalHeights = isClockRunning ? heights : lendBlankRows(heights, wanted);

  // The rows that no slot wants are spread evenly, as blank rows at the bottom of each slot.
  return slots.flatMap((slot, index) => {
    const panels = finalHeights[index] === heights[index] ? built[index] : [slot.build(finalHeights[index])].flat();
    const blankRows = Math.ceil((freeRows - index) / slots.length);
    const last = panels[panels.length - 1];
    return panels.with(-1, { ...last, rows: last.rows + blankRows });
  });
}

/** A panel of text can spare the rows that its text does not reach. */
function wantedRowsOf({ rows, wantedRows, body }: Panel): number | undefined {
  if (body.kind !== 'prose') return wantedRows;
  const textRows = body.blocks.map(({ entries }) => entries.findLastIndex(({ text }) => widthOf(text) > 0) + 1);
  return Math.min(rows, Math.max(1, ...textRows));
}

/** Gives blank rows to the panels that have had to hide jobs, first to the panel that lacks the fewest rows. */
function lendBlankRows(oldHeights: readonly number[], wanted: readonly number[]): number[] {
  const heights = [...oldHeights];
  const lackOf = (index: number): number => wanted[index] - heights[index];
  for (const borrower of [...heights.keys()].sort((a, b) => lackOf(a) - lackOf(b))) {
    for (const lender of heights.keys()) {
      const rows = Math.max(0, Math.min(lackOf(borrower), -lackOf(lender)));
      heights[borrower] += rows;
      heights[lender] -= rows;
    }
  }
  return heights;
}

function slotsThatFit(slots: readonly PanelSlot[], height: number): readonly PanelSlot[] {
  let kept = slots;
  const dropped: PanelSlot[] = [];
  for (const place of DROP_ORDER) {
    for (const slot of slots.filter(({ dropOrder }) => dropOrder === place)) {
      const heights = kept.map((each) => (slot.isOptional ? mediumRowsOf(each) : each.minRows));
      if (heightWithBorders(heights) <= height) continue;
      kept = kept.filter((other) => other !== slot);
      if (!slot.isOptional) dropped.unshift(slot);
    }
  }
  // Dropping a tall panel can leave room for a short one that was dropped before it.
  for (const slot of dropped) {
    const withSlot = slots.filter((each) => each === slot || kept.includes(each));
    if (heightWithBorders(withSlot.map(({ minRows }) => minRows)) <= height) kept = withSlot;
  }
  return kept;
}

function mediumRowsOf({ minRows, targetRows }: PanelSlot): number {
  return Math.max(minRows, targetRows?.small ?? 0, targetRows?.medium ?? 0);
}

/** Each panel has a border above it, and the last panel has a border below it too. */
export function heightWithBorders(heights: readonly number[]): number {
  return heights.reduce((sum, rows) => sum + rows + 1, 1);
}

/** The rows inside a panel that shares `height` with just one other panel, which has `otherRows`. */
export function rowsLeftBeside(otherRows: number, height: number): number {
  return height - heightWithBorders([otherRows, 0]);
}
