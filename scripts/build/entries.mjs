// The entries of the package. A new subpath also needs its lines under `exports` and `typesVersions` in package.json.
import fs from 'node:fs';
import path from 'node:path';
import { root } from './output.mjs';

/** The file that lists the names of the main entry, for Node and for browsers. */
export const LIBRARY = 'src/library.ts';

/** The source of each `yang-ts/<name>`. Only `register` uses `loader`. */
export const SUBPATHS = {
  core: 'src/core/index.ts',
  generate: 'src/generate/index.ts',
  composer: 'src/composer/index.ts',
  plugin: 'src/plugin/index.ts',
  jest: 'src/jest/index.ts',
  client: 'src/client/index.ts',
  server: 'src/server/index.ts',
  register: 'src/node/register.ts',
  loader: 'src/node/loader.ts',
};

/** The subpaths that Node runs from another source, which exports the same values. */
export const NODE_VARIANTS = { core: 'src/node/core.ts' };

/** The source of each command. */
export const COMMANDS = { yang: 'src/cli/main.ts', ycc: 'src/composer/main.ts' };

/**
 * What an entry file exports: the names of its values, the names of its values and types together, and whether it has
 * a default export. An entry must give its names in `export { ... }` lists, since no other form is read.
 */
export function exportsOf(entry) {
  const text = fs.readFileSync(path.join(root, entry), 'utf8');
  const values = [];
  const names = [];
  for (const [, isTypeList, list] of text.matchAll(/^export (type )?\{([^}]*)\}/gm)) {
    for (const item of list.split(',').filter((item) => item.trim())) {
      // An item is `a`, `a as b`, or either of these after `type`.
      const words = item.trim().split(/\s+/);
      names.push(words.at(-1));
      if (!isTypeList && words[0] !== 'type') values.push(words.at(-1));
    }
  }
  return { values, names, hasDefault: /^export default /m.test(text) };
}

/** Statements that export the members of `object`. The local names have a prefix, because one member is `import`. */
export function exportMembers(object, members) {
  const locals = members.map((name) => `${name}: _${name}`);
  const exported = members.map((name) => `_${name} as ${name}`);
  return `const { ${locals.join(', ')} } = ${object};\nexport { ${exported.join(', ')} };\n`;
}
