// How wide the columns are in one policy's section of a comparison's table. Every section is laid out alike.

import { BEST_MARK } from '../../../text/glyphs.ts';
import { widest } from '../../../text/width.ts';
import { SHORT_TITLES } from '../../../timeline/result-columns.ts';
import { type ComparedMetric, withUnit } from './comparison-results.ts';
import { tableWidth } from './table-cells.ts';

/** The line before a section, and the sign of a job's state. */
export const RULE_WIDTH = 2;
/** A section of this width has room for two metrics under their whole titles. */
export const GOOD_SECTION_WIDTH = 24;
const BARS_WIDTH = { min: 7, max: 16 };

interface SectionLayout {
  readonly columns: readonly { metric: ComparedMetric; title: string; width: number; textOf(text: string): string }[];
  /** Whether each time has "ms" after it. */
  readonly hasUnits: boolean;
  /** The bars stand before the numbers. Their width is 0 if there are none. */
  readonly barsWidth: number;
}

/** In too little `room`, a section loses its units, then the ends of its titles, and then its last metric. */
export function layOutSection(metrics: readonly ComparedMetric[], room: number, titleWidth: number): SectionLayout {
  const layoutWith = (hasUnits: boolean, isShort: boolean): SectionLayout => {
    const columns = metrics.map((metric) => {
      const title = (isShort && SHORT_TITLES[metric.title]) || metric.title;
      const textOf = (text: string): string => (hasUnits && metric.isTime ? withUnit(text) : text);
      const texts = metric.rows.flat().map(({ text }) => textOf(text));
      // "100%" is allowed for, so that the table holds still.
      return { metric, title, textOf, width: widest([title, '100%', ...texts]) + BEST_MARK.length };
    });
    return { columns, hasUnits, barsWidth: 0 };
  };
  const spareIn = ({ columns }: SectionLayout): number => room - RULE_WIDTH - tableWidth(columns, 0);
  const tightest = layoutWith(false, true);
  const layout = [layoutWith(true, false), layoutWith(false, false)].find((each) => spareIn(each) >= 0) ?? tightest;
  const spare = spareIn(layout);
  if (spare < 0) return metrics.length > 1 ? layOutSection(metrics.slice(0, -1), room, titleWidth) : layout;

  // The spare width goes first to a space before each column, then to bars, and then to a title that is wider still.
  const gap = spare >= metrics.length ? 1 : 0;
  const forBars = Math.min(BARS_WIDTH.max, spare - gap * metrics.length);
  const barsWidth = metrics[0].title === 'got' && forBars >= BARS_WIDTH.min ? forBars : 0;
  const unused = spare - gap * metrics.length - barsWidth;
  const indent = Math.max(0, Math.min(unused, RULE_WIDTH + titleWidth + 1 - (room - unused)));
  const columns = layout.columns.map((column, index) => ({
    ...column,
    width: column.width + gap + (index === 0 && barsWidth === 0 ? indent : 0),
  }));
  return { ...layout, columns, barsWidth: barsWidth && barsWidth + indent };
}
