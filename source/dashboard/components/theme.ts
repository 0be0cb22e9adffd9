// The styles of text in a terminal, in two forms: as props for Ink's <Text>, and as functions that add colour codes.
import chalk from 'chalk';
import type { TextProps } from 'ink';
import { ALERT, MUTED, PALETTE } from '../../text/palette.ts';
import { type ColourOwner, colourOf, OTHERS, paletteIndex } from '../../timeline/colours.ts';
import type { Span, Tone } from '../screens/scene.ts';
import type { Paint } from './draw/cells.ts';

// Level 2 is 256 colours. Ink shares this chalk, so every frame has them. `Painter` reduces them to the terminal's.
chalk.level = 2;

export const MUTED_COLOUR = `ansi256(${MUTED.ansi256})`;

const TONES: Record<Tone, TextProps> = {
  muted: { color: MUTED_COLOUR },
  strong: { bold: true },
  alert: { bold: true, color: `ansi256(${ALERT.ansi256})` },
  label: { inverse: true },
  cited: { bold: true, inverse: true, underline: true },
};

/** The colour of a job or a group outranks the colour of the tone. */
export function textPropsOf({ tone, id }: Omit<Span, 'text'>): TextProps {
  const props = tone ? TONES[tone] : {};
  return id === undefined ? props : { ...props, color: `ansi256(${colourOf(id).ansi256})` };
}

// A bar, a lane or a row of a chart is one styled string, which costs Ink less than a <Text> for each colour would.
export const paintBold: Paint = chalk.bold;
export const paintMuted: Paint = chalk.ansi256(MUTED.ansi256);

const FOREGROUNDS: Paint[] = PALETTE.map(({ ansi256 }) => chalk.ansi256(ansi256));
const BACKGROUNDS: Paint[] = PALETTE.map(({ ansi256 }) => chalk.inverse.ansi256(ansi256));

/** Paints text in the colour of a job or a group. */
export function foregroundOf(id: ColourOwner): Paint {
  return id === OTHERS ? paintMuted : FOREGROUNDS[paletteIndex(id)];
}

/** Paints text on a background in the colour of a job or a group. */
export function backgroundOf(id: ColourOwner): Paint {
  return id === OTHERS ? paintMuted : BACKGROUNDS[paletteIndex(id)];
}
