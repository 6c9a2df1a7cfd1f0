// Builds dist/. The steps lie in scripts/build/, and scripts/build/entries.mjs lists what is built.
// Usage: node scripts/build.mjs [--fast] [--declarations]
//   --fast          Leaves out the two slow steps: the declarations, and the second minifying of the browser's script.
//   --declarations  Writes the declarations in spite of --fast.
import { parseArgs } from 'node:util';
import { buildForBrowsers } from './build/browser.mjs';
import { buildDeclarations } from './build/declarations.mjs';
import { buildForNode } from './build/node.mjs';
import { buildYangJsPaths } from './build/yang-js-paths.mjs';

const options = { fast: { type: 'boolean' }, declarations: { type: 'boolean' } };
const { fast, declarations = !fast } = parseArgs({ options }).values;

await Promise.all([buildForNode(), buildForBrowsers({ fast }), declarations && buildDeclarations()]);
buildYangJsPaths();
