import { guardingStack } from '../../base/limits';
import { type Prefixes, splitName } from '../../base/names';
import { areSameKeys } from '../../path/data-path';
import { readPrefixedKey } from '../../path/keys';
import { readJoinedKeys } from '../../path/short-form';
import { Refusal, textOf } from '../../types/codec';
import { indexOfMembers } from '../../types/members';
import { type Matcher, patternMatcher } from '../../types/pattern/index';
import type { Type } from '../../types/type';
import type { NameTest } from '../../xpath/ast';
import type { XPathHost } from '../../xpath/host';
import type { Shape } from '../shape/shape';
import { PARENT, SHAPE } from '../shape/slots';
import { type DataNode, isBranch, Leaf } from '../storage/branch';
import { compareNodes, parentOf, shapeOf, TextNode } from '../storage/document-order';
import { keyFrom, keyValues } from '../storage/keys';
import { AccessibleTree } from './accessible-tree';
import { groupsOf } from './entry-groups';
import { referencesOf } from './references';

const REMEMBERED_PATTERNS = 64;

/** Answers what XPath asks of the accessible tree. */
export class TreeHost extends AccessibleTree implements XPathHost<DataNode> {
  private readonly patterns = new Map<string, Matcher>();

  protected get host(): TreeHost {
    return this;
  }

  kind(node: DataNode): 'root' | 'element' | 'text' {
    if (isBranch(node)) return node[PARENT] === undefined ? 'root' : 'element';
    return node instanceof TextNode ? 'text' : 'element';
  }

  parent(node: DataNode): DataNode | undefined {
    return parentOf(node);
  }

  children(node: DataNode, out: DataNode[]): void {
    if (isBranch(node)) {
      const { children, operations } = node[SHAPE].layout.within(node, this.viewpoint);
      for (const shape of children) this.instances(node, shape, out);
      for (const shape of operations) this.instances(node, shape, out);
    } else if (this.kind(node) === 'element' && this.stringValue(node) !== '') {
      out.push(new TextNode(node.parent, node.shape, node.value, node.index));
    }
  }

  childrenNamed(node: DataNode, test: NameTest, out: DataNode[]): void {
    if (!isBranch(node)) return;
    const shape = this.childShape(node, test);
    if (shape) this.instances(node, shape, out);
  }

  countNamed(node: DataNode, test: NameTest): number {
    const shape = this.childShape(node, test);
    return shape && isBranch(node) ? this.countIn(node, shape) : 0;
  }

  private childShape(node: DataNode, { local, module }: NameTest): Shape | undefined {
    const { viewpoint } = this;
    return isBranch(node) ? node[SHAPE].layout.within(node, viewpoint).seenFrom(viewpoint, local, module) : undefined;
  }

  /** The keys that `tests` name below a list, in the list's order, if they name each once. */
  private keyOrder(list: Shape | undefined, tests: readonly NameTest[]): number[] | undefined {
    if (list?.kind !== 'list' || list.layout.keys.length !== tests.length) return undefined;
    const { layout } = list;
    const named = tests.map(({ local, module }) => layout.seenFrom(this.viewpoint, local, module));
    const order = layout.keys.map((key) => named.indexOf(key));
    return order.includes(-1) ? undefined : order;
  }

  entryByKeys(
    node: DataNode,
    test: NameTest,
    keys: readonly NameTest[],
    texts: readonly string[],
    prefixes: Prefixes,
    out: DataNode[],
  ): boolean {
    if (!isBranch(node)) return false;
    const list = this.childShape(node, test);
    const order = this.keyOrder(list, keys);
    if (!list || !order || this.isOwnWhen(list)) return false;
    const modules: Prefixes = (prefix) => prefixes(prefix) ?? list.shapes.moduleNamed(prefix);
    const values = list.layout.keys.map((key, index) => {
      const text = texts[order[index]!]!;
      const value = readPrefixedKey(key, text, modules);
      if (!(value instanceof Refusal) && this.equalsText(new Leaf(node, key, value, 0), text, prefixes)) {
        return value;
      }
      return this.identityNamed(text, prefixes, key) ?? text;
    });
    const entry = this.entryByKey(node, list, keyFrom(list, values));
    if (entry) out.push(entry);
    return true;
  }

  entriesWith(node: DataNode, test: NameTest, { local, module }: NameTest, text: string, out: DataNode[]): boolean {
    const list = this.childShape(node, test);
    const { viewpoint } = this;
    if (!isBranch(node) || list?.kind !== 'list' || viewpoint.provided || this.isOwnWhen(list)) return false;
    const leaf = list.layout.own.seenFrom(viewpoint, local, module);
    const entries = this.visibleEntries(node, list);
    const groups = leaf && entries && groupsOf(entries, leaf);
    if (!groups) return false;
    this.trail?.scanned(list);
    const found = groups.get(text) ?? [];
    this.visits += found.length;
    for (const entry of found) out.push(entry);
    return true;
  }

