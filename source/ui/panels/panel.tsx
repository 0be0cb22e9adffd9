import { Box, Text } from 'ink';
import type { ReactElement, ReactNode } from 'react';
import { MUTED } from '../../text/palette.ts';
import { cut, width as widthOf } from '../../text/width.ts';
import { bold, muted } from '../theme.ts';

/** A panel's place on the screen. On a short screen, panels share their borders. */
export interface Slot {
  readonly width: number;
  /** The rows inside the border. */
  readonly rows: number;
  readonly joinsAbove?: boolean;
  readonly joinsBelow?: boolean;
  /** Text set into the bottom border. */
  readonly footnote?: string;
}

export function innerWidth(slot: Pick<Slot, 'width'>): number {
  return slot.width - 4;
}

interface Props {
  readonly slot: Slot;
  readonly title: string;
  readonly subtitle?: string;
  /** Stands at the right of the top border. */
  readonly caption?: string;
  readonly lines?: readonly string[];
  readonly children?: ReactNode;
}

/** Ink draws the sides. The top and the bottom have text in them, which its borders cannot. */
const SIDES = {
  borderStyle: 'round',
  borderColor: `ansi256(${MUTED.ansi256})`,
  borderTop: false,
  borderBottom: false,
} as const;

export function Panel({ slot, title, subtitle, caption = '', lines, children }: Props): ReactElement {
  const { width, rows, footnote = '' } = slot;
  const heading = bold(title) + (subtitle ? ` ${muted(subtitle)}` : '');
  return (
    <Box flexDirection="column" width={width} flexShrink={0}>
      <Text>{border(slot.joinsAbove ? '├┤' : '╭╮', heading, caption, width)}</Text>
      <Box {...SIDES} flexDirection="column" height={rows} paddingX={1}>
        {lines ? <Lines lines={lines.slice(0, rows)} width={innerWidth(slot)} /> : children}
      </Box>
      {slot.joinsBelow ? null : <Text>{border('╰╯', footnote, '', width)}</Text>}
    </Box>
  );
}

/** One Text for many lines is far cheaper than one for each styled piece. */
export function Lines({ lines, width }: { lines: readonly string[]; width: number }): ReactElement {
  return <Text>{lines.map((line) => cut(line, width).trimEnd()).join('\n')}</Text>;
}

function border(corners: string, left: string, right: string, width: number): string {
  const tail = right && ` ${cut(right, width - 20)} `;
  const head = left && ` ${cut(left, width - 6 - widthOf(tail))} `;
  const rule = '─'.repeat(width - 4 - widthOf(head) - widthOf(tail));
  return muted(`${corners[0]}─`) + head + muted(rule) + tail + muted(`─${corners[1]}`);
}
