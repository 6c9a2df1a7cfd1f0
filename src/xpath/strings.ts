const SURROGATE = /[\ud800-\udfff]/;

/** XPath counts characters, of which some take two UTF-16 units. */
export function stringLength(text: string): number {
  return SURROGATE.test(text) ? Array.from(text).length : text.length;
}

/** XPath 1.0 4.2: the characters whose positions lie between the rounded bounds. NaN bounds hold none. */
export function substring(text: string, start: number, length?: number): string {
  const first = Math.round(start);
  const end = length === undefined ? Infinity : first + Math.round(length);
  const from = Math.max(first, 1);
  if (!(from < end)) return '';
  return SURROGATE.test(text)
    ? Array.from(text)
        .slice(from - 1, end - 1)
        .join('')
    : text.slice(from - 1, end - 1);
}

export function substringBefore(text: string, mark: string): string {
  return text.slice(0, Math.max(text.indexOf(mark), 0));
}

export function substringAfter(text: string, mark: string): string {
  const index = text.indexOf(mark);
  return index < 0 ? '' : text.slice(index + mark.length);
}

export function normalizeSpace(text: string): string {
  return text.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, '');
}

/** Makes the function that `translate(text, from, to)` applies to `text`. */
export function translator(from: string, to: string): (text: string) => string {
  const targets = Array.from(to);
  const replacements = new Map<string, string>();
  Array.from(from).forEach((character, i) => {
    if (!replacements.has(character)) replacements.set(character, targets[i] ?? '');
  });
  return (text) => {
    let result = '';
    for (const character of text) result += replacements.get(character) ?? character;
    return result;
  };
}
