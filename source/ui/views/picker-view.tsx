import type { ReactElement } from 'react';
import type { Size } from '../../terminal/painter.ts';
import { cut, padEnd, widest } from '../../text/width.ts';
import { wrap } from '../../text/wrap.ts';
import type { Picker } from '../dialogs/picker.ts';
import { page } from '../job-lists.ts';
import { innerWidth, Panel } from '../panels/panel.tsx';
import { alert, bold, muted } from '../theme.ts';

const DETAIL_ROWS = 3;

export function PickerView({ picker, size }: { picker: Picker; size: Size }): ReactElement {
  const { choices, index, error } = picker;
  const width = size.columns;
  const rows = size.rows - DETAIL_ROWS - 3;
  const { items, caption } = page(choices, rows, index);
  const names = items.map(({ name }) => cut(name, Math.floor(width / 3)));
  const lines = items.map((choice, row) => {
    const isChosen = choice === choices[index];
    const description = picker.describe(choice);
    return (
      padEnd(isChosen ? bold(`▶ ${names[row]}`) : `  ${names[row]}`, widest(names) + 4) +
      (isChosen ? description : muted(description))
    );
  });
  const detail = wrap(error ? `! ${error}` : picker.describe(choices[index]), innerWidth({ width }), DETAIL_ROWS);
  return (
    <>
      <Panel slot={{ width, rows, joinsBelow: true }} title={picker.title} caption={caption} lines={lines} />
      <Panel
        slot={{ width, rows: DETAIL_ROWS, joinsAbove: true }}
        title={choices[index].name}
        lines={error ? detail.map((line) => alert(line)) : detail}
      />
    </>
  );
}
