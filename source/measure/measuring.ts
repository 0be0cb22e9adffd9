export { type Measurer, type Progress, Unavailable } from './measurement.ts';
