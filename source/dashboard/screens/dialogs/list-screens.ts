// The dialogs that fill the screen with a list to choose from. A panel under the list describes the highlighted item.

import { formatPolicy } from '../../../policies/policy.ts';
import { truncate, widest } from '../../../text/width.ts';
import { wrap } from '../../../text/wrap.ts';
import type { ComparisonChooser } from '../../keys/dialogs/comparison-chooser.ts';
import type { Picker } from '../../keys/dialogs/picker.ts';
import { pageStart } from '../../state/entity-lists.ts';
import { MAX_COMPARED } from '../../state/policy-choice.ts';
import type { FrameContext } from '../frame-context.ts';
import { rowsLeftBeside } from '../layout/share-rows.ts';
import type { Panel } from '../scene.ts';
import { alert, muted, mutedCaption, plain, prose, strong, textRows } from '../spans.ts';

const DETAIL_ROWS = 3;

interface ItemList<Item> {
  readonly title: string;
  readonly subtitle?: string;
  readonly items: readonly Item[];
  /** The index of the highlighted item. */
  readonly index: number;
  name(item: Item): string;
  describe(item: Item): string;
}

export function pickerPanels(frame: FrameContext, picker: Picker): Panel[] {
  const { title, choices, index, error } = picker;
  const list = listPanel(frame, {
    title,
    items: choices,
    index,
    name: ({ name }) => name,
    describe: (choice) => picker.describe(choice),
  });
  const detail = error ? `! ${error}` : picker.describe(choices[index]);
  return [list, detailPanel(frame, choices[index].name, detail, error ? alert : plain)];
}

export function chooserPanels(frame: FrameContext, { offered, ticked, index }: ComparisonChooser): Panel[] {
  const { catalog } = frame.session;
  const list = listPanel(frame, {
    title: 'Compare',
    subtitle: `choose 2 to ${MAX_COMPARED}`,
    items: offered,
    index,
    name: (spec) => `[${ticked.has(spec) ? 'x' : ' '}] ${formatPolicy(spec)}`,
    describe: (spec) =>
      (catalog.newcomerRule(spec) ?? catalog.choiceOf(spec, 'kernel'))?.meaning ?? catalog.policyOf(spec).summary,
  });
  const { name, summary } = catalog.policyOf(offered[index]);
  return [list, detailPanel(frame, name, summary)];
}

function listPanel<Item>({ width, height }: FrameContext, list: ItemList<Item>): Panel {
  const { title, subtitle, items, index, name, describe } = list;
  const rows = rowsLeftBeside(DETAIL_ROWS, height);
  const first = pageStart(items.length, rows, index);
  const shown = items.slice(first, first + rows);
  const names = shown.map((item) => truncate(name(item), Math.floor(width / 3) + 4));
  const indent = widest(names) + 4;
  const entries = shown.map((item, row) =>
    first + row === index
      ? { label: [strong(`▶ ${names[row]}`)], indent, text: [plain(describe(item))] }
      : { label: [plain(`  ${names[row]}`)], indent, text: [muted(describe(item))] },
  );
  const countBelow = items.length - first - shown.length;
  const remarks: string[] = [];
  if (first > 0) remarks.push(`↑ ${first} more`);
  if (countBelow > 0) remarks.push(`↓ ${countBelow} more`);
  return { title, subtitle, caption: mutedCaption(remarks, '  '), rows, body: prose(entries) };
}

function detailPanel({ width }: FrameContext, title: string, text: string, tone = plain): Panel {
  return { title, rows: DETAIL_ROWS, body: prose(textRows(wrap(text, width, DETAIL_ROWS), tone)) };
}
