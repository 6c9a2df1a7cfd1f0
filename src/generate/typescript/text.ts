/** A string literal. TypeScript counts U+2028 and U+2029 as line ends, and JSON leaves them raw. */
export function literal(text: string): string {
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (end) => `\\u${end.charCodeAt(0).toString(16)}`);
}

/** Text for the inside of a template literal. */
export function templateText(text: string): string {
  return literal(text).slice(1, -1).replace(/[`$]/g, '\\$&');
}

export function propertyKey(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : literal(name);
}

export function union(options: readonly string[]): string {
  return [...new Set(options)].join(' | ') || 'never';
}

/** The lines of a doc comment. The text can neither end it nor hold a tag, such as one that steers the compiler. */
export function docComment(text: string | undefined, tags: readonly string[] = []): string[] {
  const prose = text?.trim().replaceAll('@', '&#64;');
  const lines = [...(prose ? [prose] : []), ...tags]
    .flatMap((part) => part.replaceAll('*/', '*\\/').split(/\r\n|[\n\r\u2028\u2029]/))
    .map((line) => line.trimEnd());
  if (lines.length < 2) return lines.map((line) => `/** ${line} */`);
  return ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'];
}

export function objectType(lines: readonly string[]): string {
  return lines.length > 0 ? `{\n${lines.map((line) => `  ${line}\n`).join('')}}` : '{}';
}
