import { Box, Text, Transform } from 'ink';
import { memo, type ReactElement, type ReactNode } from 'react';
import { type Line, type ProseBlock, type ProseBody, TITLED_BLOCK_PADDING } from '../screens/scene.ts';
import { paintSpan } from './theme.ts';

/** Blocks of text, side by side. */
export function TextBlocks({ blocks }: ProseBody): ReactElement {
  return (
    <Box flexGrow={1}>
      {blocks.map((block, index) => (
        <TextBlock key={index} {...block} />
      ))}
    </Box>
  );
}

function TextBlock({ title, width, entries }: ProseBlock): ReactElement {
  return (
    <Box
      flexDirection="column"
      flexBasis={width ?? 0}
      flexGrow={width ? 0 : 1}
      flexShrink={0}
      paddingLeft={title ? TITLED_BLOCK_PADDING : 0}
    >
      {entries.map(({ label, indent, text }, row) => (
        <IndentedRow key={row} label={label} indent={indent}>
          <StyledLine line={text} />
        </IndentedRow>
      ))}
      {/* The title is moved up into the panel's border. */}
      {title && (
        <Box position="absolute" marginTop={-1} marginLeft={-1}>
          <Text bold> {title} </Text>
        </Box>
      )}
    </Box>
  );
}

interface IndentedRowProps {
  /** Stands in the indent. The default is to leave the indent blank. */
  readonly label?: Line;
  /** The columns before the children. The default is 0. */
  readonly indent?: number;
  readonly children: ReactNode;
}

export function IndentedRow({ label, indent = 0, children }: IndentedRowProps): ReactElement {
  return (
    <Box height={1} flexShrink={0} paddingLeft={label ? 0 : indent}>
      {label && (
        <Box width={indent} flexShrink={0}>
          <StyledLine line={label} />
        </Box>
      )}
      {children}
    </Box>
  );
}

/**
 * A line that has been drawn to fit its place, such as a bar, a lane or a row of a plot. Ink would measure a <Text> of
 * it twice a frame, a character at a time. Here Ink lays out one space, and is handed the line only as it writes. So
 * the line takes no room in the layout: it must be the last thing in its row, or stand in a box of a set width.
 */
export function DrawnLine({ text }: { text: string }): ReactElement {
  return <Transform transform={() => text}> </Transform>;
}

/** One line of text, truncated if its box is too narrow. It is memoized, as most lines stay the same between frames. */
export const StyledLine = memo(
  ({ line }: { line: Line }): ReactElement => <Text wrap="truncate">{line.map(paintSpan).join('')}</Text>,
  (before, after) => isSameLine(before.line, after.line),
);

function isSameLine(a: Line, b: Line): boolean {
  return (
    a.length === b.length &&
    a.every((span, index) => span.text === b[index].text && span.tone === b[index].tone && span.id === b[index].id)
  );
}
