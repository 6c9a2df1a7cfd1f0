import { YangError } from '../base/error';
import type { Limits } from '../base/limits';
import { toRaise } from '../base/limits';
import { NOT_XML, qualifiedName, TOP_SCOPE, type XmlElement, type XmlScope } from './xml';

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function escapeOne(character: string): string {
  return ESCAPES[character] ?? `&#${character.charCodeAt(0)};`;
}

/** A reader turns a carriage return into a line feed, unless it is written as a reference. */
export function escapeText(text: string): string {
  return text.replace(/[&<>\r]/g, escapeOne);
}

/** In an attribute, a reader turns all white space into spaces. */
export function escapeAttribute(text: string): string {
  return text.replace(/[&<>"\t\n\r]/g, escapeOne);
}

/** Whether XML 1.0 has a way to write every character of `text`. */
export function fitsXml(text: string): boolean {
  return !NOT_XML.test(text);
}

export function declaration(prefix: string, namespace: string): string {
  return ` xmlns${prefix && ':'}${prefix}="${escapeAttribute(namespace)}"`;
}

function printInside({ children, text }: XmlElement, known: XmlScope): string {
  let printed = 0;
  const parts = children.map((child) => {
    const declared = new Map<string, string>(known === TOP_SCOPE ? [['', child.scope.namespaceOf('')!]] : []);
    for (let scope = child.scope; scope !== known; scope = scope.outer!) {
      for (const [prefix, namespace] of scope.declared) if (!declared.has(prefix)) declared.set(prefix, namespace);
    }
    const attributes = [
      ...[...declared].map(([prefix, namespace]) => declaration(prefix, namespace)),
      ...child.attributes.map((attribute) => ` ${qualifiedName(attribute)}="${escapeAttribute(attribute.value)}"`),
    ];
    const before = escapeText(text.slice(printed, child.after));
    printed = child.after;
    return `${before}<${qualifiedName(child)}${attributes.join('')}>${printInside(child, child.scope)}</${qualifiedName(child)}>`;
  });
  return parts.join('') + escapeText(text.slice(printed));
}

/** What is inside an element, as XML that means the same wherever it is put. */
export function printContent(element: XmlElement, limits: Limits): string {
  // Each child repeats the namespace declarations that are in force around it.
  let inherited = 0;
  for (let { scope } = element; scope !== TOP_SCOPE; scope = scope.outer!) {
    for (const [prefix, namespace] of scope.declared) inherited += declaration(prefix, namespace).length;
  }
  if (inherited * element.children.length <= limits.inputSize) return printInside(element, TOP_SCOPE);
  const message = `With its namespaces written out, <${element.name}> has more than ${limits.inputSize} characters. ${toRaise('inputSize')}`;
  throw new YangError({ code: 'too-big', tag: 'too-big', message });
}
