import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import type { Chart as ChartData, Plots as Props } from '../screens/scene.ts';
import { drawLines, drawScale } from './draw/plot.ts';
import { Labelled } from './prose.tsx';
import { Spans } from './spans.tsx';
import { MUTED_COLOUR } from './theme.ts';
import { Axis } from './timeline.tsx';

export function Plots({ charts }: Props): ReactElement {
  return (
    <Box flexWrap="wrap">
      {charts.map((chart, index) => (
        <Chart key={index} {...chart} />
      ))}
    </Box>
  );
}

function Chart(chart: ChartData): ReactElement {
  const { title, gutter, ruler, hasAxis, flags } = chart;
  return (
    <Box flexDirection="column" width={gutter + ruler.columns} flexShrink={0}>
      {title && (
        <Labelled indent={gutter}>
          <Spans line={title} />
        </Labelled>
      )}
      <Box>
        <Text color={MUTED_COLOUR}>{drawScale(chart).join('\n')}</Text>
        <Box flexDirection="column">
          {drawLines(chart).map(({ indent, text }, row) => (
            <Labelled key={row} indent={indent}>
              <Text>{text}</Text>
            </Labelled>
          ))}
        </Box>
      </Box>
      {hasAxis && <Axis gutter={gutter} ruler={ruler} flags={flags} />}
    </Box>
  );
}
