import type { ErrorTag } from '../../base/error';
import type { ErrorCode } from '../../base/error-codes';
import type { Limits } from '../../base/limits';
import type { Prefixes } from '../../base/names';
import type { Offsets } from '../../base/offsets';
import { quote } from '../../base/wording';
import type { DataPath, PathStep } from '../../path/data-path';
import { annotationDefiner } from '../../schema/mounts';
import { isBlank, type XmlElement, type XmlName, type XmlScope } from '../../syntax/xml';
import { printContent } from '../../syntax/xml-printer';
import { messageOf } from '../../tree/edit/builder';
import { isFilter } from '../../tree/edit/protocol-annotations';
import { FreeContent, hasMembers, Lexical, type Members, putMember, Unfit } from '../../tree/input';
import type { Names } from '../../tree/shape/names';
import type { Shape } from '../../tree/shape/shape';
import type { ShapeSet } from '../../tree/shape/shape-set';
import { XPATH_TYPEDEF } from '../../tree/shape/xpath-values';
import { DEFAULT_TAG, FILTER_SELECT, FILTER_TYPE } from '../../tree/storage/metadata';
import type { Content } from '../../tree/storage/stored-tree';
import { repeatedMember, unknownNamespace } from '../../tree/validate/faults';
import { type Codec, Refusal, type Value } from '../../types/codec';
import { NETCONF } from './envelope';
import { modulesByNamespace } from './namespaces';
import { rememberXml } from './origin';
import { DEFAULT_TAG_NAMESPACE, mayBeXPath } from './values';
import { unknownPrefixesIn, xpathFromXml } from './xpath-text';

const FILTER_ATTRIBUTES = new Map([
  ['type', FILTER_TYPE],
  ['select', FILTER_SELECT],
]);
/** Servers that are built on libyang put the attribute `default` in the namespace of the module of RFC 6243. */
const DEFAULT_TAG_NAMESPACES = [DEFAULT_TAG_NAMESPACE, 'urn:ietf:params:xml:ns:yang:ietf-netconf-with-defaults'];

function unfit(code: ErrorCode, tag: ErrorTag, message: string, free?: unknown): Unfit {
  return new Unfit({ code, tag, message }, free);
}

function own(object: Members, member: string): unknown {
  return Object.hasOwn(object, member) ? object[member] : undefined;
}

/** Turns XML elements into input with the members of RFC 7951, so that one builder checks every format. */
export class XmlReader {
  private readonly modules: ReadonlyMap<string, string>;
  /** The entries on the way to the element that is being read, by depth. They may decide the schema of a mount point. */
  private readonly entries: PathStep<Shape>[] = [];
  private readonly prefixesByScope = new Map<XmlScope, Prefixes>();

  /**
   * @param offsets Takes the place of each object, array and member that is made.
   * @param isReply Whether this may be a device's reply. Some devices write keys in any order, and a container once
   *   for each part of a filter. The meaning of both is clear.
   */
  constructor(
    private readonly shapes: ShapeSet,
    private readonly content: Content,
    private readonly limits: Limits,
    private readonly offsets?: Offsets,
    private readonly isReply = false,
  ) {
    this.modules = modulesByNamespace(shapes.outermost.schema);
  }

  /** The children of an element, as the members of a node of this shape. */
  members(element: XmlElement, shape: Shape, out: Members = {}): Members | Unfit {
    if (!isBlank(element.text)) {
      return unfit(
        'wrong-form',
        'bad-element',
        `Found the text ${quote(element.text.trim())}. Expected only elements.`,
      );
    }
    this.offsets?.note(out, undefined, element.offset);
    this.annotate(out, '@', element);
    let lastKey = -1;
    if (shape.shapes.varies && shape.kind === 'list') this.noteEntry(shape, element);
    const names = shape.layout.along(this.entries);
    for (const child of element.children) {
      const childShape = this.childOf(shape, child, names);
      if (!childShape) this.addUnknown(out, shape, child);
      else if (childShape.isKey && childShape.rank < lastKey && this.wantsKeysInOrder) {
        const message = 'The keys must come in the order of the key statement (RFC 7950 7.8.5).';
        this.put(out, childShape.member, unfit('key-order', 'bad-element', message), child);
      } else this.add(out, childShape, child);
      if (childShape?.isKey) lastKey = childShape.rank;
    }
    return out;
  }

