// The vertical scale of a plot, and its labels.

import {
  allDigits,
  compactNumber,
  dropFloatNoise,
  FLOAT_NOISE,
  multiplesBetween,
  roundNumberAtLeast,
} from '../../../text/numbers.ts';
import type { ChartRange } from '../scene.ts';

const LABEL_WIDTH = 5;

/** A range with round ends that holds all the values. It grows in steps, so that the plot is seldom redrawn whole. */
export function roundRange(values: readonly number[]): ChartRange {
  const min = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const max = values.reduce((a, b) => Math.max(a, b), min);
  // The range has about 5 units, and a flat line gets a unit of 1. Beyond 12 digits, a unit would be lost in rounding.
  const spread = Math.max(max - min > FLOAT_NOISE ? max - min : 5, 1e-11 * Math.abs(max));
  const unit = Math.max(values.every(Number.isInteger) ? 1 : 0, roundNumberAtLeast(spread / 5));
  const low = Math.floor(min / unit + FLOAT_NOISE) * unit;
  const high = Math.max(low + unit, Math.ceil(max / unit - FLOAT_NOISE) * unit);

  // Labels that are too wide are counted from `low`, with a + before them. If still too wide, they are divided too.
  const labelsFit = (base: number): boolean => {
    const width = base === 0 ? LABEL_WIDTH : LABEL_WIDTH - 1;
    return multiplesBetween(unit, low, high).every((value) => shortLabel(dropFloatNoise(value - base), width));
  };
  const base = labelsFit(0) || (low <= 0 && high >= 0) ? 0 : low;
  const factor = labelsFit(base) ? 1 : Number(`1e${Math.floor(Math.log10(unit) + FLOAT_NOISE)}`);
  return { low, high, unit, base, factor };
}

/** The label for a value on a chart's vertical axis. */
export function tickLabel({ base, factor }: ChartRange, value: number): string {
  const sign = base === 0 ? '' : '+';
  const amount = dropFloatNoise(dropFloatNoise(value - base) / factor);
  return sign + (shortLabel(amount, LABEL_WIDTH - sign.length) ?? allDigits(amount));
}

/** The number in at most `width` columns, if it fits. It is shortened, as 250000 is to 250k, only if it is round. */
function shortLabel(value: number, width: number): string | undefined {
  const isRound = value % (Math.abs(value) >= 1e6 ? 1e4 : 10) === 0;
  return [allDigits(value), ...(isRound ? [compactNumber(value)] : [])].find((text) => text.length <= width);
}

/** Says how to read the labels of the vertical axis, if they have been shortened. */
export function axisRemark({ base, factor }: ChartRange): string {
  return [factor === 1 ? '' : `× ${factor}`, base === 0 ? '' : `above ${allDigits(base)}`].filter(Boolean).join(' ');
}
