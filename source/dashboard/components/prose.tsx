import { Box, Text } from 'ink';
import type { ReactElement, ReactNode } from 'react';
import type { Block, Line, Prose as Props } from '../screens/scene.ts';
import { Spans } from './spans.tsx';

export function Prose({ blocks }: Props): ReactElement {
  return (
    <Box flexGrow={1}>
      {blocks.map((block, index) => (
        <TextBlock key={index} {...block} />
      ))}
    </Box>
  );
}

function TextBlock({ title, width, entries }: Block): ReactElement {
  return (
    <Box
      flexDirection="column"
      flexBasis={width ?? 0}
      flexGrow={width ? 0 : 1}
      flexShrink={0}
      paddingLeft={title ? 2 : 0}
    >
      {entries.map(({ label, indent, text }, row) => (
        <Labelled key={row} label={label} indent={indent}>
          <Spans line={text} />
        </Labelled>
      ))}
      {title && (
        <Box position="absolute" marginTop={-1} marginLeft={-1}>
          <Text bold> {title} </Text>
        </Box>
      )}
    </Box>
  );
}

/** A row with a label in the `indent` columns before it. */
export function Labelled({
  label,
  indent = 0,
  children,
}: {
  label?: Line;
  indent?: number;
  children: ReactNode;
}): ReactElement {
  return (
    <Box height={1} flexShrink={0} paddingLeft={label ? 0 : indent}>
      {label && (
        <Box width={indent} flexShrink={0}>
          <Spans line={label} />
        </Box>
      )}
      {children}
    </Box>
  );
}
