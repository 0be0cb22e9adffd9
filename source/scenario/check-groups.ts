export { checkGroups } from './check-scenario.ts';
