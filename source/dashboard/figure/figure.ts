// Draws what is on screen as an SVG for a slide. It has the same panels as the terminal, without the hints about keys.
import { GRID_COLOUR, MARGIN, svgDocument } from '../../svg/elements.ts';
import { withCommas } from '../../text/numbers.ts';
import { FrameContext } from '../screens/frame-context.ts';
import { headingOf, titleOnScreen } from '../screens/header.ts';
import { figurePanels } from '../screens/layout/choose-panels.ts';
import type { Panel, ProseBody } from '../screens/scene.ts';
import { muted, strong } from '../screens/spans.ts';
import type { Session } from '../state/session.ts';
import { FigureCanvas, ROW_HEIGHT, styledTextWidth } from './figure-canvas.ts';
import { drawFigurePlots } from './figure-plots.ts';
import { drawFigureTable } from './figure-table.ts';
import { drawFigureTimeline } from './figure-timeline.ts';

// These are in the SVG's pixels.
const TOP_PADDING = 20;
const BOTTOM_PADDING = 30;
const HEADING_HEIGHT = 50;
const HEADING_FONT_SIZE = 26;
const RULE_HEIGHT = 20;
const PROSE_LINE_HEIGHT = ROW_HEIGHT - 4;

export function drawFigure(session: Session): string {
  const frame = new FrameContext(session);
  const canvas = new FigureCanvas(frame.width);
  canvas.nextRow(TOP_PADDING);
  drawHeading(canvas, frame);
  for (const panel of figurePanels(frame)) drawPanel(canvas, panel);
  return svgDocument(
    titleOnScreen(session),
    Math.ceil(canvas.x(frame.width) + MARGIN),
    Math.ceil(canvas.y + BOTTOM_PADDING),
    canvas.elements,
  );
}

/** The title at the left, and the time at the right. */
function drawHeading(canvas: FigureCanvas, frame: FrameContext): void {
  const clock = [strong(`${withCommas(frame.session.now)} ms`)];
  const right = canvas.x(frame.width);
  const y = canvas.nextRow(HEADING_HEIGHT);
  const titleWidth = right - 2 * MARGIN - styledTextWidth(clock, HEADING_FONT_SIZE);
  canvas.writeStyled(MARGIN, y, headingOf(frame, clock), { 'font-size': HEADING_FONT_SIZE }, titleWidth);
  canvas.writeStyled(right, y, clock, { 'font-size': HEADING_FONT_SIZE, 'text-anchor': 'end' });
}

function drawPanel(
  canvas: FigureCanvas,
  { title, subtitle = '', caption = [], figureCaption = caption, body }: Panel,
): void {
  const left = canvas.x(0);
  const right = canvas.x(canvas.columns);
  const ruleY = canvas.nextRow(RULE_HEIGHT);
  canvas.line(left, ruleY, right, ruleY, { stroke: GRID_COLOUR });
  const titleY = canvas.nextRow();
  canvas.writeStyled(left, titleY, [strong(title), muted(`  ${subtitle}`)]);
  // The captions of other panels are about keys and the selection, which a figure does not have.
  if (body.kind === 'table' || body.kind === 'timeline')
    canvas.writeStyled(right, titleY, figureCaption, { 'text-anchor': 'end' });
  if (body.kind === 'prose') drawProse(canvas, body);
  else if (body.kind === 'table') drawFigureTable(canvas, body);
  else if (body.kind === 'timeline') drawFigureTimeline(canvas, body);
  else drawFigurePlots(canvas, body);
}

/** Only the first block is drawn, and not the list of events that a wide screen has beside it. */
function drawProse(canvas: FigureCanvas, { blocks }: ProseBody): void {
  for (const { label = [], indent = 0, text } of blocks[0].entries) {
    // A line that is wholly muted is a tip about keys.
    if (text.every(({ tone }) => tone === 'muted')) continue;
    const y = canvas.nextRow(PROSE_LINE_HEIGHT);
    canvas.writeStyled(canvas.x(0), y, label, {}, indent * canvas.columnWidth);
    canvas.writeStyled(canvas.x(indent), y, text);
  }
}
