import { Registry } from 'yang-ts';
import { tree, types } from 'yang-ts/generate';
import { formatOf, headerOf } from './header.mjs';

const MAX_ROWS = 200;

/** `source` is the index of a module, or `'data'`. */
function faultOf(error, source, severity = 'error') {
  const message = [error.reason ?? error.message, error.errorMessage, error.hint].filter(Boolean).join(' ');
  return { source, severity, message, line: error.line, column: error.column, path: error.path };
}

const errorsOf = (error) => error.errors ?? [error];

function attempt(make) {
  try {
    return { text: make() };
  } catch (error) {
    return { error: error.message };
  }
}

/** Gives the faults of the modules, and if none is an error, their registry and its views. */
export function compileModules({ modules, strict }) {
  const headers = modules.map(headerOf);
  const indexes = new Map();
  const faults = [];
  headers.forEach((header, index) => {
    if (!header) return;
    if (!indexes.has(header.name)) indexes.set(header.name, index);
    else faults.push(faultOf({ message: `Another tab holds "${header.name}". Rename or remove one.`, line: 1 }, index));
  });
  const sources = Object.fromEntries([...indexes].map(([name, index]) => [name, modules[index]]));
  const registry = new Registry({ strict, sources });

  function place(error, current, severity) {
    const index = error.file === undefined ? current : indexes.get(error.file);
    // A fault inside a bundled module has no tab, so its place stays in the message.
    return index === undefined
      ? faultOf({ message: error.message }, current, severity)
      : faultOf(error, index, severity);
  }

  modules.forEach((text, index) => {
    const header = headers[index];
    if (!text.trim() || (header && indexes.get(header.name) !== index)) return;
    try {
      if (header?.kind === 'module') registry.import(header.name);
      else {
        const { kind } = registry.parse(text, header && { file: header.name });
        if (!kind.endsWith('module'))
          faults.push(faultOf({ message: `Found "${kind}". Expected a module.`, line: 1 }, index));
      }
    } catch (error) {
      for (const each of errorsOf(error)) faults.push(place(each, index));
    }
  });
  const failed = faults.length > 0;
  for (const warning of registry.warnings) faults.push(place(warning, 0, 'warning'));
  // A broken module is reported again by each one that imports it.
  const distinct = [...new Map(faults.map((fault) => [JSON.stringify(fault), fault])).values()];
  if (failed) return { faults: distinct };
  return {
    faults: distinct,
    registry,
    views: { tree: attempt(() => tree(registry)), types: attempt(() => types(registry)) },
  };
}

/** Gives the faults of the data, or else its store and its encodings. */
export function decodeData(registry, { data, content }) {
  try {
    const store = registry.decode(data.trim() ? data : '{}', { format: formatOf(data), content });
    const encode = (format) => attempt(() => store.encode({ format, space: 2 }));
    return { faults: [], store, views: { json: encode('json'), xml: encode('xml') } };
  } catch (error) {
    return { faults: errorsOf(error).map((each) => faultOf(each, 'data')) };
  }
}

export function runQuery(store, query) {
  if (!query.trim()) return { summary: 'Type an expression to run it on the data.', rows: [] };
  try {
    const result = store.evaluate(query);
    if (!Array.isArray(result)) return { summary: `A ${typeof result}`, rows: [{ value: String(result) }] };
    const count = `${result.length || 'No'} node${result.length === 1 ? '' : 's'}`;
    return {
      summary: result.length > MAX_ROWS ? `The first ${MAX_ROWS} of ${count}` : count,
      rows: result.slice(0, MAX_ROWS).map((node) => ({ path: node.identifier, value: JSON.stringify(node.toJSON()) })),
    };
  } catch (error) {
    return { summary: error.message, failed: true, rows: [] };
  }
}
