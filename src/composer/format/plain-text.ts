/** Normalizes line ends and drops the byte order mark, so that a core is the same on every machine. */
export const plainText = (text: string): string => text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
