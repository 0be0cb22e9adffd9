import { hasExited, isGroup } from '../../engine/entity.ts';
import { displayWidth, truncateName } from '../../text/width.ts';
import { groupLabel } from '../../timeline/outline.ts';
import type { TrackEntity } from '../../timeline/track.ts';
import type { Line, ProseBody, ProseEntry, Span, Tone } from './scene.ts';

const toned =
  (tone?: Tone) =>
  (text: string): Span => ({ text, tone });

export const plain = toned();
export const muted = toned('muted');
export const strong = toned('strong');
export const alert = toned('alert');
export const label = toned('label');

export function jobName(job: TrackEntity, room: number): Span {
  const text = isGroup(job) ? groupLabel(truncateName(job.name, room - 1)) : truncateName(job.name, room);
  return hasExited(job) ? muted(text) : { text, tone: 'strong', id: job.id };
}

export function widthOf(line: Line): number {
  return line.reduce((sum, { text }) => sum + displayWidth(text), 0);
}

export function joined(lines: readonly Line[], gap: string): Line {
  return lines.filter((line) => line.length > 0).flatMap((line, index) => (index > 0 ? [plain(gap), ...line] : line));
}

/** Each sign, with what it means. */
export function legend(signs: readonly (readonly [sign: string, meaning: string])[]): Line[] {
  return signs.map(([sign, meaning]) => [plain(sign), muted(` ${meaning}`)]);
}

export function prose(entries: readonly ProseEntry[]): ProseBody {
  return { kind: 'prose', blocks: [{ entries }] };
}

/** Rows of text, all in one tone. */
export function rowsOf(texts: readonly string[], tone = plain): ProseEntry[] {
  return texts.map((text) => ({ text: [tone(text)] }));
}
