import { splitName } from '../../../../src/base/names';
import { repair } from '../../../../src/generate/editing/repair';
import { itemsIn } from '../../../../src/generate/editing/scan/item';
import { escapeAttribute } from '../../../../src/syntax/xml-printer';
import { errorsOf } from './faults.mjs';

/** Leaving out a bad key costs its entry in the next round, and so on upwards. */
const MOST_ROUNDS = 8;

function isDeletion({ attributes = [], children }) {
  const metadata = children.find(({ name }) => name?.text === '@')?.children ?? [];
  const annotations = [...attributes, ...metadata.map(({ name, value }) => [name?.text ?? '', value?.text])];
  return annotations.some(([name, value]) => splitName(name)[1] === 'operation' && /^(delete|remove)$/.test(value));
}

function leaveOut(items) {
  const gone = new Set(items);
  for (const parent of new Set(items.map((item) => item.parent)))
    parent.children = parent.children.filter((child) => !gone.has(child));
}

/** Leaves the data that an edit writes, and gives the namespaces that were declared around its `<config>`. */
function keepWritten(data) {
  const { item } = data.top;
  leaveOut([...itemsIn(item)].filter((each) => each.parent && isDeletion(each)));
  if (data.format !== 'xml' || !item.parent?.parent) return [];
  const declared = new Map();
  for (let at = item.parent; at; at = at.parent) {
    for (const [name, uri] of at.attributes ?? [])
      if (name.startsWith('xmlns') && !declared.has(name)) declared.set(name, uri);
  }
  data.document.item.children = [item];
  return [...declared].filter(([name]) => !item.attributes?.has(name));
}

/** A partial store of what is left of scanned `data` without its faulty nodes, or nothing. It changes `data`. */
export function salvage(registry, data, given) {
  const isEdit = given.content === 'edit';
  const inherited = isEdit ? keepWritten(data) : [];
  const declarations = inherited.map(([name, uri]) => ` ${name}="${escapeAttribute(uri)}"`).join('');
  const content = isEdit || given.content === 'config' ? 'all' : given.content;
  const options = { ...given, content, partial: true, unknown: 'drop', limits: { errors: 100_000 } };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { text, items } = repair(data);
    try {
      return registry.decode(
        text.replace(/^<[^\s/>]+/, (start) => start + declarations),
        options,
      );
    } catch (error) {
      const faulty = errorsOf(error)
        .map(({ line }) => items[line - 1])
        .filter((item) => item?.parent);
      if (faulty.length === 0) break;
      leaveOut(faulty);
    }
  }
  return undefined;
}
