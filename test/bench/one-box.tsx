// The least that an Ink program can do. Our first frame is timed against this program's.
import { Box, render, Text } from 'ink';

render(
  <Box borderStyle="round">
    <Text>q quit</Text>
  </Box>,
);
// The benchmark ends the program.
process.stdin.resume();
