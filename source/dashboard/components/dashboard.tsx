import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { Dashboard as Props } from '../screens/scene.ts';
import { Inset, Panel } from './panel.tsx';
import { Spans } from './spans.tsx';

export function Dashboard({ heading, clock, panels, footnote, hints, width }: Props & { width: number }): ReactElement {
  return (
    <>
      <Box justifyContent="space-between" paddingX={1}>
        <Spans line={heading} />
        <Spans line={clock} />
      </Box>
      {/* Ink keeps the room of a bottom border that has been switched off, so a panel that ceases to be last is made anew. */}
      {panels.map((panel, index) => (
        <Panel
          key={`${index} of ${panels.length}`}
          {...panel}
          width={width}
          isFirst={index === 0}
          isLast={index === panels.length - 1}
        />
      ))}
      <Box paddingLeft={1}>
        <Spans line={hints} />
        {footnote && (
          <Box position="absolute" marginTop={-1} marginLeft={2}>
            <Inset line={footnote} room={width - 4} />
          </Box>
        )}
      </Box>
    </>
  );
}
