export { readOption, readOwnOption } from './spec.ts';