  /** Makes it read elements that stand below the end of `path`. */
  below(path: DataPath<Shape>): this {
    for (const step of path) this.entries[step.shape.depth] = step;
    return this;
  }

  private noteEntry(shape: Shape, { children }: XmlElement): void {
    const values = shape.layout.keys.map((key) => {
      const element = children.find((child) => this.childOf(shape, child) === key);
      return element && key.codec.readText(element.text, this.prefixesAt(element.scope));
    });
    // The body of a request for an entry may be only some of its children.
    if (values.every((value): value is Value => value !== undefined && !(value instanceof Refusal)))
      this.entries[shape.depth] = { shape, values };
  }

  get wantsKeysInOrder(): boolean {
    return this.shapes.schema.strict && !this.isReply;
  }

  childOf(parent: Shape, { namespace, name }: XmlName, layout: Names = parent.layout): Shape | undefined {
    const module = this.modules.get(namespace);
    const anyWillDo = namespace === '' && !this.shapes.schema.strict;
    return module !== undefined || anyWillDo ? layout.named(name, anyWillDo ? undefined : module) : undefined;
  }

  private put(out: Members, member: string, value: unknown, element: XmlElement): void {
    putMember(out, member, value);
    this.offsets?.note(out, member, element.offset);
  }

  private add(out: Members, shape: Shape, element: XmlElement): void {
    const { kind, member } = shape;
    const earlier = own(out, member);
    if (kind !== 'list' && kind !== 'leaf-list') {
      this.put(
        out,
        member,
        earlier === undefined ? this.value(shape, element) : this.repeated(shape, element, earlier),
        element,
      );
      if (shape.isTerminal) this.annotate(out, `@${member}`, element, isFilter(shape));
      return;
    }
    const items = (earlier ?? []) as unknown[];
    if (earlier === undefined) this.put(out, member, items, element);
    this.offsets?.note(items, items.length, element.offset);
    if (kind === 'leaf-list' && element.attributes.length > 0) {
      const all = (own(out, `@${member}`) ?? []) as unknown[];
      all[items.length] = this.annotations(element);
      this.put(out, `@${member}`, all, element);
    }
    items.push(this.value(shape, element));
  }

  private repeated(shape: Shape, element: XmlElement, earlier: unknown): Members | Unfit {
    const goesOn = this.isReply && shape.kind === 'container' && hasMembers(earlier);
    if (goesOn && !(element.attributes.length > 0 && own(earlier, '@'))) return this.members(element, shape, earlier);
    return new Unfit(repeatedMember(shape));
  }

  private value(shape: Shape, element: XmlElement): unknown {
    if (shape.kind === 'any') return this.free(shape, element);
    if (shape.kind === 'operation') return this.members(element, messageOf(shape, this.content) ?? shape);
    if (!shape.isTerminal) return this.members(element, shape);
    const [inner] = element.children;
    if (inner) return unfit('wrong-form', 'bad-element', `Found the element ${quote(inner.name)}. Expected a value.`);
    return this.lexical(shape, element);
  }

  private lexical(shape: Shape, { text, scope }: XmlElement): Lexical | Unfit {
    const isXPath = mayBeXPath(shape.node.type) && this.readsAsXPath(shape.codec, text, scope);
    return isXPath ? this.xpath(text, scope) : new Lexical(text, this.prefixesAt(scope));
  }

  private readsAsXPath(codec: Codec, text: string, scope: XmlScope): boolean {
    const value = codec.readText(text, this.prefixesAt(scope));
    return !(value instanceof Refusal) && codec.typeOf(value).typedefs.includes(XPATH_TYPEDEF);
  }

  /** A stored expression names modules, so it has no way to keep a namespace that no module has. */
  private xpath(text: string, scope: XmlScope): Lexical | Unfit {
    const prefixes = this.prefixesAt(scope);
    const foreign = unknownPrefixesIn(text, prefixes, true).find(
      (prefix) => prefix !== 'xml' && scope.namespaceOf(prefix),
    );
    if (foreign === undefined) return new Lexical(xpathFromXml(text, prefixes), prefixes);
    const message = `No module has the namespace ${quote(scope.namespaceOf(foreign))}, which the expression ${quote(text)} uses.`;
    return unfit('unknown-namespace', 'unknown-namespace', message, text);
  }

  prefixesAt(scope: XmlScope): Prefixes {
    let prefixes = this.prefixesByScope.get(scope);
    if (!prefixes)
      this.prefixesByScope.set(scope, (prefixes = (prefix) => this.modules.get(scope.namespaceOf(prefix)!)));
    return prefixes;
  }

