// Makes the browser's files: the script, its ES module twin, what `require` gives in a bundler, and the generators.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'acorn';
import { build, transform } from 'esbuild';
import { internalNames } from './internal-names.mjs';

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

/**
 * The methods of saxes that `readXml` cannot reach. It reads XML 1.0 fragments, resolves namespaces itself, and throws
 * at the first fault, which a DOCTYPE or a second XML declaration is.
 */
const UNREACHED = /^(sDoctype|sDTD|sXMLDecl)|^(getCode11|pushAttribNS|processAttribsNS|resolve|qname)$/;

const trimSaxes = {
  name: 'trim-saxes',
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]saxes\.js$/ }, ({ path }) => {
      let contents = fs.readFileSync(path, 'utf8');
      const parser = parse(contents, { ecmaVersion: 'latest' }).body.find(({ id }) => id?.name === 'SaxesParser');
      for (const { key, start, end } of parser.body.body.toReversed()) {
        if (UNREACHED.test(key.name)) contents = contents.slice(0, start) + contents.slice(end);
      }
      return { contents };
    });
  },
};

async function bundle(entry, more) {
  return (await build({ ...COMMON, entryPoints: [entry], ...more })).outputFiles[0].text;
}

/** With one keyword for all declarations, more of them can be joined. */
function withoutConst(code) {
  const starts = [];
  const onToken = ({ type, start }) => type.keyword === 'const' && /[ {[]/.test(code[start + 5]) && starts.push(start);
  parse(code, { ecmaVersion: 'latest', sourceType: 'module', onToken });
  return [-5, ...starts].map((start, index) => code.slice(start + 5, starts[index])).join('let');
}

async function minify(code, internal, fast) {
  const mangleProps = new RegExp(`^(${internal.join('|').replaceAll('$', '\\$')})$`);
  const quick = await transform(code, { format: 'esm', target: 'es2022', minify: true, mangleProps });
  if (fast) return quick.code;
  const terser = await import('terser');
  // Functions that are put in place as closures would be made anew at each call.
  const compress = { passes: 3, inline: 1, reduce_funcs: false };
  return (
    await terser.minify(withoutConst(quick.code), { module: true, ecma: 2020, compress, format: { ascii_only: true } })
  ).code;
}

/** Gives the text of each file by its name in dist/. `names` are the values that the library exports. */
export async function buildBrowser(names, fast) {
  const [library, generators] = await Promise.all([
    bundle('src/browser.ts', {
      legalComments: 'none',
      define: { BUNDLED_MODULES: JSON.stringify(bundledModules()) },
      plugins: [leaveOut, trimSaxes],
    }),
    bundle('src/generate/index.ts', { external: ['yang-ts'] }),
  ]);
  const internal = internalNames(library, { src: path.join(root, 'src'), publicNames: names, others: generators });
  const body = (await minify(library, internal, fast)).replace(/export\{([\w$]+) as default\};?\s*$/, 'return $1');
  const script = `var Yang=(()=>{"use strict";${body}})();\n`;
  const members = names.filter((name) => name !== 'Yang');
  return {
    // Where a bundler or `require` wraps the script, `var` alone would define no global and export nothing.
    'yang.js': `${script}globalThis.Yang=Yang;if(typeof module=="object"&&module) module.exports=Yang;\n`,
    'yang.d.ts': "declare global {\n  var Yang: typeof import('./index.js');\n}\nexport {};\n",
    'yang.mjs': `${script}const{${members.map((name, index) => `${name}:_${index}`)}}=Yang;
export{Yang as default,Yang,${members.map((name, index) => `_${index} as ${name}`)}};\n`,
    // Jest's jsdom environment asks for the browser's entry, but cannot require an ES module and has no text codecs.
    // Bundlers do not follow `requireActual`, so they take the ES module alone.
    'browser.js':
      "module.exports = typeof jest === 'object' ? jest.requireActual('./browser-jest.js') : require('./yang.mjs').default;\n",
    'browser-jest.js': `const{TextDecoder,TextEncoder}=globalThis.TextEncoder&&globalThis.TextDecoder?globalThis:module.require('node:util');
${script}module.exports=Yang;\n`,
    'yang-generate.mjs': generators,
    ...(fs.existsSync(path.join(root, 'src/core/index.ts')) && {
      'yang-core.mjs': await bundle('src/core/index.ts', { plugins: [leaveOut] }),
    }),
  };
}
