const ANCHORED = /^\/\^\(\?:(.*)\)\$\/u?$/s;
const CLASS = /\[(?:\\.|[^\\\]])*\]/.source;
const SUBTRACTION = new RegExp(String.raw`\(\?:\(\?!(\[(?:\\.|[^\\\]]|\](?=\]*\)))*\])\)(${CLASS})\)`, 'g');
const TOKEN = new RegExp(String.raw`${CLASS}|\\u\{\w+\}|\\.|\(\?:`, 'g');
const MEMBER = /\\u\{(\w+)\}(?:-(\\u\{\w+\}|\\?.))?|\\./g;
const LINE_ESCAPES = new Map([
  [9, '\\t'],
  [10, '\\n'],
  [13, '\\r'],
]);

/** RFC 7950 9.4: no string holds these, and no module may write them. */
const isIllegal = (code: number): boolean =>
  (code < 32 && !LINE_ESCAPES.has(code)) ||
  (code >= 0xd800 && code <= 0xdfff) ||
  (code >= 0xfdd0 && code <= 0xfdef) ||
  (code & 0xfffe) === 0xfffe;

function character(code: number): string {
  const text = String.fromCodePoint(code);
  return LINE_ESCAPES.get(code) ?? ('\\]^[-'.includes(text) ? `\\${text}` : text);
}

function member(whole: string, from?: string, to?: string): string {
  if (from === undefined) return whole === '\\/' ? '/' : whole;
  let low = Number.parseInt(from, 16);
  let high =
    to === undefined ? low : to.startsWith('\\u') ? Number.parseInt(to.slice(3), 16) : to.charCodeAt(to.length - 1);
  if (!(low <= high && high <= 0x10ffff)) return whole;
  while (low <= high && isIllegal(low)) low++;
  while (low <= high && isIllegal(high)) high--;
  return low > high ? '' : low === high ? character(low) : `${character(low)}-${character(high)}`;
}

function token(text: string): string {
  if (text === '(?:') return '(';
  if (text === '[^]') return '[\\s\\S]';
  if (text === '\\$') return '[$]';
  return text.replace(MEMBER, member);
}

/** `toJSON` gives a lone pattern as the text of its RegExp. This gives an XSD pattern of the same meaning. */
export function patternOf(text: string): string {
  let source = ANCHORED.exec(text)?.[1];
  if (source === undefined) return text;
  for (let before = ''; before !== source; ) {
    before = source;
    source = source.replace(SUBTRACTION, (_, taken: string, base: string) => `${base.slice(0, -1)}-${taken}]`);
  }
  return source.replace(TOKEN, token);
}
