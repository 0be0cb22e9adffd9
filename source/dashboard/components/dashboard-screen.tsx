// The components that fill the whole screen. They only draw: all that they show is decided in `screens/`.
import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import type { Size } from '../../terminal/painter.ts';
import { wrap } from '../../text/wrap.ts';
import type { DashboardContent, Line, Panel } from '../screens/scene.ts';
import { muted, plain, strong, widthOf } from '../screens/spans.ts';
import { JobTable } from './job-table.tsx';
import { StyledLine, TextBlocks } from './text-rows.tsx';
import { MUTED_COLOUR } from './theme.ts';
import { ChartGrid, TimelineLanes } from './time-charts.tsx';

const BORDER = { top: '─', bottom: '─', left: '│', right: '│', bottomLeft: '╰', bottomRight: '╯' };
const FIRST_BORDER = { ...BORDER, topLeft: '╭', topRight: '╮' };
/** A later panel's top border is also the bottom border of the panel above. */
const SHARED_BORDER = { ...BORDER, topLeft: '├', topRight: '┤' };
/** The columns at each end of a border that text never covers: the corner and one more. */
const CORNER_WIDTH = 2;
/** Text in a border has a space on each side. */
const BORDER_TEXT_PADDING = 2;
/** A caption leaves at least this much of the border to the title and the corners. */
const MIN_TITLE_ROOM = 20;

type DashboardProps = DashboardContent & { readonly width: number };

export function DashboardScreen({ heading, clock, panels, footnote, hints, width }: DashboardProps): ReactElement {
  return (
    <>
      <Box justifyContent="space-between" paddingX={1}>
        <StyledLine line={heading} />
        <StyledLine line={clock} />
      </Box>
      {/* Ink keeps the room of a bottom border that has been switched off. So the key has the number of panels in it,
          and a panel that stops being the last is mounted anew. */}
      {panels.map((panel, index) => (
        <BorderedPanel
          key={`${index} of ${panels.length}`}
          {...panel}
          width={width}
          isFirst={index === 0}
          isLast={index === panels.length - 1}
        />
      ))}
      <Box paddingLeft={1}>
        <StyledLine line={hints} />
        {footnote && (
          <Box position="absolute" marginTop={-1} marginLeft={CORNER_WIDTH}>
            <BorderText line={footnote} maxWidth={width - 2 * CORNER_WIDTH} />
          </Box>
        )}
      </Box>
    </>
  );
}

/** Sentences in the middle of an otherwise empty screen. */
export function NoticeScreen({ sentences, size }: { sentences: readonly string[]; size: Size }): ReactElement {
  const lines = sentences.flatMap((sentence) => wrap(sentence, size.columns)).slice(0, size.rows);
  const rowsAbove = Math.floor((size.rows - lines.length) / 2);
  return (
    <Box flexDirection="column" flexGrow={1} alignItems="center" paddingTop={rowsAbove}>
      {lines.map((line, row) => (
        <Text key={row}>{line}</Text>
      ))}
    </Box>
  );
}

interface PanelProps extends Panel {
  readonly width: number;
  readonly isFirst: boolean;
  readonly isLast: boolean;
}

/** Ink's borders cannot have titles, so the title and the caption are drawn over the top border. */
function BorderedPanel({ title, subtitle, caption, rows, body, width, isFirst, isLast }: PanelProps): ReactElement {
  const captionRoom = caption ? Math.min(widthOf(caption) + BORDER_TEXT_PADDING, width - MIN_TITLE_ROOM) : 0;
  // One column of the border always shows between the title and the caption.
  const titleRoom = width - 2 * CORNER_WIDTH - 1 - captionRoom;
  const borderRows = isLast ? 2 : 1;
  return (
    <Box flexDirection="column" flexShrink={0}>
      <Box
        borderStyle={isFirst ? FIRST_BORDER : SHARED_BORDER}
        borderColor={MUTED_COLOUR}
        borderBottom={isLast}
        flexDirection="column"
        height={rows + borderRows}
        paddingX={1}
      >
        <PanelBody {...body} />
      </Box>
      <Box position="absolute" width={width} paddingX={CORNER_WIDTH} justifyContent="space-between">
        <BorderText line={[strong(title), muted(subtitle ? ` ${subtitle}` : '')]} maxWidth={titleRoom} />
        {caption && <BorderText line={caption} maxWidth={captionRoom} />}
      </Box>
    </Box>
  );
}

function BorderText({ line, maxWidth }: { line: Line; maxWidth: number }): ReactElement {
  return (
    <Box width={Math.min(widthOf(line) + BORDER_TEXT_PADDING, maxWidth)}>
      <StyledLine line={[plain(' '), ...line, plain(' ')]} />
    </Box>
  );
}

function PanelBody(body: Panel['body']): ReactElement {
  switch (body.kind) {
    case 'prose':
      return <TextBlocks {...body} />;
    case 'table':
      return <JobTable {...body} />;
    case 'timeline':
      return <TimelineLanes {...body} />;
    case 'plots':
      return <ChartGrid {...body} />;
  }
}
