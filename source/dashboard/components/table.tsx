import { Box, Text } from 'ink';
import Table, { type CellProps } from 'ink-table';
import { createContext, type ReactElement, useContext } from 'react';
import { padEnd, padStart } from '../../text/width.ts';
import type { Table as TableData, TableRow } from '../screens/scene.ts';
import { drawGauge } from './draw/gauge.ts';
import { styleOf } from './theme.ts';

type Values = Record<string, string>;

/** The table that a cell is in, and its row there. Rows above the jobs have a negative index. */
const Place = createContext<{ table: TableData; index: number } | undefined>(undefined);

export function JobTable(table: TableData): ReactElement {
  // A user's policy may reuse a title, so a column goes by its place.
  const keys = table.columns.map((_, index) => String(index));
  const columns = table.columns.map(({ title, unit = '', cells, gauge, width }) =>
    gauge ? drawGauge(gauge, width) : [title, unit, ...cells],
  );
  const data = Array.from(
    { length: table.rows.length + 2 },
    (_, row): Values => Object.fromEntries(keys.map((key, column) => [key, columns[column][row] ?? ''])),
  );
  const hasUnits = Object.values(data[1]).some((unit) => unit !== '');
  return (
    <Place value={{ table, index: 0 }}>
      <Rows data={hasUnits ? data : data.toSpliced(1, 1)} columns={keys} cell={Cell} skeleton={Nothing} />
    </Place>
  );
}

/** An ink-table with no rules, whose cells can tell which row they are in. */
class Rows extends Table<Values> {
  static override contextType = Place;

  override render(): ReactElement {
    const { table } = this.context as { table: TableData };
    const { data } = this.props;
    const columns = this.getColumns();
    return (
      <Box flexDirection="column">
        {data.map((values, row) => (
          <Place key={row} value={{ table, index: row - (data.length - table.rows.length) }}>
            {this.data({ key: 'row', columns, data: values })}
          </Place>
        ))}
      </Box>
    );
  }
}

function Cell({ children, column: at }: CellProps): ReactElement {
  const { table, index } = useContext(Place) as { table: TableData; index: number };
  const { width, gauge, cited, isFocused, isState } = table.columns[at];
  const row: TableRow = table.rows[index] ?? { isFaded: true };
  // ink-table pads by `.length`, which is not the width of colour codes or of wide characters.
  const value = String(children).slice(1).trimEnd();
  if (at === 0) return <Name {...row} name={value} width={width} />;
  if (gauge)
    return (
      <Box width={width + table.gap} paddingLeft={table.gap}>
        <Text>{value}</Text>
      </Box>
    );

  const { job, isRunning, isFaded } = row;
  // The running job's name and state make one badge.
  if (isRunning && isState)
    return (
      <Text {...styleOf({ job })} bold inverse>
        {padStart(value, width + table.gap)}
      </Text>
    );
  if (cited?.includes(index)) {
    return (
      <Box width={width + table.gap} justifyContent="flex-end">
        <Text {...styleOf({ tone: 'cited' })}>{value}</Text>
      </Box>
    );
  }
  const tone = isRunning || (index < 0 && isFocused) ? 'strong' : isFaded ? 'muted' : undefined;
  return <Text {...styleOf({ tone: value ? tone : undefined })}>{padStart(value, width + table.gap)}</Text>;
}

function Name({
  name,
  width,
  job,
  sign = ' ',
  guide = '',
  isRunning,
  isSelected,
  isFaded,
}: TableRow & { name: string; width: number }): ReactElement {
  const style = job === undefined ? styleOf({ tone: 'muted' }) : { ...styleOf({ job }), bold: !isFaded };
  if (isRunning)
    return (
      <Text {...style} bold inverse>
        {padEnd(sign + guide + (isSelected ? `[${name}]` : ` ${name}`), width)}
      </Text>
    );
  return (
    <Box width={width}>
      <Text>
        {sign}
        {guide && <Text {...styleOf({ tone: 'muted' })}>{guide}</Text>}
        {isSelected ? <Text bold>[</Text> : ' '}
        <Text {...style}>{name}</Text>
        {isSelected && <Text bold>]</Text>}
      </Text>
    </Box>
  );
}

function Nothing(): null {
  return null;
}
