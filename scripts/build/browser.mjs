// Builds what browsers run.
//
//   yang.js, yang.mjs    The whole library, minified, as a script and as an ES module.
//   browser.js           What `require('yang-ts')` gives under the `browser` condition.
//   yang-<subpath>.mjs   `yang-ts/core`, `yang-ts/core/full` and `yang-ts/generate`, for the app's bundler to minify.

import { defineBundled } from './bundled-modules.mjs';
import { DOC_PAGE } from './doc-page.mjs';
import { exportMembers, exportsOf, LIBRARY, SUBPATHS } from './entries.mjs';
import { bundle, writeBundle, writeFile } from './output.mjs';
import { SMALL_CORE_MODULES, useStandIns } from './small-core.mjs';

/** These packages load as `undefined`, which the library allows for. */
const leaveOutNodePackages = {
  name: 'leave-out',
  setup(bundler) {
    bundler.onResolve({ filter: /^(debug|yang-parser)$/ }, ({ path }) => ({ path, namespace: 'left-out' }));
    bundler.onLoad({ filter: /./, namespace: 'left-out' }, () => ({ contents: 'module.exports = undefined;' }));
  },
};

/** Syntax that is shortened here, before the files are joined, ends up a little smaller than an app's minifier makes it. */
const SMALL_CORE = {
  minifySyntax: true,
  plugins: [leaveOutNodePackages, useStandIns],
  define: defineBundled(SMALL_CORE_MODULES),
};

// These maps hold the text of their sources, because a web server is given the files of dist/ alone.
function bundleForBrowsers(name, entry, options) {
  return bundle(name, {
    entryPoints: [entry],
    platform: 'browser',
    target: 'es2022',
    external: ['yang-ts'],
    define: defineBundled(),
    plugins: [leaveOutNodePackages],
    legalComments: 'none',
    ...options,
  });
}

/** Terser takes several seconds, and makes esbuild's output a few percent smaller once it is gzipped. */
async function minifyFurther({ code, map }) {
  const { minify } = await import('terser');
  return minify(code, {
    ecma: 2020,
    // A function that Terser puts in place as a closure would be made anew at each call.
    compress: { passes: 3, inline: 1, reduce_funcs: false },
    format: { ascii_only: true },
    sourceMap: { content: map, includeSources: true },
  });
}

async function buildLibrary(fast) {
  const options = { format: 'iife', globalName: 'Yang', minify: true };
  const minified = await bundleForBrowsers('yang.js', 'src/browser.ts', options);
  const { code, map } = fast ? minified : await minifyFurther(minified);
  const script = `${code}\nYang = Yang.default;\n`;

  // Where a bundler or `require` wraps the script, its `var Yang` alone would define no global and export nothing.
  const asScript = "globalThis.Yang = Yang;\nif (typeof module === 'object' && module) module.exports = Yang;\n";
  writeBundle('yang.js', { code: script + asScript, map });
  writeFile('yang.d.ts', "declare global {\n  var Yang: typeof import('./index.js');\n}\nexport {};\n");

  // The two files differ only after the last line that is mapped, so one map serves both.
  const asModule = `${exportMembers('Yang', exportsOf(LIBRARY).values)}export default Yang;\n`;
  writeFile('yang.mjs', `${script}${asModule}//# sourceMappingURL=yang.js.map\n`);

  // Jest's jsdom environment asks for the browser's entry, but cannot require an ES module and has no text codecs.
  // Bundlers do not follow `requireActual`, so they take the ES module alone.
  writeFile(
    'browser.js',
    "module.exports = typeof jest === 'object' ? jest.requireActual('./browser-jest.js') : require('./yang.mjs').default;\n",
  );
  writeFile(
    'browser-jest.js',
    `'use strict';
const { TextDecoder, TextEncoder } = globalThis.TextEncoder && globalThis.TextDecoder ? globalThis : module.require('node:util');
${script}module.exports = Yang;\n`,
  );
}

async function buildSubpath(file, entry, options) {
  writeBundle(file, await bundleForBrowsers(file, entry, { format: 'esm', ...options }));
}

export function buildForBrowsers({ fast }) {
  return Promise.all([
    buildLibrary(fast),
    buildSubpath('yang-core.mjs', SUBPATHS.core, SMALL_CORE),
    buildSubpath('yang-core-full.mjs', SUBPATHS.core),
    buildSubpath('yang-generate.mjs', SUBPATHS.generate, { define: DOC_PAGE }),
  ]);
}
