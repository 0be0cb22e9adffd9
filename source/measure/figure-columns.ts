export { FIGURE_COLUMNS, finishCell } from './figures.ts';
