// Builds what Node runs. The code is CommonJS, and each entry has a small ES module that re-exports it, so that
// `require` and `import` give the same objects.
//
//   library.js           The library. index.js (`yang-ts`) and engine.js (`#engine`) each export one part of it.
//   error.js             `YangError`, which all bundles share.
//   <subpath>.js, bin/   One bundle each. Those of the front ends require `yang-ts` and `#engine`.
import path from 'node:path';
import { DOC_PAGE } from './doc-page.mjs';
import { COMMANDS, exportMembers, exportsOf, LIBRARY, NODE_VARIANTS, SUBPATHS } from './entries.mjs';
import { bundle, relativeSpecifier, root, writeBundle, writeFile } from './output.mjs';

const ERROR_SOURCE = path.join(root, 'src/base/error');

/**
 * Makes the bundle `name` require error.js, where it would otherwise hold a copy. `yang-ts/core` must not load the
 * main entry, which has side effects, and this lets both throw the same class.
 */
const shareErrors = (name) => ({
  name: 'share-errors',
  setup(bundler) {
    bundler.onResolve({ filter: /\/error$/ }, (request) => {
      if (path.resolve(request.resolveDir, request.path) !== ERROR_SOURCE) return undefined;
      return { path: relativeSpecifier(name, 'error.js'), external: true };
    });
  },
});

// esbuild's `keepNames` would slow the making of every closure, so src/library.ts names the public classes itself.
function bundleForNode(name, options) {
  return bundle(name, {
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    packages: 'external',
    // tsconfig.json maps these names to src/. They must stay imports, or a bundle would hold a second library.
    external: ['yang-ts', 'yang-ts/*', '#engine'],
    plugins: [shareErrors(name)],
    // Bundling turns each top-level `const` into a `var`, which V8 cannot fold. This puts the numbers in place.
    minifySyntax: true,
    // The package ships src/, so the maps need no copy of it.
    sourcesContent: false,
    ...options,
  });
}

function writeEsModule(name, { values, hasDefault }) {
  const named = `import entry from './${name}.js';\n${exportMembers('entry', values)}`;
  writeFile(`${name}.mjs`, hasDefault ? `${named}export default entry;\n` : named);
}

async function buildLibrary() {
  writeBundle('error.js', await bundleForNode('error.js', { entryPoints: [`${ERROR_SOURCE}.ts`] }));
  writeBundle('library.js', await bundleForNode('library.js', { entryPoints: ['src/node-bundle.ts'] }));
  writeFile('index.js', "const { Yang } = require('./library.js');\nmodule.exports = Yang;\n");
  writeFile('engine.js', "const { engine } = require('./library.js');\nmodule.exports = engine;\n");
  writeEsModule('index', exportsOf(LIBRARY));
}

async function buildSubpath(name, entry) {
  const exported = exportsOf(entry);
  // If an entry has a default export, `require` gives that, and the entry has put its named exports on it.
  const footer = exported.hasDefault ? { js: 'module.exports = module.exports.default;' } : undefined;
  writeBundle(`${name}.js`, await bundleForNode(`${name}.js`, { entryPoints: [entry], footer, define: DOC_PAGE }));
  writeEsModule(name, exported);
}

async function buildCommand(name, entry) {
  const file = `bin/${name}.js`;
  writeBundle(file, await bundleForNode(file, { entryPoints: [entry], banner: { js: '#!/usr/bin/env node' } }), 0o755);
}

export function buildForNode() {
  return Promise.all([
    buildLibrary(),
    ...Object.entries(SUBPATHS).map(([name, entry]) => buildSubpath(name, NODE_VARIANTS[name] ?? entry)),
    ...Object.entries(COMMANDS).map(([name, entry]) => buildCommand(name, entry)),
  ]);
}
