import type { Charset } from '../text/glyphs.ts';

export type Colours = 'none' | 'basic' | 'full';

export interface Capabilities {
  readonly charset: Charset;
  readonly colours: Colours;
}

export interface DisplayFlags {
  readonly ascii?: boolean;
  readonly color?: boolean;
}

/** What we may draw with, from the flags and the environment. */
export function detectCapabilities(flags: DisplayFlags, env: NodeJS.ProcessEnv = process.env): Capabilities {
  const term = env.TERM ?? '';
  const isUtf8 = process.platform === 'win32' || /utf-?8/i.test(env.LC_ALL || env.LC_CTYPE || env.LANG || '');
  const charset = (flags.ascii ?? !isUtf8) ? 'ascii' : term === 'linux' ? 'console' : 'unicode';

  const wanted = flags.color ?? (!env.NO_COLOR && !/^vt\d+$/.test(term));
  const hasMany =
    term !== 'linux' && (Boolean(env.COLORTERM) || !/^(screen|xterm|xterm-(16)?color|ansi|rxvt|cygwin)$/.test(term));
  return { charset, colours: wanted ? (hasMany ? 'full' : 'basic') : 'none' };
}

/** Whether there is a terminal to hold a dashboard: one that takes keys and can move its cursor. */
export function hasScreen(): boolean {
  return Boolean(process.stdin.isTTY && process.stdout.isTTY) && process.env.TERM !== 'dumb';
}
