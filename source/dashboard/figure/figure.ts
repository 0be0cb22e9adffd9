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

/** What is on screen, as an SVG for a slide. */
export function drawFigure(session: Session): string {
  const look = new FrameContext(session);
  const sheet = new Sheet(look.width);
  const clock = [strong(`${grouped(session.now)} ms`)];
  sheet.row(20);
  const top = sheet.row(50);
  sheet.writeLine(
    MARGIN,
    top,
    headingOf(look, clock),
    { 'font-size': 26 },
    sheet.x(look.width) - 2 * MARGIN - lineWidth(clock, 26),
  );
  sheet.writeLine(sheet.x(look.width), top, clock, { 'font-size': 26, 'text-anchor': 'end' });
  for (const panel of figurePanels(look)) drawPanel(sheet, panel);
  return page(
    session.experiment.scenario.title ?? 'schedtui',
    Math.ceil(sheet.x(look.width) + MARGIN),
    Math.ceil(sheet.y + 30),
    sheet.parts,
  );
}

function drawPanel(sheet: Sheet, { title, subtitle = '', caption = [], figureCaption = caption, body }: Panel): void {
  const [left, right] = [sheet.x(0), sheet.x(sheet.columns)];
  const rule = sheet.row(20);
  sheet.line(left, rule, right, rule, { stroke: RULE });
  const middle = sheet.row();
  sheet.writeLine(left, middle, [strong(title), muted(`  ${subtitle}`)]);
  // The other captions are about keys and the selection, which a figure does not have.
  if (body.kind === 'table' || body.kind === 'timeline')
    sheet.writeLine(right, middle, figureCaption, { 'text-anchor': 'end' });
  if (body.kind === 'prose') drawProse(sheet, body);
  else if (body.kind === 'table') drawTable(sheet, body);
  else if (body.kind === 'timeline') drawTimeline(sheet, body);
  else drawPlots(sheet, body);
}

function drawProse(sheet: Sheet, { blocks: [{ entries }] }: Prose): void {
  for (const { label = [], indent = 0, text } of entries) {
    // A muted line is a tip, and about keys too.
    if (text.every(({ tone }) => tone === 'muted')) continue;
    const middle = sheet.row(ROW - 4);
    sheet.writeLine(sheet.x(0), middle, label, {}, indent * sheet.column);
    sheet.writeLine(sheet.x(indent), middle, text);
  }
}
