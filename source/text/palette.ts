/** Job colours, of middling lightness so that they read on dark and on light. `basic` is for 16-colour terminals. */
export const PALETTE = [
  { ansi256: 33, basic: 36, hex: '#0087ff' },
  { ansi256: 166, basic: 33, hex: '#d75f00' },
  { ansi256: 35, basic: 32, hex: '#00af5f' },
  { ansi256: 169, basic: 35, hex: '#d75faf' },
  { ansi256: 136, basic: 93, hex: '#af8700' },
  { ansi256: 99, basic: 94, hex: '#875fff' },
  { ansi256: 30, basic: 96, hex: '#008787' },
  { ansi256: 167, basic: 91, hex: '#d75f5f' },
  { ansi256: 64, basic: 92, hex: '#5f8700' },
  { ansi256: 133, basic: 95, hex: '#af5faf' },
] as const;

export const MUTED = { ansi256: 244, basic: 90 } as const;
export const ALERT = { ansi256: 197, basic: 31 } as const;

export function colourOf(index: number): (typeof PALETTE)[number] {
  return PALETTE[index % PALETTE.length];
}
