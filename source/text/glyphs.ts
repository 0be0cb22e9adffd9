/** Which of our symbols a terminal can show. `console` is the Linux console, whose font has only some. */
export type Charset = 'unicode' | 'console' | 'ascii';

// Each stand-in takes one column, like its symbol, so a finished frame can be translated.
const SYMBOLS = '╭╮╰╯├┤─│┃┊▁▂▃▄▅▆▇░·×…▶◀▲▼●←↑→↓┌┬┐▀█≈◆';
const STAND_INS: Record<Exclude<Charset, 'unicode'>, string> = {
  console: '┌┐└┘├┤─│║:__▄▄▄▄█░·x~><^v*←↑→↓┌┬┐▀█≈*',
  ascii: '++++++-||:---===#:.x~><^v*<^>v+++"#~*',
};
const SYMBOL = new RegExp(`[${SYMBOLS}]`, 'g');

export function translate(text: string, charset: Charset): string {
  return charset === 'unicode' ? text : text.replace(SYMBOL, (symbol) => STAND_INS[charset][SYMBOLS.indexOf(symbol)]);
}

/** A full cell of a bar or a lane. It stops short of the top, so that rows do not run together. */
export const BLOCK = '▇';

/** The same for a bar that is on a scale of its own. */
export const THIN = '▄';

export const THROTTLED = '░';

/** A cell filled from the bottom. Anything above nothing shows, and only all of it makes a full cell. */
export function level(share: number): string {
  return share >= 1 ? BLOCK : '▁▂▃▄▅▆'[Math.max(0, Math.min(5, Math.round(share * 7) - 1))];
}
