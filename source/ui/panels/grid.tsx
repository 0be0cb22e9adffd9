import { Text } from 'ink';
import Table, { type CellProps } from 'ink-table';
import { createContext, type PropsWithChildren, type ReactElement, useContext } from 'react';
import { padEnd, padStart, widest } from '../../text/width.ts';
import { muted } from '../theme.ts';

export interface GridColumn {
  readonly title: string;
  readonly cells: readonly string[];
  /** Text stands flush left, and numbers flush right. */
  readonly isText?: boolean;
}

export const GRID_GAP = 2;

export function columnWidth({ title, cells }: GridColumn): number {
  return widest([title, ...cells]);
}

export function gridWidth(columns: readonly GridColumn[]): number {
  return columns.reduce((sum, column) => sum + columnWidth(column) + GRID_GAP, -GRID_GAP);
}

/** Each column's title and cells, aligned. */
const Contents = createContext<readonly (readonly string[])[]>([]);

/**
 * A borderless ink-table. It measures by `.length`, which colour codes and wide characters would upset, so its data
 * is only each cell's row number, and `Cell` puts the text in.
 */
export function Grid({ columns }: { columns: readonly GridColumn[] }): ReactElement {
  const contents = columns.map((column, index) => {
    const width = columnWidth(column);
    const gap = ' '.repeat(index > 0 ? GRID_GAP : 0);
    return [muted(column.title), ...column.cells].map((text) => gap + (column.isText ? padEnd : padStart)(text, width));
  });
  const keys = columns.map((_, index) => String(index));
  const data = columns[0].cells.map((_, row) => Object.fromEntries(keys.map((key) => [key, row + 1])));
  return (
    <Contents value={contents}>
      <Table data={data} columns={keys} header={Heading} cell={Cell} skeleton={Nothing} />
    </Contents>
  );
}

function Heading({ children }: PropsWithChildren): ReactElement {
  return <Text>{useContext(Contents)[Number(children)][0]}</Text>;
}

function Cell({ children, column }: CellProps): ReactElement {
  return <Text>{useContext(Contents)[column][Number(children)]}</Text>;
}

function Nothing(): null {
  return null;
}
