import { Text } from 'ink';
import type { ReactElement } from 'react';
import { grouped } from '../../text/numbers.ts';
import { timeAxis } from '../../text/time-axis.ts';
import { columnOf, type Ruler } from '../../timeline/lanes.ts';
import { muted } from '../screens/lines.ts';
import type { Flag, Timeline as Props } from '../screens/scene.ts';
import { drawFlags } from './draw/flags.ts';
import { pointAt } from './draw/gauge.ts';
import { drawLane, drawStrip } from './draw/lanes.ts';
import { hasLabels } from './draw/plot.ts';
import { Labelled } from './prose.tsx';
import { MUTED_COLOUR } from './theme.ts';

export function Timeline({ gutter, ruler, lanes, flags, cursor }: Props): ReactElement {
  return (
    <>
      {cursor !== undefined && (
        <Labelled indent={gutter}>
          <Text>{pointAt(columnOf(ruler, cursor), grouped(cursor), ruler.columns)}</Text>
        </Labelled>
      )}
      {lanes.map((lane, row) => (
        <Labelled key={row} label={lane.label} indent={gutter}>
          <Text>
            {'cells' in lane ? drawLane(lane) : drawStrip(lane.holders, lane.isPartial ? ' ' : '_', ruler.scale)}
          </Text>
        </Labelled>
      ))}
      <Axis gutter={gutter} ruler={ruler} flags={flags} />
    </>
  );
}

/** The times, and in a row of their own the marks, which so never cover one. */
export function Axis({
  gutter,
  ruler,
  flags,
}: {
  gutter: number;
  ruler: Ruler;
  flags?: readonly Flag[];
}): ReactElement {
  const marks = flags && drawFlags(flags, ruler);
  return (
    <>
      <Labelled label={hasLabels({ gutter }) ? [muted('ms')] : undefined} indent={gutter}>
        <Text color={MUTED_COLOUR}>{timeAxis(ruler.start, ruler.scale, ruler.columns)}</Text>
      </Labelled>
      {marks && (
        <Labelled indent={gutter + marks.indent}>
          <Text>{marks.text}</Text>
        </Labelled>
      )}
    </>
  );
}
