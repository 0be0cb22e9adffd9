import chalk from 'chalk';
import type { TextProps } from 'ink';
import type { Paint } from '../../text/cells.ts';
import { ALERT, MUTED, PALETTE } from '../../text/palette.ts';
import { type ColourOwner, colourOf, OTHERS, paletteIndex } from '../../timeline/colours.ts';
import type { Span, Tone } from '../screens/scene.ts';

// Frames are always drawn in 256 colours, by Ink too. The painter reduces them to what the terminal has.
chalk.level = 2;

export const MUTED_COLOUR = `ansi256(${MUTED.ansi256})`;

const TONES: Record<Tone, TextProps> = {
  muted: { color: MUTED_COLOUR },
  strong: { bold: true },
  alert: { bold: true, color: `ansi256(${ALERT.ansi256})` },
  label: { inverse: true },
  cited: { bold: true, inverse: true, underline: true },
};

/** A job has one colour everywhere. */
export function styleOf({ tone, job }: Omit<Span, 'text'>): TextProps {
  return { ...(tone && TONES[tone]), ...(job !== undefined && { color: `ansi256(${colourOf(job).ansi256})` }) };
}

// A bar, a lane or a row of a plot is one styled string, which is painted with these.
export const bold: Paint = chalk.bold;
export const muted: Paint = chalk.ansi256(MUTED.ansi256);

const INKS: Paint[] = PALETTE.map(({ ansi256 }) => chalk.ansi256(ansi256));
const BADGES: Paint[] = PALETTE.map(({ ansi256 }) => chalk.inverse.ansi256(ansi256));

export function ink(id: ColourOwner): Paint {
  return id === OTHERS ? muted : INKS[paletteIndex(id)];
}

/** A job's colour as a background. */
export function badge(id: ColourOwner): Paint {
  return id === OTHERS ? muted : BADGES[paletteIndex(id)];
}
