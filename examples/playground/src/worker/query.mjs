import { Store } from 'yang-ts';
import { messageOf } from './faults.mjs';

const MAX_ROWS = 200;
const MAX_VALUE_LENGTH = 2000;

function rowOf(node) {
  const value = JSON.stringify(node.toJSON()) ?? '';
  return {
    path: node.identifier,
    value: value.length > MAX_VALUE_LENGTH ? `${value.slice(0, MAX_VALUE_LENGTH)}…` : value,
  };
}

/** A top node of the same name would hide the method. */
const evaluate = (store, query) => Store.prototype.evaluate.call(store, query);

/** Several modules may have a top node of one name, as the IETF and OpenConfig do. The one with data is meant. */
function qualified(store, query) {
  return query.replace(/^\s*\/([\w.-]+)(?=$|[/[\s])/, (step, name) => {
    const [only, other] = evaluate(store, `/*[local-name() = '${name}'][.//text()]`);
    return only && !other ? `/${only.name}` : step;
  });
}

export function runQuery(document, query) {
  if (!query.trim()) return { summary: 'Type an expression to run it on the data.', rows: [] };
  const store = document.readable;
  if (!store) return { summary: 'None of the data could be read.', rows: [] };
  const scope = !document.isValid ? ', in what could be read' : document.isEdit ? ', in what the edit writes' : '';
  try {
    const result = evaluate(store, qualified(store, query));
    if (!Array.isArray(result)) return { summary: `A ${typeof result}${scope}`, rows: [{ value: String(result) }] };
    const count = `${result.length || 'No'} node${result.length === 1 ? '' : 's'}${scope}`;
    const summary = result.length > MAX_ROWS ? `The first ${MAX_ROWS} of ${count}` : count;
    return { summary, rows: result.slice(0, MAX_ROWS).map(rowOf) };
  } catch (error) {
    return { summary: messageOf(error), failed: true, rows: [] };
  }
}
