/** Which of our symbols a terminal can show. `console` is the Linux console, whose font has only some. */
export type Charset = 'unicode' | 'console' | 'ascii';

// A symbol's stand-in is at the same index. Both take one column, so the symbols of a finished frame can be replaced.
const SYMBOLS = '╭╮╰╯├┤─│┃┊▁▂▃▄▅▆▇░·×…▶◀▲▼●←↑→↓┌┬┐┴┼█≈◆';
const STAND_INS: Record<Exclude<Charset, 'unicode'>, string> = {
  console: '┌┐└┘├┤─│║:__▄▄▄▄█░·x~><^v*←↑→↓┌┬┐┴┼█≈*',
  ascii: '++++++-||:---===#:.x~><^v*<^>v+++++#~*',
};
const SYMBOL = new RegExp(`[${SYMBOLS}]`, 'g');

/** Replaces the symbols that the charset lacks: "A → B" is "A > B" in ASCII. */
export function toCharset(text: string, charset: Charset): string {
  return charset === 'unicode' ? text : text.replace(SYMBOL, (symbol) => STAND_INS[charset][SYMBOLS.indexOf(symbol)]);
}

/** A full cell of a bar or a lane. It stops short of the top, so that rows do not run together. */
export const BLOCK = '▇';

/** A cell of a bar inside a group. The bar is thinner, because it is on the group's scale and not the main one. */
export const HALF_BLOCK = '▄';

/** A cell of time for which a job or a group was throttled. */
export const THROTTLED_GLYPH = '░';

/** Stands after the best of the numbers in a row. */
export const BEST_MARK = '◀';

/** A cell filled from the bottom: 0.5 gives ▄. The smallest fraction still shows, and only 1 makes a full cell. */
export function partialBlock(fraction: number): string {
  if (fraction >= 1) return BLOCK;
  // BLOCK is seven eighths high, and the others are from one to six.
  const eighths = Math.max(1, Math.min(6, Math.round(fraction * 7)));
  return '▁▂▃▄▅▆'[eighths - 1];
}
