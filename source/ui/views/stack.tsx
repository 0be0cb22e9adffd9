import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { Size } from '../../terminal/painter.ts';
import { width as widthOf } from '../../text/width.ts';
import { wrap } from '../../text/wrap.ts';
import { innerWidth, Panel, type Slot } from '../panels/panel.tsx';
import type { Prompt } from '../panels/prompts.ts';
import type { Session } from '../session.ts';
import { alert, bold } from '../theme.ts';

/** One panel in the column of panels, and what it asks for. */
export interface Tier {
  readonly key: string;
  /** The rows without which it is left out. */
  readonly least: number;
  /** The rows that it asks for in each round of sharing out. Infinity takes what is left. */
  readonly wants?: readonly number[];
  /** When the screen is too short for all, the tiers with the highest go first. */
  readonly spare?: number;
  draw(slot: Slot): ReactElement;
  /** A second panel to its right, where there is room. */
  side?(slot: Slot): ReactElement;
}

/** Below this many rows, panels share borders. */
const ROOMY_ROWS = 30;

export function isRoomy({ rows }: Size): boolean {
  return rows >= ROOMY_ROWS;
}

export function sideWidth(size: Size): number {
  return isRoomy(size) && size.columns >= 120 ? Math.min(64, Math.floor(size.columns * 0.32)) : 0;
}

export function promptTier(key: string, { title, caption, lines }: Prompt): Tier {
  return {
    key,
    least: lines.length,
    draw: (slot) => <Panel slot={slot} title={title} caption={caption} lines={lines} />,
  };
}

/** Fills the screen with tiers. The session's message goes in the last border, or if it is long, in a panel. */
export function Stack({
  session,
  size,
  tiers,
}: {
  session: Session;
  size: Size;
  tiers: readonly Tier[];
}): ReactElement {
  const { message } = session;
  const paint = message?.isRefusal ? alert : bold;
  const isShort = !message || widthOf(message.text) <= size.columns - sideWidth(size) - 6;
  const lines = isShort ? [] : wrap(message.text, innerWidth({ width: size.columns }), 3).map((line) => paint(line));
  const shared = shareOut(isShort ? tiers : [...tiers, promptTier('message', { title: 'Message', lines })], size);
  const joined = !isRoomy(size);

  return (
    <Box flexDirection="column" height={size.rows}>
      {shared.map(({ tier, rows }, index) => {
        const isLast = index === shared.length - 1;
        const side = tier.side ? sideWidth(size) : 0;
        const footnote = isLast && message && isShort ? paint(message.text) : undefined;
        const slot = {
          width: size.columns - side,
          rows,
          joinsAbove: joined && index > 0,
          joinsBelow: joined && !isLast,
          footnote,
        };
        return (
          <Box key={tier.key} flexShrink={0}>
            {tier.draw(slot)}
            {side > 0 && tier.side?.({ width: side, rows })}
          </Box>
        );
      })}
    </Box>
  );
}

/** Gives each tier its least, and then deals out the rest a row at a time, round by round. */
function shareOut(tiers: readonly Tier[], size: Size): { tier: Tier; rows: number }[] {
  const borders = isRoomy(size) ? 2 : 1;
  let shared = tiers.map((tier) => ({ tier, rows: tier.least }));
  const room = (): number => shared.reduce((left, { rows }) => left - rows - borders, size.rows - (2 - borders));
  for (const tier of tiers.filter(({ spare }) => spare).sort((a, b) => (b.spare ?? 0) - (a.spare ?? 0))) {
    if (room() < 0) shared = shared.filter((each) => each.tier !== tier);
  }
  for (let round = 0; round < 4; round++) {
    const wanting = (): typeof shared => shared.filter(({ tier, rows }) => rows < (tier.wants?.[round] ?? 0));
    while (room() > 0 && wanting().length > 0) for (const each of wanting()) each.rows += Number(room() > 0);
  }
  shared[0].rows += room();
  return shared;
}
