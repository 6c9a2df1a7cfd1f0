/** Line ends and the byte order mark vary with the machine, and a core must not. */
export const plainText = (text: string): string => text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
