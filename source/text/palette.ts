/**
 * The colours of jobs and groups. They are of middling lightness, so that they read on dark and on light. Each has its
 * number among a terminal's 256 colours, its hue on a terminal that has only 16, and its value for an SVG.
 */
export const PALETTE = [
  { ansi256: 33, basic: 'blue', hex: '#0087ff' },
  { ansi256: 166, basic: 'red', hex: '#d75f00' },
  { ansi256: 35, basic: 'green', hex: '#00af5f' },
  { ansi256: 169, basic: 'magenta', hex: '#d75faf' },
  { ansi256: 136, basic: 'yellow', hex: '#af8700' },
  { ansi256: 99, basic: 'cyan', hex: '#875fff' },
  { ansi256: 30, basic: 'blue', hex: '#008787' },
  { ansi256: 167, basic: 'red', hex: '#d75f5f' },
  { ansi256: 64, basic: 'green', hex: '#5f8700' },
  { ansi256: 133, basic: 'magenta', hex: '#af5faf' },
  // The last five are for groups, and are greyer.
  { ansi256: 67, basic: 'cyan', hex: '#5f87af' },
  { ansi256: 137, basic: 'yellow', hex: '#af875f' },
  { ansi256: 132, basic: 'magenta', hex: '#af5f87' },
  { ansi256: 65, basic: 'green', hex: '#5f875f' },
  { ansi256: 97, basic: 'blue', hex: '#875faf' },
] as const;

export const MUTED = { ansi256: 244, basic: 'grey', hex: '#808080' } as const;
export const ALERT = { ansi256: 197, basic: 'red' } as const;

export type Hue = (typeof PALETTE)[number]['basic'] | typeof MUTED.basic;

/** The hue of each of our colours, by the colour's number among the 256. */
export const HUES = new Map<number, Hue>([...PALETTE, MUTED, ALERT].map(({ ansi256, basic }) => [ansi256, basic]));
