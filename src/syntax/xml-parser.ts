import type { YangError } from '../base/error';
import { checkInputNodes, type Limits, toRaise } from '../base/limits';
import { localNameOf, prefixOf } from '../base/names';
import type { Offsets } from '../base/offsets';
import { quote } from '../base/wording';
import { isBlank, qualifiedName, TOP_SCOPE, type XmlAttribute, type XmlElement, type XmlName, XmlScope } from './xml';
import { XmlScanner } from './xml-scanner';

const NONE: readonly never[] = [];

const isDeclaration = (attribute: string): boolean => attribute === 'xmlns' || attribute.startsWith('xmlns:');

/** The nameless element that stands for a whole text. */
export function emptyDocument(): XmlElement {
  return {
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
}

/** Makes elements from the tags of a text, with their namespaces resolved, and keeps to the limits. */
export class XmlParser {
  readonly scanner: XmlScanner;
  /** Where the start tag begins that is being read. */
  private offset = 0;

  constructor(
    text: string,
    private readonly offsets: Offsets,
    limits: Limits,
    private readonly deepest = limits.dataDepth,
  ) {
    checkInputNodes(text, 'elements and attributes', ['</', '/>', '='], limits, offsets.file);
    this.scanner = new XmlScanner(text, offsets);
  }

  document(): XmlElement {
    const { scanner } = this;
    const children: XmlElement[] = [];
    for (this.skipToTopTag(); !scanner.isAtEnd; this.skipToTopTag()) {
      if (scanner.isAtEndTag) scanner.endTag(undefined);
      children.push(this.element(TOP_SCOPE, 1));
    }
    return { ...emptyDocument(), children };
  }

  /** The element that starts here, with all that is in it. A top element has the depth 1. */
  element(outer: XmlScope, depth: number): XmlElement {
    const { scanner } = this;
    const element = this.start(outer, depth);
    const open = scanner.passedEmptyTag ? [] : [element];
    for (let parent = open[0]; parent; parent = open.at(-1)) {
      parent.text += scanner.content();
      if (scanner.isAtEndTag || scanner.isAtEnd) {
        scanner.endTag(qualifiedName(parent));
        open.pop();
        continue;
      }
      const child = this.start(parent.scope, depth + open.length, parent.text.length);
      if (parent.children === NONE) parent.children = [child];
      else (parent.children as XmlElement[]).push(child);
      if (!scanner.passedEmptyTag) open.push(child);
    }
    return element;
  }

  /** Reads only a start tag, and so gives an element with nothing in it. */
  start(outer: XmlScope, depth: number, after = 0): XmlElement {
    const offset = (this.offset = this.scanner.at);
    const tag = this.scanner.startTag();
    if (depth > this.deepest) {
      const message = `The XML passes the nesting limit of ${this.deepest}. ${toRaise('dataDepth')}`;
      throw this.offsets.malformed(offset, 'too-deep', message);
    }
    const scope = tag.attributes ? this.scopeOf(tag.attributes, outer) : outer;
    const { namespace, prefix, name } = this.resolve(tag.name, scope, false);
    const attributes = tag.attributes ? this.attributesOf(tag.attributes, scope) : NONE;
    return { namespace, prefix, name, attributes, children: NONE, text: '', scope, offset, after };
  }

  private skipToTopTag(): void {
    const { scanner } = this;
    for (;;) {
      scanner.skipSpace();
      const { text, at } = scanner;
      const piece =
        scanner.isAtEnd || '<&'.includes(text.charAt(at)) ? scanner.piece() : text.slice(at).split('<', 1)[0];
      if (piece === undefined) return;
      if (isBlank(piece)) continue;
      throw this.offsets.malformed(at, 'malformed-xml', `Found the text ${quote(piece.trim())} outside any element.`);
    }
  }

  private refusal(message: string): YangError {
    return this.offsets.malformed(this.offset, 'malformed-xml', message);
  }

  private scopeOf(attributes: ReadonlyMap<string, string>, outer: XmlScope): XmlScope {
    let declared: Map<string, string> | undefined;
    for (const [name, namespace] of attributes) {
      if (!isDeclaration(name)) continue;
      if (name !== 'xmlns' && namespace === '') throw this.refusal(`${quote(name)} must name a namespace.`);
      declared = (declared ?? new Map<string, string>()).set(name.slice('xmlns:'.length), namespace);
    }
    return declared ? new XmlScope(declared, outer) : outer;
  }

  private resolve(qualified: string, scope: XmlScope, isAttribute: boolean): XmlName {
    const prefix = prefixOf(qualified);
    const name = localNameOf(qualified);
    if (name !== qualified && (prefix === '' || name === '' || name.includes(':')))
      throw this.refusal(`${quote(qualified)} is not a name.`);
    const namespace = isAttribute && prefix === '' ? '' : scope.namespaceOf(prefix);
    if (namespace === undefined) throw this.refusal(`The prefix ${quote(prefix)} is not declared.`);
    return { namespace, prefix, name };
  }

  private attributesOf(given: ReadonlyMap<string, string>, scope: XmlScope): readonly XmlAttribute[] {
    let attributes: Map<string, XmlAttribute> | undefined;
    for (const [qualified, value] of given) {
      if (isDeclaration(qualified)) continue;
      const { namespace, prefix, name } = this.resolve(qualified, scope, true);
      const id = `${name} ${namespace}`;
      if (attributes?.has(id)) throw this.refusal(`The attribute ${quote(qualified)} is given more than once.`);
      attributes = (attributes ?? new Map<string, XmlAttribute>()).set(id, { namespace, prefix, name, value });
    }
    return attributes ? [...attributes.values()] : NONE;
  }
}

/** Reads XML with any number of top elements, and gives a nameless element that holds them. */
export function readXml(text: string, offsets: Offsets, limits: Limits, deepest?: number): XmlElement {
  return new XmlParser(text, offsets, limits, deepest).document();
}
