// The styles of text in a terminal, in two forms: as props for Ink's <Text>, and as functions that add colour codes.
import chalk from 'chalk';
import type { TextProps } from 'ink';
import { ALERT, MUTED, PALETTE } from '../../text/palette.ts';
import { type ColourOwner, colourOf, isEntity, paletteIndex } from '../../timeline/colours.ts';
import type { Span, Tone } from '../screens/scene.ts';
import type { Paint } from './draw/cells.ts';

// Level 2 is 256 colours. Ink shares this chalk, so every frame has them. `Painter` reduces them to the terminal's.
chalk.level = 2;

export const MUTED_COLOUR = `ansi256(${MUTED.ansi256})`;

interface TextStyle extends Pick<TextProps, 'bold' | 'inverse' | 'underline'> {
  /** The colour's number among the terminal's 256. The default is the terminal's own text colour. */
  readonly ansi256?: number;
}

const TONES: Record<Tone, TextStyle> = {
  muted: { ansi256: MUTED.ansi256 },
  strong: { bold: true },
  alert: { bold: true, ansi256: ALERT.ansi256 },
  label: { inverse: true },
  cited: { bold: true, inverse: true, underline: true },
};

/** The colour of a job or a group outranks the colour of the tone. */
function textStyleOf({ tone, id }: Omit<Span, 'text'>): TextStyle {
  const style = tone ? TONES[tone] : {};
  return id === undefined ? style : { ...style, ansi256: colourOf(id).ansi256 };
}

export function textPropsOf(span: Omit<Span, 'text'>): TextProps {
  const { ansi256, ...props } = textStyleOf(span);
  return ansi256 === undefined ? props : { ...props, color: `ansi256(${ansi256})` };
}

/** The span's text, with the codes of its style. */
export function paintSpan(span: Span): string {
  const { ansi256, bold, inverse, underline } = textStyleOf(span);
  let { text } = span;
  if (ansi256 !== undefined) text = chalk.ansi256(ansi256)(text);
  if (bold) text = chalk.bold(text);
  if (inverse) text = chalk.inverse(text);
  if (underline) text = chalk.underline(text);
  return text;
}

// A line, a bar or a row of a chart is one styled string, which costs Ink less than a <Text> for each colour would.
export const paintBold: Paint = chalk.bold;
export const paintMuted: Paint = chalk.ansi256(MUTED.ansi256);

const FOREGROUNDS: Paint[] = PALETTE.map(({ ansi256 }) => chalk.ansi256(ansi256));
const BACKGROUNDS: Paint[] = PALETTE.map(({ ansi256 }) => chalk.inverse.ansi256(ansi256));

/** Paints text in the colour of a job or a group. */
export function foregroundOf(id: ColourOwner): Paint {
  return isEntity(id) ? FOREGROUNDS[paletteIndex(id)] : paintMuted;
}

/** Paints text on a background in the colour of a job or a group. */
export function backgroundOf(id: ColourOwner): Paint {
  return isEntity(id) ? BACKGROUNDS[paletteIndex(id)] : paintMuted;
}
