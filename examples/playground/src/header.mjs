const GAP = /\s+|\/\/.*|\/\*[\s\S]*?\*\//y;
const TEXT_HEADER = /^(module|submodule)\s+["']?([A-Za-z_][\w.-]*)/;
const YIN_HEADER = /<(?:\w+:)?(module|submodule)\s(?:[^<>]*?\s)?name=["']([A-Za-z_][\w.-]*)/;

/** The kind and name that a text starts with, however broken the rest of it is. */
export function headerOf(text) {
  let start = 0;
  for (GAP.lastIndex = 0; GAP.test(text); ) start = GAP.lastIndex;
  const match = (text[start] === '<' ? YIN_HEADER : TEXT_HEADER).exec(text.slice(start, start + 4000));
  return match ? { kind: match[1], name: match[2] } : undefined;
}

export const formatOf = (text) => (text.trimStart().startsWith('<') ? 'xml' : 'json');
