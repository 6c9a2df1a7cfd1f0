// How each format writes the names and the values that completion offers.
import { splitName } from '../../base/names';
import { modulesWithMounted } from '../../schema/mounts';
import type { ModuleInfo, SchemaNode } from '../../schema/nodes';
import { escapeAttribute, escapeText } from '../../syntax/xml-printer';
import { memberName } from '../shared/members';
import type { DataText } from './data-text';
import { type Item, namespaceAt } from './scan/item';
import type { Value } from './values';

export interface Spelled {
  readonly label: string;
  readonly text: string;
  /** What belongs after the cursor, such as an end tag. */
  readonly closing?: string | undefined;
  /** The declaration of a namespace that the text needs, to be inserted at an offset before it. */
  readonly declaration?: { readonly offset: number; readonly text: string } | undefined;
}

/** What YAML reads as the same string without quotes, in brackets too. */
const PLAIN = /^(?!(?:null|true|false)$)[\w/](?:[\w./@+ -]|:(?=\S))*(?<! )$/i;

/** A prefix that stands for a module at an element. It is empty if the module's namespace is the default one. */
function prefixAt(item: Item, { namespace }: ModuleInfo): string | undefined {
  if (namespaceAt(item, '') === namespace) return '';
  for (let at: Item | undefined = item; at; at = at.parent) {
    for (const name of at.attributes?.keys() ?? []) {
      const [kind, prefix] = splitName(name);
      if (kind === 'xmlns' && namespaceAt(item, prefix) === namespace) return prefix;
    }
  }
  return undefined;
}

const qualified = (prefix: string | undefined, name: string): string => (prefix ? `${prefix}:${name}` : name);

function spellElement(node: SchemaNode, holder: Item, typed: Item | undefined): Spelled {
  const prefix = prefixAt(typed ?? holder, node.module);
  const label = qualified(prefix, node.name);
  const isDeclared = prefix !== undefined || typed?.attributes?.has('xmlns');
  const head = isDeclared ? label : `${label} xmlns="${escapeAttribute(node.module.namespace)}"`;
  if (typed?.headEnd !== undefined) return { label, text: head };
  const start = typed ? head : `<${head}`;
  return node.type?.base === 'empty'
    ? { label, text: `${start}/>` }
    : { label, text: `${start}>`, closing: `</${label}>` };
}

function bracketsOf({ kind, type }: SchemaNode): readonly [opening: string, closing?: string] {
  if (kind === 'list') return ['[{', '}]'];
  if (kind === 'leaf-list') return ['[', ']'];
  return type ? [type.base === 'empty' ? '[null]' : ''] : ['{', '}'];
}

/** @param typed The member whose name is being typed, if the text is the start of one. */
export function spellMember({ format }: DataText, node: SchemaNode, holder: Item, typed: Item | undefined): Spelled {
  if (format === 'xml') return spellElement(node, holder, typed);
  const label = memberName(node);
  const name = format === 'json' ? `"${label}"` : label;
  if (typed?.headEnd !== undefined) return { label, text: name };
  const [opening, closing] = bracketsOf(node);
  if (format === 'json') return { label, text: `${name}: ${opening}`, closing };
  return { label, text: node.kind === 'leaf' ? `${name}: ${opening}` : `${name}:` };
}

/** RFC 7950 9.10.3: the prefix of an identity must be declared, which is done on the leaf's own element. */
function spellIdentity({ schema }: DataText, identity: string, item: Item): Spelled {
  const [moduleName, name] = splitName(identity);
  const module = modulesWithMounted(schema).get(moduleName);
  let prefix = module && prefixAt(item, module);
  if (!module || prefix !== undefined) return { label: qualified(prefix, name), text: qualified(prefix, name) };
  prefix = module.prefix;
  for (let count = 2; namespaceAt(item, prefix) !== undefined; count++) prefix = `${module.prefix}${count}`;
  const declaration = { offset: item.name?.end ?? 0, text: ` xmlns:${prefix}="${escapeAttribute(module.namespace)}"` };
  return { label: `${prefix}:${name}`, text: `${prefix}:${name}`, declaration };
}

export function spellValue(data: DataText, { kind, value }: Value, item: Item): Spelled {
  const label = typeof value === 'string' ? value : JSON.stringify(value);
  if (data.format === 'xml')
    return kind === 'identity' ? spellIdentity(data, label, item) : { label, text: escapeText(label) };
  return { label, text: data.format === 'yaml' && PLAIN.test(label) ? label : JSON.stringify(value) };
}
