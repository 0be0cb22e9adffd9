export { readData } from './validate.ts';
