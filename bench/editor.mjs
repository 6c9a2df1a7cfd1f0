// Diagnostics after an edit, as an editor gets them from `yang lsp`, beside a cold compile of the same module.
import fs from 'node:fs';
import path from 'node:path';
import { Registry } from 'yang-ts';
import { startEditorIn } from '../test/support/lsp.js';
import { apart } from './measure.mjs';
import { shared } from './workloads.mjs';

const folder = path.join(shared, 'corpus/openconfig');
const search = [folder, path.join(shared, 'corpus/ietf')];
/** The module with the largest tree, the largest text of a module, and the largest text of all, which is a submodule. */
const EDITED = ['openconfig-network-instance', 'openconfig-isis', 'openconfig-isis-lsp'];

const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];

/** Run in a new process. Starting Node and loading the library are off the clock, and no lint rule runs. */
export function compileCold(name) {
  const start = performance.now();
  const registry = new Registry({ search, strict: true });
  registry.import(path.join(folder, `${name}.yang`));
  return performance.now() - start;
}

/** Each edit puts a new leaf before the last one of the text. Every other has an unknown type, which must be reported. */
async function timeEdits(editor, file, count) {
  const text = fs.readFileSync(path.join(folder, file), 'utf8');
  const at = [...text.matchAll(/^ +leaf [\w-]+ \{/gm)].at(-1).index;
  const [errors, all] = [[], []];
  for (let edit = 0; edit < count; edit++) {
    const edited = `${text.slice(0, at)}leaf added-${edit} { type ${edit % 2 ? 'string' : 'strin'}; }\n${text.slice(at)}`;
    const start = performance.now();
    const diagnostics = await editor.edit(file, edited);
    errors.push(performance.now() - start);
    // The lint rules run on these modules when typing pauses.
    await editor.diagnostics(file);
    all.push(performance.now() - start);
    if (diagnostics.some(({ message }) => message.includes('"strin"')) === Boolean(edit % 2))
      throw new Error(`Edit ${edit} of ${file} got the wrong diagnostics.`);
  }
  return [errors, all].map(median);
}

/** For each module: its name, and the median milliseconds until the errors of an edit, until its warnings, and of a cold compile. */
export async function measureEditor(runs) {
  const rows = [];
  for (const name of EDITED) {
    const editor = await startEditorIn(folder, { search });
    const file = `${name}.yang`;
    await editor.edit(file, fs.readFileSync(path.join(folder, file), 'utf8'));
    const edits = await timeEdits(editor, file, 4 * runs).finally(editor.stop);
    const cold = Array.from({ length: runs }, () => apart('editor.mjs', 'compileCold', name));
    rows.push([name, ...edits, median(cold)]);
  }
  return rows;
}
