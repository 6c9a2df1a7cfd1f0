import { type Registry, YangError } from 'yang-ts';
import {
  type DataPath,
  Declarations,
  escapeAttribute,
  escapeText,
  keysOf,
  type Limits,
  modulesWithMounted,
  Offsets,
  readXml,
  type Shape,
  schemaOf,
  type XmlElement,
  xpathToXml,
} from '#engine';
import type { Message } from '../../netconf/messages';
import { filterPath } from '../device/operations';
import type { Filter } from '../device/types';

/** An element with a text, or nothing if there is none. */
export function leaf(name: string, text: string | number | undefined): string {
  return text === undefined ? '' : `<${name}>${escapeText(`${text}`)}</${name}>`;
}

export function dataIn({ root }: Message): XmlElement | undefined {
  return root.children.find(({ name }) => name === 'data');
}

/** XML of the user's, once it is known not to break out of the element that it is put in. */
export function wellFormed(xml: string, limits: Limits): string {
  const content = xml.replace(/^\s*<\?xml\s[^>]*>/, '');
  readXml(content, new Offsets(content, undefined), limits);
  if (!content.includes(']]>]]>')) return content;
  throw new YangError({ code: 'malformed-xml', message: 'The XML holds "]]>]]>", which would end the message.' });
}

/** RFC 6241 6.2: containment nodes lead to the node, and content match nodes choose the entries on the way. */
function subtreeAt([step, ...rest]: DataPath<Shape>): string {
  if (!step) return '';
  const { shape, values } = step;
  const matches = keysOf(shape).flatMap((key, index) => {
    const value = values[index];
    if (value === undefined) return [];
    const declarations = new Declarations(shape.shapes);
    const text = escapeText(declarations.text(key.codec, value));
    return `<${key.name}${namespaceOf(key)}${declarations}>${text}</${key.name}>`;
  });
  if (shape.kind === 'leaf-list' && matches[0]) return matches[0];
  return `<${shape.name}${namespaceOf(shape)}>${matches.join('')}${subtreeAt(rest)}</${shape.name}>`;
}

export function namespaceOf({ shapes, module, node }: Shape): string {
  return ` xmlns="${escapeAttribute((shapes.schema.modules.get(module) ?? node.module).namespace)}"`;
}

/** The `<filter>` of a request, or nothing. */
export function printFilter(registry: Registry, { filter, xpath }: Filter): string {
  if (xpath === undefined) {
    if (filter === undefined || filter === '/') return '';
    const isXml = filter.trimStart().startsWith('<');
    const subtree = isXml ? wellFormed(filter, registry.limits) : subtreeAt(filterPath(registry, filter));
    return `<filter type="subtree">${subtree}</filter>`;
  }
  if (filter !== undefined) throw new YangError({ code: 'bad-option', message: 'Give "filter" or "xpath", not both.' });
  const modules = modulesWithMounted(schemaOf(registry));
  const declared = new Map<string, string>();
  // Some devices know a module only by its own prefix, so that is used unless another module has taken it.
  const declare = (module: string): string => {
    let { prefix = module, namespace = '' } = modules.get(module) ?? {};
    while ((declared.get(prefix) ?? namespace) !== namespace) prefix += '_';
    declared.set(prefix, namespace);
    return prefix;
  };
  const select = xpathToXml(xpath, (name) => (modules.has(name) ? name : undefined), declare);
  const declarations = [...declared].map(([prefix, namespace]) => ` xmlns:${prefix}="${escapeAttribute(namespace)}"`);
  return `<filter type="xpath"${declarations.join('')} select="${escapeAttribute(select)}"/>`;
}
