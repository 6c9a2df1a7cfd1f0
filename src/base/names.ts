/**
 * Gives the name of the module that a prefix stands for where some text was written, or `undefined` if it is not
 * declared there. The empty prefix gives the module that an unprefixed identity belongs to.
 */
export type Prefixes = (prefix: string) => string | undefined;

/** RFC 7950 6.2, as the source of a regular expression. */
export const NAME = '[A-Za-z_][\\w.-]*';
/** A name that may have a prefix. */
export const REFERENCE = `(?:${NAME}:)?${NAME}`;
export const IS_NAME = new RegExp(`^${NAME}$`);
export const IS_REFERENCE = new RegExp(`^${REFERENCE}$`);

/** The prefix of `prefix:name`, which is empty where there is none. */
export function prefixOf(text: string): string {
  const colon = text.indexOf(':');
  return colon < 0 ? '' : text.slice(0, colon);
}

export function localNameOf(text: string): string {
  return text.slice(text.indexOf(':') + 1);
}

/** Splits `prefix:name`. The prefix is empty where there is none. */
export function splitName(text: string): [prefix: string, name: string] {
  const colon = text.indexOf(':');
  return colon < 0 ? ['', text] : [text.slice(0, colon), text.slice(colon + 1)];
}
