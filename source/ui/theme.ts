import chalk from 'chalk';
import type { Paint } from '../text/cells.ts';
import { ALERT, MUTED, PALETTE } from '../text/palette.ts';

// Frames are always drawn in 256 colours, by Ink too. The painter reduces them to what the terminal has.
chalk.level = 2;

export const bold: Paint = chalk.bold;
export const inverse: Paint = chalk.inverse;
export const muted: Paint = chalk.ansi256(MUTED.ansi256);
export const alert: Paint = chalk.bold.ansi256(ALERT.ansi256);

const INKS: Paint[] = PALETTE.map(({ ansi256 }) => chalk.ansi256(ansi256));
const BADGES: Paint[] = PALETTE.map(({ ansi256 }) => chalk.inverse.ansi256(ansi256));

/** A job's colour, which it has everywhere. */
export function ink(id: number): Paint {
  return INKS[id % INKS.length];
}

/** The same colour as a background. */
export function badge(id: number): Paint {
  return BADGES[id % BADGES.length];
}
