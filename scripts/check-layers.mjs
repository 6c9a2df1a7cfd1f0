// Checks that imports point down the layers, that no folders form a cycle, that no files import each other's values,
// and that the lower layers do without Node. Imports of types count for layers and folders. It takes the folder to
// check, which is src/ by default.
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * Lowest first. Folders of one row do not import each other. A subfolder that is not named belongs to the layer of its
 * parent. The empty name stands for the entry files.
 */
const LAYERS = [
  ['base'],
  ['syntax'],
  ['types', 'xpath'],
  ['schema'],
  ['path', 'lint'],
  ['tree'],
  ['codec'],
  ['registry'],
  ['core', 'datastore'],
  ['compat/live'],
  ['model'],
  ['expression'],
  ['generate', 'compat'],
  ['node'],
  [''],
  ['front'],
  ['netconf'],
  ['lsp'],
  ['cli', 'client', 'server', 'composer', 'plugin', 'jest'],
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
const folderOf = (file) => (file.includes('/') ? path.posix.dirname(file) : '');
const rankOf = (layer) => LAYERS.findIndex((row) => row.includes(layer));
const layerOf = (folder) => (rankOf(folder) < 0 && folder.includes('/') ? layerOf(folderOf(folder)) : folder);
/** For each folder, the other folders that it imports, each with one import that shows it. */
const folderImports = new Map(files.map((file) => [folderOf(file), new Map()]));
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
  const layer = layerOf(folderOf(file));
  const portable = rankOf(layer) < rankOf('node');
  if (rankOf(layer) < 0) faults.push(`${file}: its folder belongs to no layer`);
  const global = portable && NODE_GLOBAL.exec(text.replace(COMMENT_OR_STRING, ''));
  if (global) faults.push(`${file}: uses Node's ${global[0]}`);
  const needed = [];
  for (const { specifier, onlyTypes } of importsOf(text)) {
    if (portable && isBuiltin(specifier)) faults.push(`${file}: imports Node's ${specifier}`);
    if (!specifier.startsWith('.')) continue;
    const base = path.posix.join(path.posix.dirname(file), specifier).replace(/\.js$/, '');
    const target = [`${base}.ts`, path.posix.join(base, 'index.ts')].find((name) => files.includes(name));
    if (!target) continue;
    const targetLayer = layerOf(folderOf(target));
    if (targetLayer !== layer && rankOf(targetLayer) >= rankOf(layer))
      faults.push(`${file}: imports ${target}, which is not below it`);
    else if (folderOf(target) !== folderOf(file))
      folderImports.get(folderOf(file)).set(folderOf(target), `${file} imports ${target}`);
    if (!onlyTypes) needed.push(target);
  }
  return needed;
}

/** Gives each cycle that it finds as a list of nodes, whose last is its first. */
function cyclesIn(nodes, targetsOf) {
  const [finished, cycles] = [new Set(), []];
  function visit(node, trail) {
    if (trail.includes(node)) cycles.push([...trail.slice(trail.indexOf(node)), node]);
    else if (!finished.has(node)) {
      for (const target of targetsOf(node)) visit(target, [...trail, node]);
      finished.add(node);
    }
  }
  for (const node of nodes) visit(node, []);
  return cycles;
}

const valueImports = new Map(files.map((file) => [file, checkFile(file)]));
for (const cycle of cyclesIn(files, (file) => valueImports.get(file))) faults.push(`cycle: ${cycle.join(' -> ')}`);
for (const cycle of cyclesIn(folderImports.keys(), (folder) => folderImports.get(folder).keys())) {
  const imports = cycle.slice(1).map((folder, index) => folderImports.get(cycle[index]).get(folder));
  faults.push(`cycle of folders: ${imports.join(', and ')}`);
}
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
