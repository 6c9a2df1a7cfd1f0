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
async function timeEdit(editor, file, text, edit) {
  const at = [...text.matchAll(/^ +leaf [\w-]+ \{/gm)].at(-1).index;
  const edited = `${text.slice(0, at)}leaf added-${edit} { type ${edit % 2 ? 'string' : 'strin'}; }\n${text.slice(at)}`;
  const start = performance.now();
  const diagnostics = await editor.edit(file, edited);
  const errors = performance.now() - start;
  if (diagnostics.some(({ message }) => message.includes('"strin"')) === Boolean(edit % 2))
    throw new Error(`Edit ${edit} of ${file} got the wrong diagnostics.`);
  // The lint rules run on these modules when typing pauses.
  await editor.diagnostics(file);
  return { errors, warnings: performance.now() - start };
}

async function measureModule(editor, name, runs) {
  const file = `${name}.yang`;
  const text = fs.readFileSync(path.join(folder, file), 'utf8');
  await editor.edit(file, text);
  const [edits, cold] = [[], []];
  // They take turns, so that both meet the same load on the machine.
  for (let run = 0; run < runs; run++) {
    for (let count = 0; count < 4; count++) edits.push(await timeEdit(editor, file, text, edits.length));
    cold.push(apart('editor.mjs', 'compileCold', name));
  }
  return [name, ...[edits.map(({ errors }) => errors), edits.map(({ warnings }) => warnings), cold].map(median)];
}

/** For each module: its name, and the median milliseconds until the errors of an edit, until its warnings, and of a cold compile. */
export async function measureEditor(runs) {
  const rows = [];
  for (const name of EDITED) {
    const editor = await startEditorIn(folder, { search });
    rows.push(await measureModule(editor, name, runs).finally(editor.stop));
  }
  return rows;
}
