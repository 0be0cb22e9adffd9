// Helpers that make the styled text of a scene: spans, lines of spans, and rows of lines.

import { displayWidth } from '../../text/width.ts';
import type { Line, Panel, ProseBody, ProseEntry, Span, Tone } from './scene.ts';

function inTone(tone?: Tone): (text: string) => Span {
  return (text) => ({ text, tone });
}

export const plain = inTone();
export const muted = inTone('muted');
export const strong = inTone('strong');
export const alert = inTone('alert');
export const label = inTone('label');

export function widthOf(line: Line): number {
  return line.reduce((sum, { text }) => sum + displayWidth(text), 0);
}

/** Joins the lines that are not empty into one line. */
export function joinLines(lines: readonly Line[], gap: string): Line {
  return lines.filter((line) => line.length > 0).flatMap((line, index) => (index > 0 ? [plain(gap), ...line] : line));
}

export function legendEntry(symbol: string, meaning: string): Line {
  return [plain(symbol), muted(` ${meaning}`)];
}

/** A panel's caption in grey, or no caption if there are no remarks. */
export function mutedCaption(remarks: readonly string[], gap = ' · '): Line | undefined {
  return remarks.length > 0 ? [muted(remarks.join(gap))] : undefined;
}

export function prose(entries: readonly ProseEntry[]): ProseBody {
  return { kind: 'prose', blocks: [{ entries }] };
}

/** A panel that is exactly as tall as its text. */
export function textPanel(title: string, entries: readonly ProseEntry[], caption?: Line): Panel {
  return { title, caption, rows: entries.length, body: prose(entries) };
}

/** A row for each text, all in one tone. */
export function textRows(texts: readonly string[], tone = plain): ProseEntry[] {
  return texts.map((text) => ({ text: [tone(text)] }));
}
