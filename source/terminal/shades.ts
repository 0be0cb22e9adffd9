import { HUES, type Hue } from '../text/palette.ts';
import type { Style } from './style.ts';

interface Shades {
  /** The SGR code for bars and lines. That of the background is 10 more. */
  readonly fill: number;
  /** For letters in this hue. */
  readonly text: string;
  /** For letters on this hue. */
  readonly over: string;
}

const BLACK = '30';
const WHITE = '97';

/**
 * We cannot know a terminal's 16 colours, so these read on white, on black and on Solarized alike. Green, yellow and
 * cyan letters are lost on white, plain blue ones on black, and bright black ones on Solarized.
 */
const SHADES: Record<Hue, Shades> = {
  red: { fill: 31, text: '31', over: WHITE },
  green: { fill: 32, text: '', over: BLACK },
  yellow: { fill: 33, text: '', over: BLACK },
  blue: { fill: 34, text: '94', over: WHITE },
  magenta: { fill: 35, text: '35', over: WHITE },
  cyan: { fill: 36, text: '', over: BLACK },
  grey: { fill: 37, text: '', over: BLACK },
};

/** Bars, lines, dots and markers, which need less contrast than letters. */
const SHAPE = /[#·─-◿]/;

const FOR_SHAPES = new WeakMap<Style, Style>();
const FOR_TEXT = new WeakMap<Style, Style>();

/** The style for a glyph on a terminal with 16 colours. */
export function shade(style: Style, glyph: string): Style {
  const isShape = SHAPE.test(glyph);
  const known = isShape ? FOR_SHAPES : FOR_TEXT;
  const shaded = known.get(style) ?? choose(style, isShape);
  known.set(style, shaded);
  return shaded;
}

function shadesOf(code: string): Shades | undefined {
  const hue = HUES.get(Number(code.split(';')[2]));
  return hue && SHADES[hue];
}

function choose(style: Style, isShape: boolean): Style {
  const [front, back] = [style.colour, style.background].map(shadesOf);
  const [ink, paper] = style.inverse ? [back, front] : [front, back];
  // Many terminals show bold in the bright form of a colour, which only red, blue, magenta and white can bear.
  if (paper) {
    const colour = isShape && ink ? String(ink.fill) : paper.over;
    const bold = colour === WHITE ? style.bold : '';
    return { ...style, bold, inverse: '', colour, background: String(paper.fill + 10) };
  }
  if (!ink) return style;
  if (style.inverse) return { ...style, background: '' };
  if (!isShape) return { ...style, colour: ink.text };
  return ink === SHADES.grey
    ? { ...style, bold: '', dim: '2', colour: '' }
    : { ...style, bold: '', colour: String(ink.fill) };
}
