export { VIRTUAL_MS, WEIGHT } from './declarations.ts';
