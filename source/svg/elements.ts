import { short } from '../text/numbers.ts';

export const MARGIN = 48;
export const INK = '#1c2128';
export const GREY = '#636c76';
export const RULE = '#d8dee4';

/** A whole file, on white. */
export function page(title: string, width: number, height: number, parts: readonly string[]): string {
  const root = { xmlns: 'http://www.w3.org/2000/svg', viewBox: `0 0 ${width} ${height}`, width, height };
  const font = { 'font-family': 'Helvetica, Arial, DejaVu Sans, sans-serif', 'font-size': 20, fill: INK };
  const all = [tag('title', {}, escapeXml(title)), tag('rect', { width, height, fill: '#fff' }), ...parts];
  return `${tag('svg', { ...root, ...font }, `\n${all.join('\n')}\n`)}\n`;
}

export type Attributes = Readonly<Record<string, string | number>>;

export function text(x: number, y: number, content: string, attributes: Attributes = {}): string {
  return tag('text', { x, y, ...attributes }, escapeXml(content));
}

export function tag(name: string, attributes: Attributes, markup?: string): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? short(value) : value}"`,
  );
  return `<${name}${pairs.join('')}${markup === undefined ? '/>' : `>${markup}</${name}>`}`;
}

export function escapeXml(content: string): string {
  return content.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');
}
