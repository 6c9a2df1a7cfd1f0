// Builds the declarations. tsc writes one for each source file into dist/types/. Each entry then gets two files that
// refer to those: <name>.d.ts for `require`, and <name>.d.mts for `import`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { exportsOf, LIBRARY, SUBPATHS } from './entries.mjs';
import { dist, relativeSpecifier, root, writeFile } from './output.mjs';

async function runTsc(...flags) {
  const require = createRequire(import.meta.url);
  const manifest = require.resolve('typescript/package.json');
  const tsc = path.join(path.dirname(manifest), require(manifest).bin.tsc);
  const [status] = await once(spawn(process.execPath, [tsc, ...flags], { cwd: root, stdio: 'inherit' }), 'exit');
  if (status !== 0) process.exitCode = 1;
}

async function declareSources() {
  fs.mkdirSync(dist, { recursive: true });
  const drafts = fs.mkdtempSync(path.join(dist, '.types-'));
  try {
    await runTsc('--emitDeclarationOnly', '--outDir', drafts);
    for (const name of fs.readdirSync(drafts, { recursive: true }).filter((name) => name.endsWith('.d.ts'))) {
      const text = fs.readFileSync(path.join(drafts, name), 'utf8');
      // TypeScript's older ways of resolving modules do not read the `imports` of package.json.
      writeFile(`types/${name}`, text.replace(/['"]#engine['"]/g, `'${relativeSpecifier(name, 'engine')}'`));
    }
  } finally {
    fs.rmSync(drafts, { recursive: true });
  }
}

/** `require` gives `Yang` itself, which only a function merged with a class and a namespace can describe. */
function declareMainEntry() {
  const { names } = exportsOf(LIBRARY);
  writeFile(
    'index.d.ts',
    `import { ${names.map((name) => `${name} as _${name}`).join(', ')} } from './types/index';
declare function Yang<T = _Data>(schema: _SchemaSource, bindings?: _Bindings): _Yang<T>;
interface Yang<T = _Data> extends _Yang<T> {}
declare class Yang<T = _Data> {
  constructor(kind: string, tag?: string | number | boolean | null);
}
declare namespace Yang {
  export const module: _Yang[], submodule: _Yang[], extension: _Yang[], typedef: _Yang[];
  export { ${names.map((name) => `_${name} as ${name}`).join(', ')} };
}
export = Yang;
`,
  );
  writeFile(
    'index.d.mts',
    `export { ${names.join(', ')} } from './types/index.js';
import Yang from './index.js';
export default Yang;
`,
  );
}

function declareSubpath(name, entry) {
  const source = entry.replace(/^src\/(.*)\.ts$/, './types/$1.js');
  const exportAll = `export * from '${source}';\n`;
  const { names, values, hasDefault } = exportsOf(entry);
  if (!hasDefault) {
    writeFile(`${name}.d.ts`, exportAll);
    writeFile(`${name}.d.mts`, exportAll);
    return;
  }
  // `require` gives the default export, with the named values as its members and the types in a namespace.
  const types = names.filter((each) => /^[A-Z]/.test(each));
  writeFile(
    `${name}.d.ts`,
    `import type * as exported from '${source}';
declare const entry: typeof exported.default & Pick<typeof exported, ${values.map((each) => `'${each}'`).join(' | ') || 'never'}>;
declare namespace entry {
${types.map((each) => `  type ${each} = exported.${each};`).join('\n')}
}
export = entry;
`,
  );
  writeFile(`${name}.d.mts`, `${exportAll}import entry from './${name}.js';\nexport default entry;\n`);
}

export async function buildDeclarations() {
  await declareSources();
  declareMainEntry();
  for (const [name, entry] of Object.entries(SUBPATHS)) declareSubpath(name, entry);
}
