// Writes SVG as text, for the figures of the dashboard and of the reports. Lengths are in SVG's pixels.
import { rounded } from '../text/numbers.ts';

/** The blank space at the left and the right of a figure. */
export const MARGIN = 48;
export const TEXT_COLOUR = '#1c2128';
export const GREY = '#636c76';
export const GRID_COLOUR = '#d8dee4';

/** A whole SVG file, with these elements on a white background. */
export function svgDocument(title: string, width: number, height: number, elements: readonly string[]): string {
  const root = { xmlns: 'http://www.w3.org/2000/svg', viewBox: `0 0 ${width} ${height}`, width, height };
  const font = { 'font-family': 'Helvetica, Arial, DejaVu Sans, sans-serif', 'font-size': 20, fill: TEXT_COLOUR };
  const children = [
    svgElement('title', {}, escapeXml(title)),
    svgElement('rect', { width, height, fill: '#fff' }),
    ...elements,
  ];
  return `${svgElement('svg', { ...root, ...font }, `\n${children.join('\n')}\n`)}\n`;
}

export type Attributes = Readonly<Record<string, string | number>>;

/** `y` is the text's baseline. */
export function svgText(x: number, y: number, content: string, attributes: Attributes = {}): string {
  return svgElement('text', { x, y, ...attributes }, escapeXml(content));
}

/** `markup` goes between the tags, and must be escaped already. Without it, the element is a single tag. */
export function svgElement(name: string, attributes: Attributes, markup?: string): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? rounded(value) : value}"`,
  );
  const opening = `<${name}${pairs.join('')}`;
  return markup === undefined ? `${opening}/>` : `${opening}>${markup}</${name}>`;
}

export function escapeXml(content: string): string {
  return content.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');
}
