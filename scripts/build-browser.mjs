// Makes the browser's files: the script, its ES module twin, what `require` gives in a bundler, and the generators.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const COMMON = {
  absWorkingDir: root,
  bundle: true,
  platform: 'browser',
  target: 'es2022',
  format: 'esm',
  write: false,
};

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

function bundledModules() {
  const folder = path.join(root, 'schemas');
  const files = fs.readdirSync(folder).filter((file) => file.endsWith('.yang'));
  return files.sort().map((file) => [path.parse(file).name, compact(fs.readFileSync(path.join(folder, file), 'utf8'))]);
}

/** These packages load as `undefined`, which the library allows for. */
const leaveOut = {
  name: 'leave-out',
  setup(bundler) {
    bundler.onResolve({ filter: /^(debug|yang-parser)$/ }, ({ path }) => ({ path, namespace: 'left-out' }));
    bundler.onLoad({ filter: /./, namespace: 'left-out' }, () => ({ contents: 'module.exports = undefined;' }));
  },
};

/** Gives the text of each file by its name in dist/. `names` are the values that the library exports. */
export async function buildBrowser(names) {
  const [library, generators] = await Promise.all([
    build({
      ...COMMON,
      entryPoints: ['src/browser.ts'],
      minify: true,
      legalComments: 'none',
      define: { BUNDLED_MODULES: JSON.stringify(bundledModules()) },
      plugins: [leaveOut],
    }),
    build({ ...COMMON, entryPoints: ['src/generate/index.ts'], external: ['yang-ts'] }),
  ]);
  const body = library.outputFiles[0].text.replace(/export\{([\w$]+) as default\};?\s*$/, 'return $1');
  const script = `var Yang=(()=>{"use strict";${body}})();\n`;
  const members = names.filter((name) => name !== 'Yang');
  return {
    'yang.js': script,
    'yang.mjs': `${script}const{${members.map((name, index) => `${name}:_${index}`)}}=Yang;
export{Yang as default,Yang,${members.map((name, index) => `_${index} as ${name}`)}};\n`,
    'browser.js': "module.exports = require('./yang.mjs').default;\n",
    'yang-generate.mjs': generators.outputFiles[0].text,
  };
}
