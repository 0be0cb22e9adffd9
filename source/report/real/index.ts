import type { Measurement } from '../../run/real/measurement.ts';
import { writeMeasurement } from '../../run/real/write.ts';
import { csvOf } from '../csv.ts';
import { perfettoOf } from '../perfetto.ts';
import { measurementSvg } from './svg.ts';
import { measurementText } from './text.ts';

const tracksOf = ({ sides }: Measurement) => sides.map(({ track }) => track);

/** A measurement is short, so its reports come whole. */
export const MEASUREMENT_REPORTS = {
  text: measurementText,
  json: writeMeasurement,
  svg: measurementSvg,
  csv: (measurement) => [...csvOf(tracksOf(measurement))].join(''),
  perfetto: (measurement) => perfettoOf(tracksOf(measurement)),
} satisfies Record<string, (measurement: Measurement) => string>;
