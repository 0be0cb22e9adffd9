import { Text } from 'ink';
import type { ReactElement } from 'react';
import type { Line } from '../scene/types.ts';
import { styleOf } from '../theme.ts';

/** One line of styled text, cut short if its box is too narrow. */
export function Spans({ line }: { line: Line }): ReactElement {
  return (
    <Text wrap="truncate">
      {line.map((span, index) => (
        <Text key={index} {...styleOf(span)}>
          {span.text}
        </Text>
      ))}
    </Text>
  );
}
