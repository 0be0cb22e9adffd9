export { givenPass, givenVruntime } from './counter.ts';
