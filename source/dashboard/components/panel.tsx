import { Box } from 'ink';
import type { ReactElement } from 'react';
import { muted, plain, strong, widthOf } from '../screens/lines.ts';
import type { Line, Panel as PanelData } from '../screens/scene.ts';
import { Plots } from './plots.tsx';
import { Prose } from './prose.tsx';
import { Spans } from './spans.tsx';
import { JobTable } from './table.tsx';
import { MUTED_COLOUR } from './theme.ts';
import { Timeline } from './timeline.tsx';

const SIDES = { top: '─', bottom: '─', left: '│', right: '│', bottomLeft: '╰', bottomRight: '╯' };
const FIRST = { ...SIDES, topLeft: '╭', topRight: '╮' };
const JOINED = { ...SIDES, topLeft: '├', topRight: '┤' };
/** A caption leaves at least this much to the title. */
const TITLE_ROOM = 20;

interface Props extends PanelData {
  readonly width: number;
  readonly isFirst: boolean;
  readonly isLast: boolean;
}

/** Panels share their borders. Ink's have no titles, so those are drawn over them. */
export function Panel({ title, subtitle, caption, rows, body, width, isFirst, isLast }: Props): ReactElement {
  const captionRoom = caption ? Math.min(widthOf(caption) + 2, width - TITLE_ROOM) : 0;
  return (
    <Box flexDirection="column" flexShrink={0}>
      <Box
        borderStyle={isFirst ? FIRST : JOINED}
        borderColor={MUTED_COLOUR}
        borderBottom={isLast}
        flexDirection="column"
        height={rows + (isLast ? 2 : 1)}
        paddingX={1}
      >
        <Body {...body} />
      </Box>
      <Box position="absolute" width={width} paddingX={2} justifyContent="space-between">
        <Inset line={[strong(title), muted(subtitle ? ` ${subtitle}` : '')]} room={width - 5 - captionRoom} />
        {caption && <Inset line={caption} room={captionRoom} />}
      </Box>
    </Box>
  );
}

/** Text set into a border. */
export function Inset({ line, room }: { line: Line; room: number }): ReactElement {
  return (
    <Box width={Math.min(widthOf(line) + 2, room)}>
      <Spans line={[plain(' '), ...line, plain(' ')]} />
    </Box>
  );
}

function Body(body: PanelData['body']): ReactElement {
  switch (body.kind) {
    case 'prose':
      return <Prose {...body} />;
    case 'table':
      return <JobTable {...body} />;
    case 'timeline':
      return <Timeline {...body} />;
    case 'plots':
      return <Plots {...body} />;
  }
}
