import { type Attributes, escapeXml, GREY, MARGIN, svgElement, svgText, TEXT_COLOUR } from '../../svg/elements.ts';
import { estimateTextWidth, fontSizeToFit } from '../../svg/fit-text.ts';
import { BASELINE_OFFSET } from '../../svg/svg-lanes.ts';
import { rounded } from '../../text/numbers.ts';
import { colourOf } from '../../timeline/colours.ts';
import type { Line, Span } from '../screens/scene.ts';

export const ROW_HEIGHT = 34;
/** The heights of a row of small text, with and without space around the text. */
export const SMALL_ROW_HEIGHT = 26;
export const TIGHT_ROW_HEIGHT = 20;
/** The style of headings and of the labels on axes. */
export const SMALL_TEXT = { fill: GREY, 'font-size': 17 };
const FONT_SIZE = 20;
const ALERT_COLOUR = '#d1104e';
const MIN_COLUMN_WIDTH = 13;
/** With its margins, a figure is at least 1280 pixels wide, as a slide is. */
const MIN_CONTENT_WIDTH = 1280 - 2 * MARGIN;

interface Point {
  readonly x: number;
  readonly y: number;
}

/**
 * An SVG figure that is being drawn from the top down. A scene is laid out in the terminal's columns, and `x` turns a
 * column into pixels. All else is in pixels, and `middle` is the height on which a thing is centred.
 */
export class FigureCanvas {
  readonly elements: string[] = [];
  readonly columnWidth: number;
  /** The top of the next row. */
  y = 0;

  constructor(readonly columns: number) {
    this.columnWidth = Math.max(MIN_COLUMN_WIDTH, MIN_CONTENT_WIDTH / columns);
  }

  x(column: number): number {
    return MARGIN + column * this.columnWidth;
  }

  /** Moves down by a row of this height, and returns the row's middle. */
  nextRow(height = ROW_HEIGHT): number {
    this.y += height;
    return this.y - height / 2;
  }

  write(x: number, middle: number, content: string, attributes: Attributes = {}): void {
    if (content !== '') this.elements.push(svgText(x, middle + BASELINE_OFFSET, content, attributes));
  }

  /**
   * Writes styled text. Unless it is aligned right, its font is made smaller if it would take more than `room`, as
   * capitals may. The default room reaches to the right margin.
   */
  writeStyled(
    x: number,
    middle: number,
    line: Line,
    attributes: Attributes = {},
    room = this.x(this.columns) - x,
  ): void {
    const spans = line
      .filter((span) => span.text !== '')
      .map((span) => svgElement('tspan', attributesOf(span), escapeXml(span.text)));
    if (spans.length === 0) return;
    const fullSize = Number(attributes['font-size'] ?? FONT_SIZE);
    const size =
      attributes['text-anchor'] === 'end' ? fullSize : fontSizeToFit(fullSize, styledTextWidth(line, fullSize), room);
    const fitted = size < fullSize ? { ...attributes, 'font-size': size } : attributes;
    const y = middle + BASELINE_OFFSET;
    this.elements.push(svgElement('text', { x, y, 'xml:space': 'preserve', ...fitted }, spans.join('')));
  }

  box(x1: number, x2: number, middle: number, height: number, attributes: Attributes): void {
    const width = Math.abs(x2 - x1);
    this.elements.push(
      svgElement('rect', { x: Math.min(x1, x2), y: middle - height / 2, width, height, ...attributes }),
    );
  }

  line(x1: number, y1: number, x2: number, y2: number, attributes: Attributes): void {
    const from = { x: x1, y: y1 };
    const to = { x: x2, y: y2 };
    this.path([from, to], attributes);
  }

  path(points: readonly Point[], attributes: Attributes): void {
    const commands = points.map(({ x, y }, index) => `${index > 0 ? 'L' : 'M'}${rounded(x)} ${rounded(y)}`);
    this.elements.push(svgElement('path', { d: commands.join(''), fill: 'none', ...attributes }));
  }
}

/** About how many pixels a line of styled text takes. */
export function styledTextWidth(line: Line, size = FONT_SIZE): number {
  return line.reduce((sum, span) => sum + estimateTextWidth(span.text, { size, isBold: isBold(span) }), 0);
}

/** The colour of a job or a group outranks the colour of the tone. */
export function attributesOf(span: Omit<Span, 'text'>): Attributes {
  const attributes: Record<string, string> = { fill: TEXT_COLOUR };
  if (span.id !== undefined) attributes.fill = colourOf(span.id).hex;
  else if (span.tone === 'muted') attributes.fill = GREY;
  else if (span.tone === 'alert') attributes.fill = ALERT_COLOUR;
  if (isBold(span)) attributes['font-weight'] = 'bold';
  if (span.tone === 'cited') attributes['text-decoration'] = 'underline';
  return attributes;
}

function isBold({ tone }: Omit<Span, 'text'>): boolean {
  return tone !== undefined && tone !== 'muted';
}
