// Draws what is on screen as an SVG for a slide. It has the same panels as the terminal, without the hints about keys.
import { MARGIN, page, RULE } from '../../svg/elements.ts';
import { grouped } from '../../text/numbers.ts';
import { figurePanels } from '../screens/body.ts';
import { FrameContext } from '../screens/frame-context.ts';
import { headingOf } from '../screens/header.ts';
import { muted, strong } from '../screens/lines.ts';
import type { Panel, Prose } from '../screens/scene.ts';
import type { Session } from '../state/session.ts';
import { drawPlots } from './plots.ts';
import { lineWidth, ROW, Sheet } from './sheet.ts';
import { drawTable } from './table.ts';
import { drawTimeline } from './timeline.ts';

// These are in the SVG's pixels.
const TOP_PADDING = 20;
const BOTTOM_PADDING = 30;
const HEADING_HEIGHT = 50;
const HEADING_FONT_SIZE = 26;
const RULE_HEIGHT = 20;
const PROSE_LINE_HEIGHT = ROW - 4;

export function drawFigure(session: Session): string {
  const frame = new FrameContext(session);
  const sheet = new Sheet(frame.width);
  sheet.row(TOP_PADDING);
  drawHeading(sheet, frame);
  for (const panel of figurePanels(frame)) drawPanel(sheet, panel);
  const title = session.experiment.scenario.title ?? 'schedtui';
  return page(title, Math.ceil(sheet.x(frame.width) + MARGIN), Math.ceil(sheet.y + BOTTOM_PADDING), sheet.parts);
}

/** The title at the left, and the time at the right. */
function drawHeading(sheet: Sheet, frame: FrameContext): void {
  const clock = [strong(`${grouped(frame.session.now)} ms`)];
  const right = sheet.x(frame.width);
  const y = sheet.row(HEADING_HEIGHT);
  const titleWidth = right - 2 * MARGIN - lineWidth(clock, HEADING_FONT_SIZE);
  sheet.writeLine(MARGIN, y, headingOf(frame, clock), { 'font-size': HEADING_FONT_SIZE }, titleWidth);
  sheet.writeLine(right, y, clock, { 'font-size': HEADING_FONT_SIZE, 'text-anchor': 'end' });
}

function drawPanel(sheet: Sheet, { title, subtitle = '', caption = [], figureCaption = caption, body }: Panel): void {
  const left = sheet.x(0);
  const right = sheet.x(sheet.columns);
  const ruleY = sheet.row(RULE_HEIGHT);
  sheet.line(left, ruleY, right, ruleY, { stroke: RULE });
  const titleY = sheet.row();
  sheet.writeLine(left, titleY, [strong(title), muted(`  ${subtitle}`)]);
  // The captions of other panels are about keys and the selection, which a figure does not have.
  if (body.kind === 'table' || body.kind === 'timeline')
    sheet.writeLine(right, titleY, figureCaption, { 'text-anchor': 'end' });
  if (body.kind === 'prose') drawProse(sheet, body);
  else if (body.kind === 'table') drawTable(sheet, body);
  else if (body.kind === 'timeline') drawTimeline(sheet, body);
  else drawPlots(sheet, body);
}

/** Only the first block is drawn, and not the list of events that a wide screen has beside it. */
function drawProse(sheet: Sheet, { blocks }: Prose): void {
  for (const { label = [], indent = 0, text } of blocks[0].entries) {
    // A line that is wholly muted is a tip about keys.
    if (text.every(({ tone }) => tone === 'muted')) continue;
    const y = sheet.row(PROSE_LINE_HEIGHT);
    sheet.writeLine(sheet.x(0), y, label, {}, indent * sheet.column);
    sheet.writeLine(sheet.x(indent), y, text);
  }
}
