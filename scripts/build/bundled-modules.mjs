// The modules of schemas/ as text, for the builds that cannot read files.
import fs from 'node:fs';
import path from 'node:path';
import { root } from './output.mjs';

/** A quoted string, a comment, a punctuation mark or an unquoted string (RFC 7950 6.1). */
const YANG_TOKEN = /"(?:\\.|[^"\\])*"|'[^']*'|\/\/.*|\/\*[\s\S]*?\*\/|[;{}]|[^\s;{}]+/g;
const PROSE = new Set(['description', 'reference', 'contact', 'organization']);

/** A module without its prose, comments and indentation. */
function compact(text) {
  let kept = '';
  let words = [];
  for (const token of text.match(YANG_TOKEN)) {
    if (/^\/[/*]/.test(token)) continue;
    if (!/^[;{}]$/.test(token)) words.push(token);
    else {
      if (token !== ';' || !PROSE.has(words[0])) kept += words.join(' ') + (token === '{' ? ' {' : token);
      words = [];
    }
  }
  return kept;
}

const folder = path.join(root, 'schemas');
const modules = fs
  .readdirSync(folder)
  .filter((file) => file.endsWith('.yang'))
  .sort()
  .map((file) => [path.parse(file).name, compact(fs.readFileSync(path.join(folder, file), 'utf8'))]);

/**
 * For esbuild's `define`: the text of each module by its name, as JSON. It is a string, because for an object esbuild
 * would put a call at the head of every file of the bundle.
 * @param names The modules to take, if not all.
 */
export function defineBundled(names) {
  const taken = modules.filter(([name]) => names?.includes(name) ?? true);
  return { BUNDLED_MODULES: JSON.stringify(JSON.stringify(Object.fromEntries(taken))) };
}