  isIntegerKey(node: DataNode, test: NameTest, { local, module }: NameTest): boolean {
    const key = this.childShape(node, test)?.layout.seenFrom(this.viewpoint, local, module);
    let type = key?.isKey ? key.node.type : undefined;
    while (type?.base === 'leafref') type = type.target;
    return type !== undefined && /^u?int(8|16|32)$/.test(type.base);
  }

  matches(node: DataNode, { local, module }: NameTest): boolean {
    const shape = shapeOf(node);
    if (local === '*') return module === undefined || module === shape.module;
    if (local !== shape.name) return false;
    const wanted = module ?? this.viewpoint.module;
    if (wanted === undefined || wanted === shape.module) return true;
    return shape.parent !== undefined && shape.siblings.seenFrom(this.viewpoint, local, module) === shape;
  }

  order(a: DataNode, b: DataNode): number {
    return compareNodes(a, b);
  }

  stringValue(node: DataNode): string {
    if (!isBranch(node)) return node.value === undefined || node.shape.kind === 'any' ? '' : textOf(node.value);
    const children: DataNode[] = [];
    this.children(node, children);
    return children.map((child) => this.stringValue(child)).join('');
  }

  private typeOf(node: DataNode): Type | undefined {
    if (isBranch(node) || node.value === undefined || node.shape.kind === 'any') return undefined;
    return node.shape.codec.typeOf(node.value);
  }

  /** The id of the identity that an expression names. In a query, a bare name is looked for near `leaf` first. */
  private identityNamed(text: string, prefixes: Prefixes, leaf: Shape): string | undefined {
    const { identities } = leaf.shapes.schema;
    const [prefix, name] = splitName(text);
    const module = prefixes(prefix);
    if (module !== undefined) return module === '' && !identities.has(`:${name}`) ? name : `${module}:${name}`;
    if (prefix !== '' || !this.viewpoint.isQuery) return identities.has(text) ? text : undefined;
    const own = identities.get(`${leaf.module}:${name}`);
    return (own ?? [...identities.values()].find((identity) => identity.name === name))?.id;
  }

  isIdentity(node: DataNode): boolean {
    return this.typeOf(node)?.base === 'identityref';
  }

  equalsText(node: DataNode, text: string, prefixes: Prefixes): boolean {
    const value = this.stringValue(node);
    if (value === text) return true;
    if (this.typeOf(node)?.base !== 'identityref') return false;
    return value.endsWith(splitName(text)[1]) && value === this.identityNamed(text, prefixes, shapeOf(node));
  }

  localName(node: DataNode): string {
    return shapeOf(node).name;
  }

  moduleName(node: DataNode): string {
    return shapeOf(node).module;
  }

  namespaceUri(node: DataNode): string {
    return shapeOf(node).node?.module.namespace ?? '';
  }

  hasKey(node: DataNode, key: string): boolean | undefined {
    if (!isBranch(node) || node[SHAPE].layout.keys.length === 0) return undefined;
    const [own, given] = [keyValues(node), readJoinedKeys(node[SHAPE], key)];
    return given ? areSameKeys(own, given) : own.map(textOf).join() === key;
  }

  deref(node: DataNode): readonly DataNode[] {
    if (isBranch(node) || node.value === undefined || node.shape.kind === 'any') return [];
    for (const reference of referencesOf(node.shape)) {
      const targets = reference.targets(this, node);
      if (targets.length > 0) return targets;
    }
    return [];
  }

  derivedFrom(node: DataNode, identity: string, prefixes: Prefixes, orSelf: boolean): boolean {
    if (this.typeOf(node)?.base !== 'identityref') return false;
    const id = (node as Leaf).value as string;
    const base = this.identityNamed(identity, prefixes, shapeOf(node));
    if (base === undefined) return false;
    return (orSelf && id === base) || (shapeOf(node).shapes.schema.identities.get(id)?.ancestors.has(base) ?? false);
  }

  enumValue(node: DataNode): number {
    const type = this.typeOf(node);
    if (type?.base !== 'enumeration') return Number.NaN;
    return indexOfMembers(type.members).byName.get((node as Leaf).value)?.value ?? Number.NaN;
  }

  bitIsSet(node: DataNode, bit: string): boolean {
    return this.typeOf(node)?.base === 'bits' && bit !== '' && this.stringValue(node).split(' ').includes(bit);
  }

  matchesPattern(text: string, pattern: string, spend?: (steps: number) => void): boolean {
    const { limits } = this.tree.shapes.schema;
    const matcher = this.patterns.get(pattern) ?? guardingStack(limits, () => patternMatcher(pattern, false, limits));
    if (this.patterns.size === REMEMBERED_PATTERNS) this.patterns.clear();
    this.patterns.set(pattern, matcher);
    return matcher(text, spend);
  }
}
