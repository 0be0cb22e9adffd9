import { Box, Text } from 'ink';
import { render } from 'ink-testing-library';
import { expect, test } from 'vitest';
import { Emulator } from '../../scripts/emulator.ts';
import { Painter } from '../../source/terminal/painter.ts';
import '../../source/dashboard/components/theme.ts';

/** What a terminal shows of an ordinary Ink element, once it has been through our painter. */
async function shown(element, colours = 'full') {
  const screen = new Emulator(20, 3);
  await screen.write(
    new Painter({ charset: 'unicode', colours }).paint(render(element).lastFrame(), { columns: 20, rows: 3 }),
  );
  return { text: screen.text.trimEnd(), cell: screen.terminal.buffer.active.getLine(0).getCell(0) };
}

// The numbers are those of xterm's palette, in which -1 is the default.
test.each([
  ['red', 'full', 1],
  ['#ff0000', 'full', 196],
  ['#ff0000', 'basic', 9],
  ['red', 'none', -1],
])('the colour %s, on a terminal with %s colours, is number %i', async (colour, colours, number) => {
  expect((await shown(<Text color={colour}>x</Text>, colours)).cell.getFgColor()).toBe(number);
  expect((await shown(<Text backgroundColor={colour}>x</Text>, colours)).cell.getBgColor()).toBe(number);
});

test('a box hides its overflow', async () => {
  const box = (
    <Box width={4} overflow="hidden">
      <Box width={8} flexShrink={0}>
        <Text>abcdefgh</Text>
      </Box>
    </Box>
  );
  expect((await shown(box)).text).toBe('abcd');
});

test('text wraps', async () => {
  const box = (
    <Box width={4}>
      <Text>one two</Text>
    </Box>
  );
  expect((await shown(box)).text).toBe('one\ntwo');
});
