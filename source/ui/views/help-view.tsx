import type { ReactElement } from 'react';
import type { Size } from '../../terminal/painter.ts';
import { fit, padEnd, widest } from '../../text/width.ts';
import { GLOSSARY } from '../dialogs/help.ts';
import { KEYMAP, keysOf } from '../keymap.ts';
import { innerWidth, Panel } from '../panels/panel.tsx';
import { bold, muted } from '../theme.ts';

export function HelpView({ size, ascii }: { size: Size; ascii?: boolean }): ReactElement {
  const width = size.columns;
  // Help itself needs no line here.
  const bindings = KEYMAP.filter(({ keys }) => keys[0] !== '?' && keys[0] !== 'escape');
  const half = Math.ceil(bindings.length / 2);
  const [left, right] = [bindings.slice(0, half), bindings.slice(half)].map((column) => {
    const keys = column.map((binding) => keysOf(binding, ascii).join(' '));
    return column.map(({ does }, row) => padEnd(bold(keys[row]), widest(keys) + 1) + does);
  });
  const split = Math.max(widest(left) + 2, Math.min(56, innerWidth({ width }) / 2));
  const keys = left.map((line, row) => fit(line, Math.floor(split)) + (right[row] ?? ''));
  const words = GLOSSARY.map(([term, meaning]) => padEnd(bold(term), 10) + meaning);
  const caption = muted('[A] is selected  ▶ runs  · waits  z sleeps');
  return (
    <>
      <Panel slot={{ width, rows: keys.length, joinsBelow: true }} title="Keys" lines={keys} />
      <Panel
        slot={{ width, rows: size.rows - keys.length - 3, joinsAbove: true }}
        title="Words"
        caption={caption}
        lines={words}
      />
    </>
  );
}
