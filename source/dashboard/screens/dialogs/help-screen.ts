// The help screen: the keys that a new user needs, the other keys under their headings, and a glossary of the words
// that the dashboard shows. A large screen has them all at once, and a small one has them on pages.
import { widest } from '../../../text/width.ts';
import { wrap } from '../../../text/wrap.ts';
import type { HelpDialog } from '../../keys/dialogs/help-dialog.ts';
import { wrapAround } from '../../keys/direction.ts';
import { type BindingName, KEY_SECTIONS, KEYMAP, keyLabels, listedKeys } from '../../keys/keymap.ts';
import type { Hint } from '../../state/session.ts';
import type { FrameContext } from '../frame-context.ts';
import { heightWithBorders } from '../layout/share-rows.ts';
import { type Panel, type ProseBlock, type ProseEntry, TITLED_BLOCK_PADDING } from '../scene.ts';
import { muted, plain, strong, textRows, widthOf } from '../spans.ts';
import { glossaryOf } from './glossary.ts';

/** The space between a key or a word and its meaning, and between two columns. */
const GAP = 2;
const MAX_KEY_COLUMNS = 3;
/** The keys under one heading need a column of this width. */
const SECTION_WIDTH = 38;
/** In a column of this width, most words are defined in one row. */
const GLOSSARY_WIDTH = 76;
/** The glossary does not start under the keys unless it gets this many rows there. */
const MIN_GLOSSARY_ROWS = 4;
const MAX_MARGIN = 2;
const SIGNS = '[A] is selected  ▶ runs  · waits  z sleeps';

/** A panel of the help, before it is given its part of the rows that its page has to spare. */
interface HelpPanel extends Pick<Panel, 'title' | 'subtitle' | 'caption'> {
  readonly columns: readonly ProseBlock[];
}

interface Page {
  /** What the footer of the page before calls this page. */
  readonly subject: string;
  readonly panels: readonly HelpPanel[];
}

export function helpPanels(frame: FrameContext, help: HelpDialog): Panel[] {
  const pages = helpPages(frame);
  return fillScreen(frame, pages[pageIndex(help, pages)].panels);
}

/** The keys that turn the page, for the footer. There are none if the whole help is on screen. */
export function pageHints(frame: FrameContext, help: HelpDialog): Hint[] {
  const pages = helpPages(frame);
  const index = pageIndex(help, pages);
  const hints: Hint[] = [];
  if (index + 1 < pages.length) hints.push([['down'], `see ${pages[index + 1].subject}`]);
  if (index > 0) hints.push([['up'], 'go back a page']);
  return hints;
}

function pageIndex({ page }: HelpDialog, pages: readonly Page[]): number {
  return wrapAround(page % pages.length, pages.length);
}

/**
 * The first page has the first keys, all the other keys if they fit, and as many words as there is room for. Then come
 * the other keys if they did not fit, and the whole glossary if it did not.
 */
function helpPages(frame: FrameContext): Page[] {
  const [firstKeys, otherKeys] = [firstKeysPanel(frame), otherKeysPanels(frame)];
  const keysFit = spareRows(frame, [firstKeys, ...otherKeys]) >= 0;
  const keys = keysFit ? [firstKeys, ...otherKeys] : [{ ...firstKeys, caption: [muted('press ↓ for the other keys')] }];
  const keyPages = keysFit ? [] : [{ subject: 'the other keys', panels: otherKeys }];

  // The glossary's border takes one of the spare rows.
  const rowsUnderKeys = spareRows(frame, keys) - 1;
  const wordsUnderKeys = rowsUnderKeys < MIN_GLOSSARY_ROWS ? [] : glossaryPanels(frame, rowsUnderKeys);
  const wholeGlossary = wordsUnderKeys.length === 1 ? [] : glossaryPanels(frame, spareRows(frame, []) - 1);
  return [
    { subject: 'the first keys', panels: [...keys, ...wordsUnderKeys.slice(0, 1)] },
    ...keyPages,
    ...wholeGlossary.map((panel, index) => ({
      subject: index === 0 ? 'all the words' : 'more words',
      panels: [panel],
    })),
  ];
}

// The keys

