import { Box, Text } from 'ink';
import InkTable, { type CellProps } from 'ink-table';
import { createContext, Fragment, memo, type ReactElement, useContext } from 'react';
import { BEST_MARK } from '../../text/glyphs.ts';
import { padEnd, padStart } from '../../text/width.ts';
import type { Span, TableBody, TableRow, Tone } from '../screens/scene.ts';
import { muted } from '../screens/spans.ts';
import { drawGauge } from './draw/gauge.ts';
import { DrawnLine, IndentedRow, StyledLine } from './text-rows.tsx';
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
  const { sections } = table;
  return (
    <TableContext value={{ table, texts, headingRows }}>
      {sections && <SectionRow table={table} name="" values={sections.titles} />}
      <Grid rowCount={headingRows + table.rows.length} columnCount={table.columns.length} />
      {sections?.footers.map((footer) => (
        <SectionRow key={footer.name} table={table} {...footer} />
      ))}
    </TableContext>
  );
}

/** A row with one text across all the columns of each section, which ink-table has no way to lay out. */
function SectionRow({
  table,
  name,
  values,
}: {
  table: TableBody;
  name: string;
  values: readonly Span[];
}): ReactElement {
  const width = (table.sections?.width ?? 0) - '│ '.length;
  const line = values.flatMap((value) => [muted('│ '), { ...value, text: padEnd(value.text, width) }]);
  return (
    <IndentedRow label={[muted(`  ${name}`)]} indent={table.columns[0].width}>
      <StyledLine line={line} />
    </IndentedRow>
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
  const row = isHeading ? headingRow(table, Number(rowNumber)) : table.rows[rowIndex];
  const { width, gauge, citedRows, bestRows, isOrder, isRule } = table.columns[column];
  if (column === 0) return <FirstCell row={row} name={text} width={width} isHeading={isHeading} />;
  if (row.words) return <Nothing />;
  if (isRule) return <Text {...textPropsOf({ tone: 'muted' })}>{padEnd(`│${text}`, width)}</Text>;

  const widthWithGap = table.gap + width;
  if (gauge) {
    return (
      <Box width={widthWithGap} paddingLeft={table.gap}>
        <DrawnLine text={text} />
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
  const isBest = bestRows?.includes(rowIndex);
  // A title that fills its column stands over the marks too, or it would run into the title before it.
  const hasMarkColumn = bestRows && !(isHeading && text.length + BEST_MARK.length >= width);
  const mark = hasMarkColumn ? padEnd(isBest ? BEST_MARK : '', BEST_MARK.length) : '';
  if (citedRows?.includes(rowIndex)) {
    return (
      <Box width={widthWithGap} justifyContent="flex-end">
        <Text {...textPropsOf({ tone: 'cited' })}>{text}</Text>
        {mark && <Text bold>{mark}</Text>}
      </Box>
    );
  }
  let tone: Tone | undefined;
  if (row.isRunning || isBest) tone = 'strong';
  else if (row.isFaded) tone = 'muted';
  return <Text {...(text === '' ? {} : textPropsOf({ tone }))}>{padStart(text + mark, widthWithGap)}</Text>;
}

function headingRow({ margin }: TableBody, rowNumber: number): TableRow {
  return { isFaded: true, margin: rowNumber === 0 ? margin : margin?.replace(/./g, ' ') };
}

interface NameCellProps {
  readonly row: TableRow;
  readonly name: string;
  readonly width: number;
}

/** The row's margin, if it has one, and then the name or the words that stand for the whole row. */
function FirstCell({ row, name, width, isHeading }: NameCellProps & { isHeading: boolean }): ReactElement {
  const { margin, words } = row;
  if (margin === undefined) return <NameCell row={row} name={name} width={width} />;
  const [number] = margin.split(' ');
  return (
    <>
      <Text>
        <Text {...textPropsOf({ tone: isHeading ? 'muted' : 'strong' })}>{number}</Text>
        <Text {...textPropsOf({ tone: 'muted' })}>{margin.slice(number.length)}</Text>
      </Text>
      {words ? <StyledLine line={words} /> : <NameCell row={row} name={name} width={width - margin.length} />}
    </>
  );
}

function NameCell({ row, name, width }: NameCellProps): ReactElement {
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
