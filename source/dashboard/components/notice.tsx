import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import type { Size } from '../../terminal/painter.ts';
import { wrap } from '../../text/wrap.ts';

export function Notice({ sentences, size }: { sentences: readonly string[]; size: Size }): ReactElement {
  const lines = sentences.flatMap((sentence) => wrap(sentence, size.columns)).slice(0, size.rows);
  return (
    <Box flexDirection="column" flexGrow={1} alignItems="center" paddingTop={(size.rows - lines.length) >> 1}>
      {lines.map((line, row) => (
        <Text key={row}>{line}</Text>
      ))}
    </Box>
  );
}
