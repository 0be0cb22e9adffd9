export { QUANTUM } from './declarations.ts';
