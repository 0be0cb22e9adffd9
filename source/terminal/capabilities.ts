import type { Charset } from '../text/glyphs.ts';

/** `basic` is 16 colours, and `full` is 256. */
export type ColourDepth = 'none' | 'basic' | 'full';

/** The symbols and the colours that we may draw with. */
export interface Capabilities {
  readonly charset: Charset;
  /** Whether a flag chose the charset. If so, it is kept even when the terminal draws our symbols too wide. */
  readonly isCharsetChosen?: boolean;
  readonly colours: ColourDepth;
}

/** The flags --ascii and --color. The default for each is to go by the environment. */
export interface DisplayFlags {
  readonly ascii?: boolean;
  readonly color?: boolean;
}

// These match values of TERM, by terminfo's names for terminals and its suffixes for their variants.
const MONOCHROME = /^(screen\.)?(vt\d|wy\d\d\b|xtermm$|xterm-(old|r[56])$|sun$)|-(m2?|mono)(-|$)/;
const FEW_COLOURS = /^(screen|xterm|ansi|pcansi|rxvt|cygwin|cons25)$|-(8|16)?color$/;

export function detectCapabilities(flags: DisplayFlags, env: NodeJS.ProcessEnv = process.env): Capabilities {
  const charset = detectCharset(flags.ascii, env);
  return { charset, isCharsetChosen: flags.ascii !== undefined, colours: detectColours(flags.color, env) };
}

function detectCharset(asciiFlag: boolean | undefined, env: NodeJS.ProcessEnv): Charset {
  const isUtf8 = process.platform === 'win32' || /utf-?8/i.test(env.LC_ALL || env.LC_CTYPE || env.LANG || '');
  if (asciiFlag ?? !isUtf8) return 'ascii';
  return env.TERM === 'linux' ? 'console' : 'unicode';
}

/** The flag outranks FORCE_COLOR, which outranks NO_COLOR and then TERM. FORCE_COLOR has Node's levels. */
function detectColours(colourFlag: boolean | undefined, env: NodeJS.ProcessEnv): ColourDepth {
  const { TERM: term = '', FORCE_COLOR: level = '' } = env;
  const isMonochrome = MONOCHROME.test(term);
  const forced = level === '' ? undefined : level !== '0' && level !== 'false';
  const hasColour = colourFlag ?? forced ?? (!env.NO_COLOR && !isMonochrome);
  if (!hasColour) return 'none';
  if (level === '1' || level === 'true') return 'basic';
  if (level === '2' || level === '3') return 'full';
  return isMonochrome || term === 'linux' || (!env.COLORTERM && FEW_COLOURS.test(term)) ? 'basic' : 'full';
}

/** Whether there is a terminal that takes keys and can move its cursor, as the dashboard needs. */
export function isInteractiveTerminal(): boolean {
  return Boolean(process.stdin.isTTY && process.stdout.isTTY) && process.env.TERM !== 'dumb';
}
