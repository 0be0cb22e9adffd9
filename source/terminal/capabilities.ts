import type { Charset } from '../text/glyphs.ts';

export type Colours = 'none' | 'basic' | 'full';

export interface Capabilities {
  readonly charset: Charset;
  /** Whether a flag chose the charset, which then stands whatever the terminal turns out to draw. */
  readonly isCharsetChosen?: boolean;
  readonly colours: Colours;
}

export interface DisplayFlags {
  readonly ascii?: boolean;
  readonly color?: boolean;
}

// Terminfo's names, and its suffixes for variants.
const MONOCHROME = /^(screen\.)?(vt\d|wy\d\d\b|xtermm$|xterm-(old|r[56])$|sun$)|-(m2?|mono)(-|$)/;
const FEW_COLOURS = /^(screen|xterm|ansi|pcansi|rxvt|cygwin|cons25)$|-(8|16)?color$/;

/** What we may draw with, from the flags and the environment. */
export function detectCapabilities(flags: DisplayFlags, env: NodeJS.ProcessEnv = process.env): Capabilities {
  const term = env.TERM ?? '';
  const isUtf8 = process.platform === 'win32' || /utf-?8/i.test(env.LC_ALL || env.LC_CTYPE || env.LANG || '');
  const charset = (flags.ascii ?? !isUtf8) ? 'ascii' : term === 'linux' ? 'console' : 'unicode';
  return { charset, isCharsetChosen: flags.ascii !== undefined, colours: detectColours(flags.color, env) };
}

/** The flag outranks FORCE_COLOR, which outranks NO_COLOR and then TERM. Its levels are Node's. */
function detectColours(flag: boolean | undefined, env: NodeJS.ProcessEnv): Colours {
  const { TERM: term = '', FORCE_COLOR: level = '' } = env;
  const isMonochrome = MONOCHROME.test(term);
  const forced = level === '' ? undefined : level !== '0' && level !== 'false';
  if (!(flag ?? forced ?? (!env.NO_COLOR && !isMonochrome))) return 'none';
  if (level === '1' || level === 'true') return 'basic';
  if (level === '2' || level === '3') return 'full';
  return isMonochrome || term === 'linux' || (!env.COLORTERM && FEW_COLOURS.test(term)) ? 'basic' : 'full';
}

/** Whether there is a terminal to hold a dashboard: one that takes keys and can move its cursor. */
export function hasScreen(): boolean {
  return Boolean(process.stdin.isTTY && process.stdout.isTTY) && process.env.TERM !== 'dumb';
}
