// What the reports that are written as JSON share.
import { dropFloatNoise } from '../text/numbers.ts';

/** The `version` of every such report but the homework's, which has none. Adding a field does not change it. */
export const JSON_VERSION = 1;

/**
 * Returns a function that gives what goes before each item of a list: nothing the first time, and a comma after that.
 */
export function separator(): () => string {
  let first = true;
  return () => {
    const comma = first ? '' : ',';
    first = false;
    return comma;
  };
}

/** Indented JSON, with the noise of floating point rounded off its numbers. */
export function tidyJson(data: object): string {
  return `${JSON.stringify(data, (_, value) => (typeof value === 'number' ? dropFloatNoise(value) : value), 2)}\n`;
}
