// Draws a scene's line charts in an SVG figure.
import { type Attributes, GREY, GRID_COLOUR, MARGIN, TEXT_COLOUR } from '../../svg/elements.ts';
import { truncateName } from '../../text/names.ts';
import { multiplesBetween } from '../../text/numbers.ts';
import { colourOf } from '../../timeline/colours.ts';
import { joinCoinciding } from '../components/draw/coinciding-lines.ts';
import { hasRoomForLabels } from '../components/draw/line-chart.ts';
import { tickLabel } from '../screens/charts/chart-range.ts';
import type { ChartSeries, LineChart, PlotsBody } from '../screens/scene.ts';
import { strong } from '../screens/spans.ts';
import { type FigureCanvas, ROW_HEIGHT, SMALL_TEXT, styledTextWidth, TIGHT_ROW_HEIGHT } from './figure-canvas.ts';
import { drawFigureMarkers, drawFigureTimeAxis, timeToX } from './figure-timeline.ts';

const CHART_HEIGHT = 250;
/** The space between the vertical axis's labels and the chart. */
const LABEL_GAP = 8;
const LINE_STYLE = { 'stroke-width': 3, 'stroke-linejoin': 'round' };
/** The names in a row end within this many columns of the line's end. */
const NAME_COLUMNS = 8;
const MAX_NAME_WIDTH = 16;
const NAME_HEIGHT = 18;
/** The space between the end of a line and its name. */
const NAME_GAP = 10;
/** A white outline, which keeps a name readable on top of the lines. */
const NAME_OUTLINE = { stroke: '#fff', 'stroke-width': 6, 'paint-order': 'stroke' };

/** Where a chart's columns and values fall on the canvas. */
interface ChartScale {
  x(column: number): number;
  y(value: number): number;
  /** Whether a line goes straight up to a higher value, as a quota does when it is refilled. */
  readonly risesAtOnce: boolean;
}

export function drawFigurePlots(canvas: FigureCanvas, { across, charts }: PlotsBody): void {
  for (let first = 0; first < charts.length; first += across) {
    const top = canvas.y;
    let leftColumn = 0;
    for (const chart of charts.slice(first, first + across)) {
      canvas.y = top;
      drawChart(canvas, chart, leftColumn + chart.gutter);
      leftColumn += chart.gutter + chart.ruler.columns;
    }
  }
}

function drawChart(canvas: FigureCanvas, chart: LineChart, leftColumn: number): void {
  const { title, gutter, ruler, range, event, throttled = [] } = chart;
  const series = joinCoinciding(chart);
  const { low, high, unit } = range;
  if (title) canvas.writeStyled(canvas.x(leftColumn), canvas.nextRow(), title, {}, ruler.columns * canvas.columnWidth);
  const bottom = canvas.nextRow(CHART_HEIGHT + ROW_HEIGHT) + CHART_HEIGHT / 2;
  const x = (column: number): number => canvas.x(leftColumn + column);
  const y = (value: number): number => bottom - ((value - low) / (high - low)) * CHART_HEIGHT;
  for (const value of multiplesBetween(unit, low, high)) {
    canvas.line(x(0), y(value), x(ruler.columns), y(value), { stroke: value === 0 ? GREY : GRID_COLOUR });
    if (hasRoomForLabels(gutter))
      canvas.write(x(0) - LABEL_GAP, y(value), tickLabel(range, value), { ...SMALL_TEXT, 'text-anchor': 'end' });
  }
  const xOfTime = timeToX(canvas, leftColumn, ruler);
  if (event !== undefined)
    canvas.line(xOfTime(event), y(low), xOfTime(event), y(high), { stroke: GREY, 'stroke-dasharray': '3 4' });
  for (const { start, end } of throttled) {
    if (xOfTime(end) - xOfTime(start) > styledTextWidth([strong('throttled')]))
      canvas.write(xOfTime((start + end) / 2), y(0) - NAME_HEIGHT, 'throttled', {
        ...SMALL_TEXT,
        'text-anchor': 'middle',
      });
  }
  const scale = { x, y, risesAtOnce: chart.kind === 'quota' };
  drawSeries(canvas, series, scale);
  drawNames(canvas, series, scale);
  drawFigureTimeAxis(canvas, leftColumn, ruler, canvas.nextRow(TIGHT_ROW_HEIGHT));
  drawFigureMarkers(canvas, leftColumn, ruler, chart.markers ?? []);
}

/** Where lines coincide they have the colour of plain text, as in a terminal. */
function drawSeries(canvas: FigureCanvas, series: readonly ChartSeries[], scale: ChartScale): void {
  for (const { id, values } of series)
    drawLine(canvas, values, scale, { stroke: colourOf(id).hex, 'stroke-linecap': 'round' });
  series.forEach(({ values }, index) => {
    const shared = values.map((value, column) =>
      series.slice(0, index).some((other) => other.values[column] === value) ? value : undefined,
    );
    drawLine(canvas, shared, scale, { stroke: TEXT_COLOUR });
  });
}

/** Draws a path for each part of the line between its gaps. */
function drawLine(canvas: FigureCanvas, values: ChartSeries['values'], scale: ChartScale, style: Attributes): void {
  const paths: { x: number; y: number }[][] = [];
  values.forEach((value, column) => {
    if (value === undefined) return;
    const point = { x: scale.x(column), y: scale.y(value) };
    // A path has its first point twice, so that a lone point shows as a dot.
    const before = values[column - 1];
    if (before === undefined) paths.push([point]);
    else if (scale.risesAtOnce && value > before) paths[paths.length - 1].push({ x: point.x, y: scale.y(before) });
    paths[paths.length - 1].push(point);
  });
  for (const points of paths) canvas.path(points, { ...style, ...LINE_STYLE });
}

interface PlacedName {
  readonly left: number;
  readonly right: number;
  readonly middle: number;
}

/** Each name stands at the right end of its line. If another name is in the way, it goes after that name, or below. */
function drawNames(canvas: FigureCanvas, series: readonly ChartSeries[], scale: ChartScale): void {
  const placed: PlacedName[] = [];
  // A name may reach into the margin, almost to the edge of the figure.
  const rightLimit = canvas.x(canvas.columns) + MARGIN - 4;
  const allNames = series.map(({ name }) => name);
  for (const { id, name, values } of series) {
    const endColumn = values.findLastIndex((value) => value !== undefined);
    if (endColumn < 0) continue;
    const label = truncateName(name, MAX_NAME_WIDTH, allNames);
    const labelWidth = styledTextWidth([strong(label)]) + 2;
    // A name that has no room after its line stands over the line's end.
    const firstLeft = Math.min(scale.x(endColumn) + NAME_GAP, rightLimit - labelWidth);
    let left = firstLeft;
    let middle = scale.y(values[endColumn] ?? 0) - (left < scale.x(endColumn) ? NAME_HEIGHT : 0);
    const isInTheWay = (other: PlacedName): boolean =>
      Math.abs(other.middle - middle) < NAME_HEIGHT && other.left < left + labelWidth && left < other.right;
    for (let other = placed.find(isInTheWay); other; other = placed.find(isInTheWay)) {
      if (other.right + labelWidth <= Math.min(rightLimit, scale.x(endColumn + NAME_COLUMNS))) {
        left = other.right;
      } else {
        left = firstLeft;
        middle += NAME_HEIGHT;
      }
    }
    placed.push({ left, right: left + labelWidth, middle });
    canvas.writeStyled(left, middle, [{ text: label, id, tone: 'strong' }], NAME_OUTLINE, rightLimit - left);
  }
}
