const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

/** Control characters other than tab and line feed, and the marks that reorder text. */
const UNPRINTABLE = /(?![\t\n])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

type Paint = (style: keyof typeof STYLES, text: string) => string;

/** Spells out the characters that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function isInteractive(stream: NodeJS.WriteStream): boolean {
  return Boolean(stream.isTTY) && process.env.TERM !== 'dumb';
}

export function painterFor(stream: NodeJS.WriteStream): Paint {
  const coloured = isInteractive(stream) && !process.env.NO_COLOR;
  return (style, text) => (coloured ? `\x1b[${STYLES[style]}m${printable(text)}\x1b[0m` : printable(text));
}
