import { type Attributes, escapeXml, GREY, INK, MARGIN, tag, text } from '../../svg/elements.ts';
import { sizeToFit, textWidth } from '../../svg/fit.ts';
import { short } from '../../text/numbers.ts';
import { colourOf } from '../../timeline/colours.ts';
import type { Line, Span } from '../screens/scene.ts';

export const ROW = 34;
export const SMALL = { fill: GREY, 'font-size': 17 };
const SIZE = 20;
const ALERT = '#d1104e';

/** A figure being drawn from the top down. Across, it goes by the terminal's columns. */
export class Sheet {
  readonly parts: string[] = [];
  /** The width of a column. */
  readonly column: number;
  y = 0;

  constructor(readonly columns: number) {
    this.column = Math.max(13, 1184 / columns);
  }

  x(column: number): number {
    return MARGIN + column * this.column;
  }

  /** Takes the next `height`, and returns its middle. */
  row(height = ROW): number {
    this.y += height;
    return this.y - height / 2;
  }

  write(x: number, middle: number, content: string, attributes: Attributes = {}): void {
    if (content !== '') this.parts.push(text(x, middle + 6, content, attributes));
  }

  /** A line is set smaller if it would take more than `room`, as capitals may. */
  writeLine(x: number, middle: number, line: Line, attributes: Attributes = {}, room = this.x(this.columns) - x): void {
    const spans = line
      .filter((span) => span.text !== '')
      .map((span) => tag('tspan', styleOf(span), escapeXml(span.text)));
    const usual = Number(attributes['font-size'] ?? SIZE);
    const size = attributes['text-anchor'] === 'end' ? usual : sizeToFit(usual, lineWidth(line, usual), room);
    const fitted = size < usual ? { ...attributes, 'font-size': size } : attributes;
    if (spans.length > 0)
      this.parts.push(tag('text', { x, y: middle + 6, 'xml:space': 'preserve', ...fitted }, spans.join('')));
  }

  box(from: number, to: number, middle: number, height: number, attributes: Attributes): void {
    this.parts.push(
      tag('rect', { x: Math.min(from, to), y: middle - height / 2, width: Math.abs(to - from), height, ...attributes }),
    );
  }

  line(x1: number, y1: number, x2: number, y2: number, attributes: Attributes): void {
    this.path(
      [
        [x1, y1],
        [x2, y2],
      ],
      attributes,
    );
  }

  path(points: readonly (readonly [x: number, y: number])[], attributes: Attributes): void {
    const d = points.map(([x, y], index) => `${index > 0 ? 'L' : 'M'}${short(x)} ${short(y)}`).join('');
    this.parts.push(tag('path', { d, fill: 'none', ...attributes }));
  }
}

export function lineWidth(line: Line, size = SIZE): number {
  return line.reduce((sum, span) => sum + textWidth(span.text, { size, isBold: 'font-weight' in styleOf(span) }), 0);
}

export function styleOf({ tone, job }: Omit<Span, 'text'>): Attributes {
  const fill = job !== undefined ? colourOf(job).hex : tone === 'muted' ? GREY : tone === 'alert' ? ALERT : INK;
  return {
    fill,
    ...(tone && tone !== 'muted' && { 'font-weight': 'bold' }),
    ...(tone === 'cited' && { 'text-decoration': 'underline' }),
  };
}
