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

const BORDER = {
  top: '─',
  bottom: '─',
  left: '│',
  right: '│',
  topLeft: '╭',
  topRight: '╮',
  bottomLeft: '╰',
  bottomRight: '╯',
};
const JOINED = { ...BORDER, topLeft: '├', topRight: '┤' };

export function Panel({ slot, title, subtitle, caption = '', lines, children }: Props): ReactElement {
  const { width, rows, footnote = '' } = slot;
  const tail = inset(caption, width - 20);
  const head = inset(bold(title) + (subtitle ? ` ${muted(subtitle)}` : ''), width - 6 - widthOf(tail));
  return (
    <Box flexDirection="column" width={width} flexShrink={0}>
      <Box
        borderStyle={slot.joinsAbove ? JOINED : BORDER}
        borderColor={`ansi256(${MUTED.ansi256})`}
        borderBottom={!slot.joinsBelow}
        flexDirection="column"
        height={rows + (slot.joinsBelow ? 1 : 2)}
        paddingX={1}
      >
        {lines ? <Lines lines={lines.slice(0, rows)} width={innerWidth(slot)} /> : children}
      </Box>
      <Overlay row={0} column={2} text={head} />
      <Overlay row={0} column={width - 2 - widthOf(tail)} text={tail} />
      {slot.joinsBelow ? null : <Overlay row={rows + 1} column={2} text={inset(footnote, width - 6)} />}
    </Box>
  );
}

/** Ink's borders have no titles, so those are drawn over them. */
function Overlay({ row, column, text }: { row: number; column: number; text: string }): ReactNode {
  return text === '' ? null : (
    <Box position="absolute" marginTop={row} marginLeft={column}>
      <Text>{text}</Text>
    </Box>
  );
}

function inset(text: string, columns: number): string {
  return text && ` ${cut(text, columns)} `;
}

/** The end of a colour, or of an inverse one, where the next begins at once. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the colour codes themselves
const NEEDLESS_RESET = /\x1b\[39m(\x1b\[27m\x1b\[7m)?(?=\x1b\[38;)/g;

/** Ink's time goes by the character, colour codes included. One Text for many lines is far cheaper than one a piece. */
export function Lines({ lines, width }: { lines: readonly string[]; width: number }): ReactElement {
  const text = lines.map((line) => cut(line, width).trimEnd()).join('\n');
  return <Text>{text.replace(NEEDLESS_RESET, '')}</Text>;
}
