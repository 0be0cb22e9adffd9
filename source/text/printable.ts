// Makes a user's text safe to show in a terminal, in an SVG or in a shell command.

/** Control codes, the marks that reorder a line of text, and the characters that XML forbids. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** Spells out the characters that a terminal would obey instead of showing: Esc becomes `\x1b`. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const hex = character.charCodeAt(0).toString(16);
    return hex.length <= 2 ? `\\x${hex.padStart(2, '0')}` : `\\u${hex.padStart(4, '0')}`;
  });
}

/** A user's text as one printable line. Every name, title and note passes through here on its way in. */
export function oneLine(text: string): string {
  if (/^[!-~]*$/.test(text)) return text;
  return printable(text.normalize().replace(/\s+/g, ' ').trim());
}

const MAX_QUOTED_LENGTH = 40;

/** A user's text in double quotes, for a message. A long text is truncated. */
export function quoted(text: string): string {
  const shown = text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}...` : text;
  return `"${printable(shown)}"`;
}

/** Text as one word of a shell command, in single quotes if it needs them. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}
