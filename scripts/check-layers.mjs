// Checks that imports point down the layers, that value imports form no cycle, and that the lower layers do
// without Node. Takes the folder to check, which is src/ by default.
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** Lowest first. Folders of one row do not import each other. The empty name stands for the entry files. */
const LAYERS = [
  ['base'],
  ['syntax'],
  ['types', 'xpath'],
  ['schema'],
  ['tree'],
  ['codec'],
  ['model'],
  ['expression'],
  ['generate', 'compat'],
  ['node'],
  [''],
  ['cli', 'server', 'composer', 'plugin', 'jest'],
];
const STATIC_IMPORT = /^(?:import|export)\s+(type\s+)?(?:([\w\s{},*$]+?)\s*from\s*)?'([^']+)'/gm;
const CALLED_IMPORT = /\b(?:require|import)\('([^']+)'\)/g;
const NODE_GLOBAL = /(?<![\w.$])(?:Buffer\b|process\.|setImmediate\(|__dirname|__filename|NodeJS\.)/;
const COMMENT_OR_STRING = /\/\*[\s\S]*?\*\/|\/\/.*|'(?:\\.|[^'\\\n])*'/g;

const src = process.argv[2] ?? fileURLToPath(new URL('../src', import.meta.url));
const files = fs
  .readdirSync(src, { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.replaceAll(path.sep, '/'));
const folderOf = (file) => (file.includes('/') ? file.split('/')[0] : '');
const rankOf = (folder) => LAYERS.findIndex((row) => row.includes(folder));
const faults = [];

function* importsOf(text) {
  for (const [, type, clause = '', specifier] of text.matchAll(STATIC_IMPORT)) {
    yield { specifier, onlyTypes: Boolean(type) || /^\{(\s*type [^,}]+,?)+\s*\}$/.test(clause) };
  }
  for (const [, specifier] of text.matchAll(CALLED_IMPORT)) yield { specifier, onlyTypes: false };
}

/** Reports the faults of one file, and gives the files whose values it imports. */
function checkFile(file) {
  const text = fs.readFileSync(path.join(src, file), 'utf8');
  const folder = folderOf(file);
  const portable = rankOf(folder) < rankOf('node');
  if (rankOf(folder) < 0) faults.push(`${file}: its folder belongs to no layer`);
  const global = portable && NODE_GLOBAL.exec(text.replace(COMMENT_OR_STRING, ''));
  if (global) faults.push(`${file}: uses Node's ${global[0]}`);
  const needed = [];
  for (const { specifier, onlyTypes } of importsOf(text)) {
    if (portable && isBuiltin(specifier)) faults.push(`${file}: imports Node's ${specifier}`);
    if (!specifier.startsWith('.')) continue;
    const base = path.posix.join(path.posix.dirname(file), specifier).replace(/\.js$/, '');
    const target = [`${base}.ts`, path.posix.join(base, 'index.ts')].find((name) => files.includes(name));
    if (!target) continue;
    if (folderOf(target) !== folder && rankOf(folderOf(target)) >= rankOf(folder)) {
      faults.push(`${file}: imports ${target}, which is not below it`);
    }
    if (!onlyTypes) needed.push(target);
  }
  return needed;
}

const graph = new Map(files.map((file) => [file, checkFile(file)]));
const finished = new Set();

function findCycles(file, trail) {
  if (trail.includes(file)) faults.push(`cycle: ${[...trail.slice(trail.indexOf(file)), file].join(' -> ')}`);
  else if (!finished.has(file)) {
    for (const target of graph.get(file)) findCycles(target, [...trail, file]);
    finished.add(file);
  }
}

for (const file of files) findCycles(file, []);
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
