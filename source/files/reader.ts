export { watchReader } from './descriptors.ts';
