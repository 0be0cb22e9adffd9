// The commands that print and exit, gathered for one lazy import. The build makes a file of whatever each set of lazy
// imports has in common, so an import for each command would leave twice as many files for the dashboard to load.

export { check } from './check.ts';
export { fairness } from './fairness.ts';
export { list } from './list.ts';
export { measure } from './measure.ts';
export { printRunReport, run } from './run.ts';
export { template } from './template.ts';
export { trace } from './trace.ts';
