// The screens that are a list to choose from.
import { formatPolicy } from '../../policies/policy.ts';
import { truncate, widest } from '../../text/width.ts';
import { wrap } from '../../text/wrap.ts';
import type { ComparisonChooser } from '../keys/dialogs/comparison-chooser.ts';
import type { Picker } from '../keys/dialogs/picker.ts';
import { pageStart } from '../state/entity-lists.ts';
import { MAX_COMPARED } from '../state/policy-choice.ts';
import type { Session } from '../state/session.ts';
import { alert, muted, plain, prose, rowsOf, strong } from './lines.ts';
import type { Panel } from './scene.ts';

const DETAIL_ROWS = 3;

interface List<Item> {
  readonly title: string;
  readonly subtitle?: string;
  readonly items: readonly Item[];
  readonly index: number;
  name(item: Item): string;
  describe(item: Item): string;
}

function listPanel<Item>(
  { title, subtitle, items, index, name, describe }: List<Item>,
  width: number,
  height: number,
): Panel {
  const rows = height - DETAIL_ROWS - 3;
  const first = pageStart(items.length, rows, index);
  const shown = items.slice(first, first + rows);
  const names = shown.map((item) => truncate(name(item), Math.floor(width / 3) + 4));
  const indent = widest(names) + 4;
  const entries = shown.map((item, row) =>
    first + row === index
      ? { label: [strong(`▶ ${names[row]}`)], indent, text: [plain(describe(item))] }
      : { label: [plain(`  ${names[row]}`)], indent, text: [muted(describe(item))] },
  );
  const below = items.length - first - shown.length;
  const caption = [first > 0 && `↑ ${first} more`, below > 0 && `↓ ${below} more`].filter(Boolean).join('  ');
  return { title, subtitle, caption: caption ? [muted(caption)] : undefined, rows, body: prose(entries) };
}

function detailPanel(title: string, text: string, width: number, tone = plain): Panel {
  return { title, rows: DETAIL_ROWS, body: prose(rowsOf(wrap(text, width, DETAIL_ROWS), tone)) };
}

export function pickerPanels(picker: Picker, width: number, height: number): Panel[] {
  const { title, choices: items, index, error } = picker;
  return [
    listPanel(
      { title, items, index, name: ({ name }) => name, describe: (choice) => picker.describe(choice) },
      width,
      height,
    ),
    detailPanel(items[index].name, error ? `! ${error}` : picker.describe(items[index]), width, error ? alert : plain),
  ];
}

export function chooserPanels(
  { catalog }: Session,
  { offered, ticked, index }: ComparisonChooser,
  width: number,
  height: number,
): Panel[] {
  const list = listPanel(
    {
      title: 'Compare',
      subtitle: `choose 2 to ${MAX_COMPARED}`,
      items: offered,
      index,
      name: (spec) => `[${ticked.has(spec) ? 'x' : ' '}] ${formatPolicy(spec)}`,
      describe: (spec) => catalog.newcomerRule(spec)?.meaning ?? catalog.policyOf(spec).summary,
    },
    width,
    height,
  );
  const { name, summary } = catalog.policyOf(offered[index]);
  return [list, detailPanel(name, summary, width)];
}
