import { Box, Text } from 'ink';
import InkTable, { type CellProps } from 'ink-table';
import { createContext, Fragment, memo, type ReactElement, useContext } from 'react';
import { padEnd, padStart } from '../../text/width.ts';
import type { TableBody, TableRow, Tone } from '../screens/scene.ts';
import { drawGauge } from './draw/gauge.ts';
import { textPropsOf } from './theme.ts';

interface TableText {
  readonly table: TableBody;
  /** The text of each column, from the top: its title, its unit if any column has a unit, and then its cells. */
  readonly texts: readonly (readonly string[])[];
  readonly headingRows: number;
}

const TableContext = createContext<TableText | undefined>(undefined);

/** A table with a row for each job or group, such as the run queue. */
export function JobTable(table: TableBody): ReactElement {
  const withUnits = table.columns.map(({ title, unit = '', cells, gauge, width }) =>
    gauge ? drawGauge(gauge, width) : [title, unit, ...cells],
  );
  const hasUnits = withUnits.some(([, unit]) => unit !== '');
  const texts = hasUnits ? withUnits : withUnits.map(([title, , ...cells]) => [title, ...cells]);
  const headingRows = hasUnits ? 2 : 1;
  return (
    <TableContext value={{ table, texts, headingRows }}>
      <Grid rowCount={headingRows + table.rows.length} columnCount={table.columns.length} />
    </TableContext>
  );
}

/**
 * ink-table lays out the rows and the cells. Its `data` holds only each row's number, by which a `Cell` finds its text
 * in the context. The text cannot be the data, for two reasons:
 * - ink-table pads a value by its `length`, which is not the width of colour codes or of wide characters.
 * - It tells a cell which column it is in, but not which row, and the style depends on the row.
 * Its own heading is one row, and ours may be two, so our headings are rows of data too. `skeleton` draws the lines
 * between the cells, and we want none. With `memo`, ink-table runs only when the table changes shape.
 */
const Grid = memo(({ rowCount, columnCount }: { rowCount: number; columnCount: number }): ReactElement => {
  const columns = Array.from({ length: columnCount }, (_, column) => String(column));
  const data = Array.from({ length: rowCount }, (_, row) => Object.fromEntries(columns.map((key) => [key, row])));
  return <DataRowsOnly data={data} columns={columns} cell={Cell} skeleton={Nothing} />;
});

/**
 * No prop stops ink-table from laying out a rule above each row, even an empty one, or from hashing each row for its
 * key. Those make a table's first frame about a sixth slower, so this subclass renders the rows of data alone.
 */
class DataRowsOnly extends InkTable<Record<string, number>> {
  override render(): ReactElement {
    const columns = this.getColumns();
    return (
      <Box flexDirection="column">
        {this.props.data.map((data, row) => (
          <Fragment key={row}>{this.data({ key: 'row', columns, data })}</Fragment>
        ))}
      </Box>
    );
  }
}

function Nothing(): null {
  return null;
}

function Cell({ children: rowNumber, column }: CellProps): ReactElement {
  const { table, texts, headingRows } = useContext(TableContext) as TableText;
  const text = (texts[column][Number(rowNumber)] ?? '').trimEnd();
  const rowIndex = Number(rowNumber) - headingRows;
  const isHeading = rowIndex < 0;
  const row: TableRow = isHeading ? { isFaded: true } : table.rows[rowIndex];
  const { width, gauge, citedRows, isFocused, isOrder } = table.columns[column];
  if (column === 0) return <NameCell row={row} name={text} width={width} />;

  const widthWithGap = table.gap + width;
  if (gauge) {
    return (
      <Box width={widthWithGap} paddingLeft={table.gap}>
        <Text>{text}</Text>
      </Box>
    );
  }
  // The running job's name and state share one coloured background.
  if (row.isRunning && isOrder) {
    return (
      <Text {...textPropsOf({ id: row.id })} bold inverse>
        {padStart(text, widthWithGap)}
      </Text>
    );
  }
  if (citedRows?.includes(rowIndex)) {
    return (
      <Box width={widthWithGap} justifyContent="flex-end">
        <Text {...textPropsOf({ tone: 'cited' })}>{text}</Text>
      </Box>
    );
  }
  let tone: Tone | undefined;
  if (row.isRunning || (isHeading && isFocused)) tone = 'strong';
  else if (row.isFaded) tone = 'muted';
  return <Text {...(text === '' ? {} : textPropsOf({ tone }))}>{padStart(text, widthWithGap)}</Text>;
}

function NameCell({ row, name, width }: { row: TableRow; name: string; width: number }): ReactElement {
  const { id, sign = ' ', treeLines = '', isRunning, isSelected, isFaded } = row;
  const style = id === undefined ? textPropsOf({ tone: 'muted' }) : { ...textPropsOf({ id }), bold: !isFaded };
  if (isRunning) {
    return (
      <Text {...style} bold inverse>
        {padEnd(sign + treeLines + (isSelected ? `[${name}]` : ` ${name}`), width)}
      </Text>
    );
  }
  return (
    <Box width={width}>
      <Text>
        {sign}
        {treeLines && <Text {...textPropsOf({ tone: 'muted' })}>{treeLines}</Text>}
        {isSelected ? <Text bold>[</Text> : ' '}
        <Text {...style}>{name}</Text>
        {isSelected && <Text bold>]</Text>}
      </Text>
    </Box>
  );
}