/** The first section has the whole width, and spreads over as many columns as its longer phrases allow. */
function firstKeysPanel(frame: FrameContext): HelpPanel {
  const [{ heading, names }] = KEY_SECTIONS;
  const rowWidths = keyRows(frame, names).map(({ indent = 0, text }) => indent + widthOf(text));
  const count = Math.min(MAX_KEY_COLUMNS, Math.floor((frame.width + GAP) / (Math.max(...rowWidths) + GAP)));
  const columns = chunks(names, Math.ceil(names.length / count)).map((each) => ({ entries: keyRows(frame, each) }));
  return { title: heading, columns };
}

/** The other sections stand side by side, each under its heading in the panel's border. */
function otherKeysPanels(frame: FrameContext): HelpPanel[] {
  const count = Math.min(MAX_KEY_COLUMNS, Math.floor(frame.width / SECTION_WIDTH));
  return chunks(KEY_SECTIONS.slice(1), count).map((sections) => ({
    title: sections[0].heading,
    columns: sections.map(({ heading, names }, index) => ({
      title: index > 0 ? heading : undefined,
      entries: keyRows(frame, names),
    })),
  }));
}

function keyRows({ session }: FrameContext, names: readonly BindingName[]): ProseEntry[] {
  const labels = names.map((name) => keyLabels(listedKeys(name), session.display.isAscii));
  const indent = widest(labels) + GAP;
  return names.map((name, row) => ({ label: [strong(labels[row])], indent, text: [plain(KEYMAP[name].does)] }));
}

// The words

/** The glossary, in as many panels of at most `maxRows` as it takes. Each but the last says that it goes on. */
function glossaryPanels({ session, width }: FrameContext, maxRows: number): HelpPanel[] {
  const { subject, terms } = glossaryOf(session);
  const count = Math.floor(width / GLOSSARY_WIDTH);
  const indent = widest(Object.keys(terms)) + 1;
  const textWidth = Math.floor(width / count) - (count > 1 ? GAP : 0) - indent;
  const entries = Object.entries(terms).flatMap(([term, meaning]) =>
    wrap(meaning, textWidth).map((line, row) => ({
      label: row === 0 ? [strong(term)] : undefined,
      indent,
      text: [plain(line)],
    })),
  );
  const parts = chunks(entries, count * maxRows);
  return parts.map((part, index) => ({
    title: 'Words',
    subtitle: `of ${subject}`,
    caption: [muted(index + 1 < parts.length ? 'more on a later page' : SIGNS)],
    columns: chunks(part, Math.ceil(part.length / count)).map((each) => ({ entries: each })),
  }));
}

// The layout of a page

function rowsOf({ columns }: HelpPanel): number {
  return Math.max(...columns.map(({ entries }) => entries.length));
}

function spareRows({ height }: FrameContext, panels: readonly HelpPanel[]): number {
  return height - heightWithBorders(panels.map(rowsOf));
}

/** Shares the spare rows evenly among the panels. Up to half of a panel's share is a margin above its text. */
function fillScreen(frame: FrameContext, panels: readonly HelpPanel[]): Panel[] {
  const spare = spareRows(frame, panels);
  const margin = textRows(Array(Math.min(MAX_MARGIN, Math.floor(spare / panels.length / 2))).fill(''));
  return panels.map((panel, index) => {
    const { columns, ...border } = panel;
    const blocks = columns.map(({ title, entries }, column) => ({
      title,
      width: columnWidth(frame, columns, column),
      entries: [...margin, ...entries],
    }));
    const rows = rowsOf(panel) + Math.floor((spare + index) / panels.length);
    return { ...border, rows, body: { kind: 'prose', blocks } };
  });
}

/** Columns start at the same places in every panel. The last column has no width, and so takes all that is left. */
function columnWidth({ width }: FrameContext, columns: readonly ProseBlock[], index: number): number | undefined {
  if (index === columns.length - 1) return undefined;
  // A block that has a title is drawn with a gap before it. Blocks that have none are moved along to match.
  const shift = index === 0 && !columns[1].title ? TITLED_BLOCK_PADDING : 0;
  return Math.floor(width / columns.length) + shift;
}

/** Cuts a list into pieces of `size` items. The last piece may have fewer. */
function chunks<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}
