import type { SaxesParser } from 'saxes';
import type { Limits } from '../base/limits';
import { checkInputNodes, toRaise } from '../base/limits';
import { splitName } from '../base/names';
import type { Offsets } from '../base/offsets';
import { quote } from '../base/wording';

/** The namespaces that prefixes stand for at an element. The default namespace has the empty prefix. */
export class XmlScope {
  constructor(
    readonly declared: ReadonlyMap<string, string>,
    readonly outer: XmlScope | undefined,
  ) {}

  namespaceOf(prefix: string): string | undefined {
    return this.declared.get(prefix) ?? this.outer?.namespaceOf(prefix);
  }
}

export const TOP_SCOPE = /* @__PURE__ */ new XmlScope(
  new Map([
    ['', ''],
    ['xml', 'http://www.w3.org/XML/1998/namespace'],
  ]),
  undefined,
);

export interface XmlName {
  /** Empty for no namespace. */
  readonly namespace: string;
  readonly prefix: string;
  readonly name: string;
}

export interface XmlAttribute extends XmlName {
  readonly value: string;
}

export interface XmlElement extends XmlName {
  /** Without the declarations of namespaces. */
  readonly attributes: readonly XmlAttribute[];
  children: readonly XmlElement[];
  /** All the text directly inside it. */
  text: string;
  readonly scope: XmlScope;
  /** Where its start tag begins in the text. */
  readonly offset: number;
  /** How much of its parent's `text` comes before it. */
  readonly after: number;
}

const NONE: readonly never[] = [];
const DECLARATION =
  /^[ \t\r\n]*<\?xml\s+version\s*=\s*(["'])1\.\d+\1(?:\s+encoding\s*=\s*(["'])[\w.-]+\2)?(?:\s+standalone\s*=\s*(["'])(?:yes|no)\3)?\s*\?>/;

export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

/** Where the first "&" is that starts no reference, outside comments, CDATA and processing instructions. */
function bareAmpersandIn(text: string): number | undefined {
  for (const found of text.matchAll(/<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:]]>|$)|<\?.*?(?:\?>|$)|&(?!#?[\w.:-]+;)/gs))
    if (found[0] === '&') return found.index;
  return undefined;
}

function scopeOf(attributes: Record<string, string>, outer: XmlScope, refuse: (message: string) => Error): XmlScope {
  let declared: Map<string, string> | undefined;
  for (const name in attributes) {
    if (name !== 'xmlns' && !name.startsWith('xmlns:')) continue;
    if (name !== 'xmlns' && attributes[name] === '') throw refuse(`${quote(name)} must name a namespace.`);
    declared = (declared ?? new Map<string, string>()).set(name.slice('xmlns:'.length), attributes[name]!);
  }
  return declared ? new XmlScope(declared, outer) : outer;
}

function resolve(
  qualified: string,
  scope: XmlScope,
  isAttribute: boolean,
  refuse: (message: string) => Error,
): XmlName {
  const [prefix, name] = splitName(qualified);
  if (name === '' || name.includes(':') || qualified.startsWith(':'))
    throw refuse(`${quote(qualified)} is not a name.`);
  const namespace = isAttribute && prefix === '' ? '' : scope.namespaceOf(prefix);
  if (namespace === undefined) throw refuse(`The prefix ${quote(prefix)} is not declared.`);
  return { namespace, prefix, name };
}

function attributesOf(
  given: Record<string, string>,
  scope: XmlScope,
  refuse: (message: string) => Error,
): readonly XmlAttribute[] {
  let attributes: Map<string, XmlAttribute> | undefined;
  for (const qualified in given) {
    if (qualified === 'xmlns' || qualified.startsWith('xmlns:')) continue;
    const attribute = { ...resolve(qualified, scope, true, refuse), value: given[qualified]! };
    const id = `${attribute.name} ${attribute.namespace}`;
    if (attributes?.has(id)) throw refuse(`The attribute ${quote(qualified)} is given more than once.`);
    attributes = (attributes ?? new Map<string, XmlAttribute>()).set(id, attribute);
  }
  return attributes ? [...attributes.values()] : NONE;
}

/** Reads XML with any number of top elements, and gives a nameless element that holds them. */
export function readXml(text: string, offsets: Offsets, limits: Limits, deepest = limits.dataDepth): XmlElement {
  checkInputNodes(text, 'elements and attributes', ['</', '/>', '='], limits, offsets.file);
  // Loaded on first use, since most programs read no XML.
  const saxes: { SaxesParser: typeof SaxesParser } = require('saxes');
  const parser = new saxes.SaxesParser({ xmlns: false, fragment: true, position: false });
  const skipped = DECLARATION.exec(text)?.[0].length ?? 0;
  const here = (): number => Math.max(skipped + parser.position - 1, 0);
  const top: XmlElement = {
    namespace: '',
    prefix: '',
    name: '',
    attributes: NONE,
    children: NONE,
    text: '',
    scope: TOP_SCOPE,
    offset: 0,
    after: 0,
  };
  const open = [top];
  let offset = 0;
  const refuse = (message: string): Error => offsets.malformed(offset, 'malformed-xml', message);
  const addText = (more: string): void => {
    if (open.length === 1 && !isBlank(more)) {
      throw offsets.malformed(
        Math.max(text.lastIndexOf(more.trim(), here()), 0),
        'malformed-xml',
        `Found the text ${quote(more.trim())} outside any element.`,
      );
    }
    open.at(-1)!.text += more;
  };
  parser.on('error', ({ message }) => {
    // The parser takes all up to the next semicolon for the name of an entity, and so fails far from the cause.
    const ampersand = bareAmpersandIn(text.slice(0, here() + 1));
    if (ampersand !== undefined)
      throw offsets.malformed(ampersand, 'malformed-xml', 'The XML is not well formed: write "&" as "&amp;".');
    const isDoctype = message.includes('doctype');
    const reason = isDoctype
      ? 'XML with a DOCTYPE is not allowed.'
      : `The XML is not well formed: ${message.replace(/\.?$/, '.')}`;
    throw offsets.malformed(Math.min(here(), text.length), isDoctype ? 'doctype' : 'malformed-xml', reason);
  });
  parser.on('opentag', ({ name: qualified, attributes }) => {
    offset = text.lastIndexOf('<', here());
    if (open.length > deepest)
      throw offsets.malformed(
        offset,
        'too-deep',
        `The XML passes the nesting limit of ${deepest}. ${toRaise('dataDepth')}`,
      );
    const parent = open.at(-1)!;
    const scope = scopeOf(attributes, parent.scope, refuse);
    const { namespace, prefix, name } = resolve(qualified, scope, false, refuse);
    const element = {
      namespace,
      prefix,
      name,
      attributes: attributesOf(attributes, scope, refuse),
      children: NONE,
      text: '',
      scope,
      offset,
      after: parent.text.length,
    };
    if (parent.children === NONE) parent.children = [element];
    else (parent.children as XmlElement[]).push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.write(text.slice(skipped)).close();
  return top;
}