  private annotate(out: Members, member: string, element: XmlElement, onFilter = false): void {
    if (element.attributes.length > 0) this.put(out, member, this.annotations(element, onFilter), element);
  }

  /** RFC 7952 5.1: attributes are annotations. */
  private annotations({ attributes, scope }: XmlElement, onFilter = false): Members {
    return Object.fromEntries(
      attributes.map((attribute) => {
        const id = this.annotationId(attribute, onFilter);
        const { value } = attribute;
        const { schema } = this.shapes.outermost;
        const isXPath =
          id === FILTER_SELECT || mayBeXPath((annotationDefiner(schema, id) ?? schema).annotations.get(id)?.type);
        return [id, isXPath ? this.xpath(value, scope) : new Lexical(value, this.prefixesAt(scope))];
      }),
    );
  }

  private annotationId({ namespace, name }: XmlName, onFilter: boolean): string {
    if (name === 'default' && DEFAULT_TAG_NAMESPACES.includes(namespace)) return DEFAULT_TAG;
    // RFC 6241 gives the attributes of a filter no prefix, and RFC 5277 gives them that of NETCONF.
    const ofFilter = onFilter && (namespace === '' || namespace === NETCONF) && FILTER_ATTRIBUTES.get(name);
    return ofFilter || (namespace === '' ? name : `${this.modules.get(namespace) ?? `{${namespace}}`}:${name}`);
  }

  private addUnknown(out: Members, parent: Shape, element: XmlElement): void {
    const { namespace, name } = element;
    const module = this.modules.get(namespace);
    const kept = this.opaque(element, module, undefined);
    // The braces keep a name from being taken for that of a node in another namespace.
    const member =
      module === undefined
        ? namespace
          ? `{${namespace}}${name}`
          : name
        : module === parent.module && !parent.layout.find(name)
          ? name
          : `${module}:${name}`;
    const strict = this.shapes.schema.strict;
    const earlier = own(out, member);
    if (module === undefined && strict) {
      this.put(out, `{${namespace}}${name}`, new Unfit(unknownNamespace(parent, namespace, name)), element);
    } else if (!Array.isArray(earlier)) this.put(out, member, earlier === undefined ? kept : [earlier, kept], element);
    else earlier.push(kept);
  }

  private free(shape: Shape, element: XmlElement): FreeContent | Unfit {
    const { text, children } = element;
    if (shape.node.kind === 'anydata' && !isBlank(text)) {
      return unfit('wrong-form', 'bad-element', `Found the text ${quote(text.trim())}. Expected only elements.`);
    }
    if (children.length === 0) return new FreeContent(shape.node.kind === 'anydata' ? {} : text);
    const data = this.opaqueMembers(element, shape.module, this.shapes.root);
    rememberXml(data, printContent(element, this.limits));
    return new FreeContent(data);
  }

  /** Reads content that need not follow a schema. Where it matches `shape`, lists and values get their JSON forms. */
  private opaque(element: XmlElement, module: string | undefined, shape: Shape | undefined): unknown {
    if (shape?.kind === 'leaf' || shape?.kind === 'leaf-list') {
      const input = this.lexical(shape, element);
      const value = input instanceof Lexical ? shape.codec.readText(input.text, input.prefixes) : element.text;
      if (!(value instanceof Refusal) && element.children.length === 0) return value ?? [null];
    }
    const isBranch = element.children.length > 0 || (shape !== undefined && !shape.isTerminal);
    return isBranch ? this.opaqueMembers(element, module, shape?.isTerminal ? undefined : shape) : element.text;
  }

  private opaqueMembers({ children }: XmlElement, outer: string | undefined, shape: Shape | undefined): Members {
    const groups = new Map<string, { many: boolean; values: unknown[] }>();
    for (const child of children) {
      const module = this.modules.get(child.namespace);
      const childShape = shape && this.childOf(shape, child);
      const member = module && module !== outer ? `${module}:${child.name}` : child.name;
      const group = groups.get(member) ?? { many: childShape?.kind.endsWith('list') ?? false, values: [] };
      groups.set(member, group);
      group.values.push(this.opaque(child, module, childShape));
    }
    return Object.fromEntries(
      [...groups].map(([member, { many, values }]) => [member, many || values.length > 1 ? values : values[0]]),
    );
  }
}
