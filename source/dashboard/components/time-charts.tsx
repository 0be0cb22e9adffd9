// The two kinds of panel that have time running across them: the timeline, and the line charts.
import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { withCommas } from '../../text/numbers.ts';
import { timeAxis } from '../../text/time-axis.ts';
import { laneGlyph } from '../../timeline/lanes.ts';
import { columnOf, type Ruler } from '../../timeline/ruler.ts';
import type { ChangeMarker, Lane, LineChart, OwnerStrip, PlotsBody, TimelineBody } from '../screens/scene.ts';
import { muted } from '../screens/spans.ts';
import { drawPointer } from './draw/gauge.ts';
import { drawChartLines, drawVerticalAxis, hasRoomForLabels } from './draw/line-chart.ts';
import { drawMarkers } from './draw/markers.ts';
import { drawStrip } from './draw/strip.ts';
import { DrawnLine, IndentedRow, StyledLine } from './text-rows.tsx';
import { foregroundOf, MUTED_COLOUR } from './theme.ts';

export function TimelineLanes({ gutter, ruler, lanes, cursor, hasAxis, markers }: TimelineBody): ReactElement {
  return (
    <>
      {cursor !== undefined && (
        <IndentedRow indent={gutter}>
          <DrawnLine text={drawPointer(columnOf(ruler, cursor), withCommas(cursor), ruler.columns)} />
        </IndentedRow>
      )}
      {lanes.map((lane, row) => (
        <IndentedRow key={row} label={lane.label} indent={gutter}>
          <DrawnLine text={drawLane(lane, ruler)} />
        </IndentedRow>
      ))}
      {hasAxis && <TimeAxis gutter={gutter} ruler={ruler} markers={markers} />}
    </>
  );
}

function drawLane(lane: Lane | OwnerStrip, ruler: Ruler): string {
  if ('cells' in lane) return foregroundOf(lane.id)((lane.roundedCells ?? lane.cells).map(laneGlyph).join(''));
  // An underscore means that the CPU was idle, which a strip of only some jobs cannot tell.
  return drawStrip(lane.owners, lane.isPartial ? ' ' : '_', ruler.scale);
}

export function ChartGrid({ charts }: PlotsBody): ReactElement {
  return (
    <Box flexWrap="wrap">
      {charts.map((chart, index) => (
        <ChartWithAxes key={index} {...chart} />
      ))}
    </Box>
  );
}

function ChartWithAxes(chart: LineChart): ReactElement {
  const { title, gutter, ruler, hasAxis } = chart;
  return (
    <Box flexDirection="column" width={gutter + ruler.columns} flexShrink={0}>
      {title && (
        <IndentedRow indent={gutter}>
          <StyledLine line={title} />
        </IndentedRow>
      )}
      <Box>
        <Text color={MUTED_COLOUR}>{drawVerticalAxis(chart).join('\n')}</Text>
        <Box flexDirection="column">
          {drawChartLines(chart).map(({ indent, text }, row) => (
            <IndentedRow key={row} indent={indent}>
              <DrawnLine text={text} />
            </IndentedRow>
          ))}
        </Box>
      </Box>
      {hasAxis && <TimeAxis gutter={gutter} ruler={ruler} markers={chart.markers} />}
    </Box>
  );
}

interface TimeAxisProps {
  readonly gutter: number;
  readonly ruler: Ruler;
  /** They get a row of their own, so that they never cover a time. The default is to have no such row. */
  readonly markers?: readonly ChangeMarker[];
}

function TimeAxis({ gutter, ruler, markers }: TimeAxisProps): ReactElement {
  const markerRow = markers ? drawMarkers(markers, ruler) : undefined;
  return (
    <>
      <IndentedRow label={hasRoomForLabels(gutter) ? [muted('ms')] : undefined} indent={gutter}>
        <Text color={MUTED_COLOUR}>{timeAxis(ruler.start, ruler.scale, ruler.columns)}</Text>
      </IndentedRow>
      {markerRow && (
        <IndentedRow indent={gutter + markerRow.indent}>
          <DrawnLine text={markerRow.text} />
        </IndentedRow>
      )}
    </>
  );
}
