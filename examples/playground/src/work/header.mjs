const GAP = /\s+|\/\/.*|\/\*[\s\S]*?\*\/|<!--[\s\S]*?-->|<\?[^>]*>/y;
const TEXT_HEADER = /^(module|submodule)\s+["']?([A-Za-z_][\w.-]*)/;
const YIN_HEADER = /^<(?:\w+:)?(module|submodule)\s(?:[^<>]*?\s)?name=["']([A-Za-z_][\w.-]*)/;
/** Strings and comments are matched too, so that a date in one of them is passed over. */
const TEXT_REVISION = /\brevision\s+["']?(\d{4}-\d\d-\d\d)|"(?:[^"\\]+|\\.)*"?|'[^']*'|\/\/.*|\/\*[\s\S]*?\*\//g;
const YIN_REVISION = /<(?:\w+:)?revision\s+date=["'](\d{4}-\d\d-\d\d)/g;

function readHeader(text) {
  let start = 0;
  for (GAP.lastIndex = 0; GAP.test(text); ) start = GAP.lastIndex;
  const isYin = text[start] === '<';
  const [, kind, name] = (isYin ? YIN_HEADER : TEXT_HEADER).exec(text.slice(start, start + 4000)) ?? [];
  if (!kind) return undefined;
  const dates = [...text.matchAll(isYin ? YIN_REVISION : TEXT_REVISION)].map(([, date]) => date);
  const revision = dates.filter(Boolean).sort().at(-1);
  return { kind, name, revision, key: revision ? `${name}@${revision}` : name };
}

const headers = new WeakMap();

/** The kind, name and newest revision that a file states, however broken the rest of it is. */
export function headerOf(file) {
  if (!headers.has(file)) headers.set(file, readHeader(file.text));
  return headers.get(file);
}

export const nameOf = (file) => (file.kind === 'module' && headerOf(file)?.name) || file.name;

/** XML may start with the mark of a chunk (RFC 6242 4.2). */
export const formatOf = (text) => (/^\s*(#\d+\s*)?</.test(text) ? 'xml' : 'json');
