import { csvOf } from '../../reports/csv-report.ts';
import { perfettoOf } from '../../reports/perfetto-report.ts';
import type { Measurement } from '../measurement.ts';
import { writeMeasurement } from '../recording/write-measurement.ts';
import { measurementSvg } from './measurement-svg.ts';
import { measurementText } from './measurement-text.ts';

const tracksOf = ({ sides }: Measurement) => sides.map(({ track }) => track);

/** A measurement is short, so its reports come whole. */
export const MEASUREMENT_REPORTS = {
  text: measurementText,
  json: writeMeasurement,
  svg: measurementSvg,
  csv: (measurement) => [...csvOf(tracksOf(measurement))].join(''),
  perfetto: (measurement) => perfettoOf(tracksOf(measurement)),
} satisfies Record<string, (measurement: Measurement) => string>;
