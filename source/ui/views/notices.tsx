import type { ReactElement } from 'react';
import type { Size } from '../../terminal/painter.ts';
import { grouped, percent } from '../../text/numbers.ts';
import { spaces, width } from '../../text/width.ts';
import { wrap } from '../../text/wrap.ts';
import { Lines } from '../panels/panel.tsx';

export const MIN_SIZE: Size = { columns: 80, rows: 24 };

export function TooSmall({ size }: { size: Size }): ReactElement {
  const sizes = `It is ${size.columns}×${size.rows}, and schedtui needs ${MIN_SIZE.columns}×${MIN_SIZE.rows}.`;
  return <Notice size={size} sentences={['The terminal is too small.', sizes, 'Enlarge it, or press q to quit.']} />;
}

export function Replaying({ now, target, size }: { now: number; target: number; size: Size }): ReactElement {
  return (
    <Notice
      size={size}
      sentences={[`Replaying to ${grouped(target)} ms: ${percent(now, target)}`, 'Press Esc to stop here.']}
    />
  );
}

function Notice({ sentences, size }: { sentences: readonly string[]; size: Size }): ReactElement {
  const lines = sentences.flatMap((sentence) => wrap(sentence, size.columns)).slice(0, size.rows);
  const above = Array<string>(Math.floor((size.rows - lines.length) / 2)).fill('');
  return (
    <Lines
      lines={[...above, ...lines.map((line) => spaces((size.columns - width(line)) >> 1) + line)]}
      width={size.columns}
    />
  );
}
