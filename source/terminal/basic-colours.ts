// Frames are drawn in 256 colours. This file chooses what stands in for ours on a terminal that has only 16.
import { HUES, type Hue } from '../text/palette.ts';
import { BACKGROUND_OFFSET, type Style } from './style.ts';

/** The SGR codes that stand in for one hue. */
interface HueCodes {
  /** The colour of bars and lines. */
  readonly shape: number;
  /** The colour of letters in this hue, or '' for the terminal's own text colour. */
  readonly text: string;
  /** The colour of letters on a background of this hue. */
  readonly textOnTop: string;
}

const BLACK = '30';
const WHITE = '97';
const DIM = '2';

/**
 * We cannot know a terminal's 16 colours, so these read on white, on black and on Solarized alike. Green, yellow and
 * cyan letters are lost on white, plain blue letters on black, and bright black letters on Solarized.
 */
const CODES: Record<Hue, HueCodes> = {
  red: { shape: 31, text: '31', textOnTop: WHITE },
  green: { shape: 32, text: '', textOnTop: BLACK },
  yellow: { shape: 33, text: '', textOnTop: BLACK },
  blue: { shape: 34, text: '94', textOnTop: WHITE },
  magenta: { shape: 35, text: '35', textOnTop: WHITE },
  cyan: { shape: 36, text: '', textOnTop: BLACK },
  grey: { shape: 37, text: '', textOnTop: BLACK },
};

/** The glyphs of bars, lines, dots and markers, which need less contrast than letters. */
const SHAPE = /[#·─-◿]/;

const shapeCache = new WeakMap<Style, Style>();
const textCache = new WeakMap<Style, Style>();

export function inBasicColours(style: Style, glyph: string): Style {
  const isShape = SHAPE.test(glyph);
  const cache = isShape ? shapeCache : textCache;
  const basic = cache.get(style) ?? chooseBasicStyle(style, isShape);
  cache.set(style, basic);
  return basic;
}

/** Takes a colour such as `38;5;33`. Returns undefined unless the colour is in our palette. */
function codesOf(colour: string): HueCodes | undefined {
  const hue = HUES.get(Number(colour.split(';')[2]));
  return hue === undefined ? undefined : CODES[hue];
}

function chooseBasicStyle(style: Style, isShape: boolean): Style {
  const foreground = codesOf(style.inverse ? style.background : style.colour);
  const background = codesOf(style.inverse ? style.colour : style.background);
  // Many terminals show bold in the bright form of a colour. Only red, blue, magenta and white stay readable then, so
  // bold is dropped wherever another colour may be used.
  if (background) {
    const colour = isShape && foreground ? String(foreground.shape) : background.textOnTop;
    const bold = colour === WHITE ? style.bold : '';
    return { ...style, bold, inverse: '', colour, background: String(background.shape + BACKGROUND_OFFSET) };
  }
  if (!foreground) return style;
  if (style.inverse) return { ...style, background: '' };
  if (!isShape) return { ...style, colour: foreground.text };
  if (foreground === CODES.grey) return { ...style, bold: '', dim: DIM, colour: '' };
  return { ...style, bold: '', colour: String(foreground.shape) };
}
