import { Text } from 'ink';
import { memo, type ReactElement } from 'react';
import type { Line } from '../screens/scene.ts';
import { styleOf } from './theme.ts';

function isSame(a: Line, b: Line): boolean {
  return (
    a.length === b.length &&
    a.every(({ text, tone, job }, index) => text === b[index].text && tone === b[index].tone && job === b[index].job)
  );
}

/** One line of styled text, cut short if its box is too narrow. Most stay the same from one frame to the next. */
export const Spans = memo(
  ({ line }: { line: Line }): ReactElement => (
    <Text wrap="truncate">
      {line.map((span, index) =>
        span.tone === undefined && span.job === undefined ? (
          span.text
        ) : (
          <Text key={index} {...styleOf(span)}>
            {span.text}
          </Text>
        ),
      )}
    </Text>
  ),
  (before, after) => isSame(before.line, after.line),
);
