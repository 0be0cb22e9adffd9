import { GREY, MARGIN, RULE } from '../../svg/elements.ts';
import { multiples } from '../../text/numbers.ts';
import { cutName } from '../../text/width.ts';
import { colourOf } from '../../timeline/colours.ts';
import { hasLabels } from '../components/draw/plot.ts';
import { strong } from '../screens/lines.ts';
import type { Chart, Plots, Series } from '../screens/scene.ts';
import { tickLabel } from '../screens/series.ts';
import { lineWidth, ROW, type Sheet, SMALL } from './sheet.ts';
import { drawAxis, drawMarks, timeToX } from './timeline.ts';

const HEIGHT = 250;
const HALO = { stroke: '#fff', 'stroke-width': 6, 'paint-order': 'stroke' };

export function drawPlots(sheet: Sheet, { across, charts }: Plots): void {
  for (let first = 0; first < charts.length; first += across) {
    const top = sheet.y;
    let left = 0;
    for (const chart of charts.slice(first, first + across)) {
      sheet.y = top;
      drawChart(sheet, chart, left + chart.gutter);
      left += chart.gutter + chart.ruler.columns;
    }
  }
}

function drawChart(sheet: Sheet, chart: Chart, left: number): void {
  const { title, ruler, range, series, event, flags = [] } = chart;
  const { low, high, unit } = range;
  if (title) sheet.writeLine(sheet.x(left), sheet.row(), title, {}, ruler.columns * sheet.column);
  const bottom = sheet.row(HEIGHT + ROW) + HEIGHT / 2;
  const y = (value: number): number => bottom - ((value - low) / (high - low)) * HEIGHT;
  for (const value of multiples(unit, low, high)) {
    sheet.line(sheet.x(left), y(value), sheet.x(left + ruler.columns), y(value), { stroke: value === 0 ? GREY : RULE });
    if (hasLabels(chart))
      sheet.write(sheet.x(left) - 8, y(value), tickLabel(range, value), { ...SMALL, 'text-anchor': 'end' });
  }
  if (event !== undefined) {
    const x = timeToX(sheet, left, ruler)(event);
    sheet.line(x, y(low), x, y(high), { stroke: GREY, 'stroke-dasharray': '3 4' });
  }
  const draw = ({ job, values }: Series, cap: string): void => {
    const style = { stroke: colourOf(job).hex, 'stroke-width': 4, 'stroke-linejoin': 'round', 'stroke-linecap': cap };
    for (const stretch of unbroken(values))
      sheet.path(
        stretch.map(([column, value]) => [sheet.x(left + column), y(value)]),
        style,
      );
  };
  for (const line of series) draw(line, 'round');
  // Then each is drawn again in dashes, by turns, so that lines which coincide all show.
  series.forEach((line, index) => {
    const isItsTurn = (column: number): boolean => (column >> 1) % series.length === index;
    draw(
      {
        ...line,
        values: line.values.map((value, column) => (isItsTurn(column) || isItsTurn(column - 1) ? value : undefined)),
      },
      'butt',
    );
  });
  drawNames(sheet, series, left, y);
  drawAxis(sheet, left, ruler, sheet.row(20));
  drawMarks(sheet, left, ruler, flags);
}

/** The stretches of a line between its gaps. Each begins with its first point twice, so that a lone point is a dot. */
function unbroken(values: Series['values']): [column: number, value: number][][] {
  const stretches: [number, number][][] = [];
  values.forEach((value, column) => {
    if (value === undefined) return;
    if (values[column - 1] === undefined) stretches.push([[column, value]]);
    stretches[stretches.length - 1].push([column, value]);
  });
  return stretches;
}

/** Each name stands at the head of its line, after any that are in its way. */
function drawNames(sheet: Sheet, series: readonly Series[], left: number, y: (value: number) => number): void {
  const placed: { start: number; end: number; middle: number }[] = [];
  for (const { job, name, values } of series) {
    const head = values.findLastIndex((value) => value !== undefined);
    if (head < 0) continue;
    const label = cutName(name, 8);
    const length = lineWidth([strong(label)]) + 2;
    let [start, middle] = [sheet.x(left + head) + 10, y(values[head] ?? 0)];
    const inTheWay = (): (typeof placed)[number] | undefined =>
      placed.find((other) => Math.abs(other.middle - middle) < 18 && other.start < start + length && start < other.end);
    for (let other = inTheWay(); other; other = inTheWay()) {
      if (other.end + length <= sheet.x(left + head + 8)) start = other.end;
      else [start, middle] = [sheet.x(left + head) + 10, middle + 18];
    }
    placed.push({ start, end: start + length, middle });
    sheet.writeLine(
      start,
      middle,
      [{ text: label, job, tone: 'strong' }],
      HALO,
      sheet.x(sheet.columns) + MARGIN - 4 - start,
    );
  }
}
