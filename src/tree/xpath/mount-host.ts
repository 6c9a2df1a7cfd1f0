import type { Prefixes } from '../../base/names';
import type { NameTest } from '../../xpath/ast';
import type { XPathHost } from '../../xpath/host';
import type { Viewpoint } from '../shape/condition';
import type { MountSite } from '../shape/mount-site';
import { type Branch, type DataNode, isBranch } from '../storage/branch';
import { shapeOf, TextNode } from '../storage/document-order';
import type { TreeHost } from './host';
import { type Borrower, entriesOnOffer, isBorrowed } from './parent-references';

/** A compiled expression, or any other work on the nodes of a host. */
export type Evaluation<T> = (host: XPathHost<DataNode>, node: DataNode) => T;

/** Appends some nodes below `parent`. It answers false if it cannot tell them. */
type Finder = (host: XPathHost<DataNode>, parent: DataNode, out: DataNode[]) => unknown;

/**
 * The tree that the expressions of a mounted schema see (RFC 8528 4). Its root has the nodes that are mounted at one
 * instance of the mount point, and then those that are borrowed from outside.
 */
export class MountHost implements XPathHost<DataNode> {
  private readonly site: MountSite;
  /** It is not the instance itself, which may be borrowed as an element. */
  private readonly top: Branch;
  private around: XPathHost<DataNode> | undefined = undefined;
  private aroundViewpoint: Viewpoint | undefined = undefined;

  constructor(
    private readonly tree: TreeHost,
    private readonly viewpoint: Viewpoint,
    private readonly instance: Branch,
  ) {
    this.site = viewpoint.mount!;
    this.top = [this.site.shapes.root, undefined];
  }

  /** The viewpoint of the same expression while it is among borrowed nodes. */
  private get outerViewpoint(): Viewpoint {
    this.aroundViewpoint ??= { ...this.viewpoint, mount: this.site.viewpoint.mount };
    return this.aroundViewpoint;
  }

  /** The tree that nodes are borrowed from. */
  private get outside(): XPathHost<DataNode> {
    this.around ??= this.hostFrom(this.outerViewpoint);
    return this.around;
  }

  private hostFrom(viewpoint: Viewpoint): XPathHost<DataNode> {
    const { tree } = this;
    return viewpoint.mount ? new MountHost(tree, viewpoint, tree.root(this.instance, viewpoint)) : tree;
  }

  /** Whether a node of the stored tree is in this one. */
  has(node: DataNode): boolean {
    const { shapes } = shapeOf(node);
    if (shapes === this.site.shapes) return true;
    const { outside } = this;
    return (outside instanceof MountHost ? outside.has(node) : !shapes.mount) && this.borrows(node);
  }

  private borrows(node: DataNode): boolean {
    return this.asParentReference((borrower) => isBorrowed(this.site, borrower, node));
  }

  private asParentReference<T>(evaluate: (borrower: Borrower) => T): T {
    const { tree, site, instance } = this;
    return tree.seeing(site.viewpoint, () => evaluate({ tree, outside: this.hostFrom(site.viewpoint), instance }));
  }

  /** As `childrenNamed` of the tree outside. It may leave out what cannot be borrowed. */
  private offered(parent: DataNode, test: NameTest, out: DataNode[]): void {
    const { configOnly, provided } = this.viewpoint;
    // Parent references see state too, but not what getters provide.
    const entries =
      !provided && this.asParentReference((borrower) => entriesOnOffer(this.site, borrower, parent, test));
    if (!entries) this.outside.childrenNamed(parent, test, out);
    else for (const entry of entries) if (!configOnly || shapeOf(entry).node.config) out.push(entry);
  }

  private isOwn(node: DataNode): boolean {
    return node !== this.top && shapeOf(node).shapes === this.site.shapes;
  }

  /** Finds nodes in the mount, outside it, or below the root in both. If either has no answer, `out` stays as it was. */
  private find(parent: DataNode, out: DataNode[], finder: Finder, name?: NameTest, outerFinder = finder): boolean {
    const { tree, instance } = this;
    if (this.isOwn(parent)) return finder(tree, parent, out) !== false;
    const isRoot = parent === this.top;
    const [own, borrowed]: [DataNode[], DataNode[]] = [[], []];
    if (isRoot && finder(tree, instance, own) === false) return false;
    if (!isRoot || this.site.borrowedTops.some((top) => !name || top.name === name.local)) {
      const { outside } = this;
      const start = (): DataNode => (isRoot ? outside.root(instance) : parent);
      if (tree.seeing(this.outerViewpoint, () => outerFinder(outside, start(), borrowed)) === false) return false;
    }
    for (const node of own) out.push(node);
    for (const node of borrowed) if (this.borrows(node)) out.push(node);
    return true;
  }

  root(): DataNode {
    return this.top;
  }

  parent(node: DataNode): DataNode | undefined {
    return shapeOf(node).isTop && !(node instanceof TextNode) ? this.top : this.tree.parent(node);
  }

  children(node: DataNode, out: DataNode[]): void {
    this.find(node, out, (host, parent, found) => host.children(parent, found));
  }

  childrenNamed(node: DataNode, test: NameTest, out: DataNode[]): void {
    const offered: Finder = (_, parent, found) => this.offered(parent, test, found);
    this.find(node, out, (host, parent, found) => host.childrenNamed(parent, test, found), test, offered);
  }

  entryByKeys(
    node: DataNode,
    test: NameTest,
    keys: readonly NameTest[],
    values: readonly string[],
    prefixes: Prefixes,
    out: DataNode[],
  ): boolean {
    const finder: Finder = (host, parent, found) => host.entryByKeys(parent, test, keys, values, prefixes, found);
    return this.find(node, out, finder, test);
  }

  entriesWith(node: DataNode, test: NameTest, leaf: NameTest, text: string, out: DataNode[]): boolean {
    return this.isOwn(node) && this.tree.entriesWith(node, test, leaf, text, out);
  }

  isIntegerKey(node: DataNode, test: NameTest, key: NameTest): boolean {
    return node !== this.top && this.tree.isIntegerKey(node, test, key);
  }

  countNamed(node: DataNode, test: NameTest): number {
    if (this.isOwn(node)) return this.tree.countNamed(node, test);
    const nodes: DataNode[] = [];
    this.childrenNamed(node, test, nodes);
    return nodes.length;
  }

  share<T>(part: object, ancestor: DataNode, compute: () => T): T {
    return this.tree.share(part, ancestor === this.top ? this.instance : ancestor, compute);
  }

  order(a: DataNode, b: DataNode): number {
    if (a === this.top || b === this.top) return Number(b === this.top) - Number(a === this.top);
    return shapeOf(b).shapes.root.depth - shapeOf(a).shapes.root.depth || this.tree.order(a, b);
  }

  stringValue(node: DataNode): string {
    if (!isBranch(node) || this.isOwn(node)) return this.tree.stringValue(node);
    const children: DataNode[] = [];
    this.children(node, children);
    return children.map((child) => this.stringValue(child)).join('');
  }

  equalsText(node: DataNode, text: string, prefixes: Prefixes): boolean {
    return isBranch(node) ? this.stringValue(node) === text : this.tree.equalsText(node, text, prefixes);
  }

  deref(node: DataNode): readonly DataNode[] {
    return this.tree.deref(node).filter((target) => this.has(target));
  }

  // What a node says of itself is the same in every tree.

  kind(node: DataNode): 'root' | 'element' | 'text' {
    return this.tree.kind(node);
  }

  matches(node: DataNode, test: NameTest): boolean {
    return this.tree.matches(node, test);
  }

  isIdentity(node: DataNode): boolean {
    return this.tree.isIdentity(node);
  }

  localName(node: DataNode): string {
    return this.tree.localName(node);
  }

  moduleName(node: DataNode): string {
    return this.tree.moduleName(node);
  }

  namespaceUri(node: DataNode): string {
    return this.tree.namespaceUri(node);
  }

  hasKey(): undefined {
    return undefined;
  }

  derivedFrom(node: DataNode, identity: string, prefixes: Prefixes, orSelf: boolean): boolean {
    return this.tree.derivedFrom(node, identity, prefixes, orSelf);
  }

  enumValue(node: DataNode): number {
    return this.tree.enumValue(node);
  }

  bitIsSet(node: DataNode, bit: string): boolean {
    return this.tree.bitIsSet(node, bit);
  }

  matchesPattern(text: string, pattern: string): boolean {
    return this.tree.matchesPattern(text, pattern);
  }
}

/** Evaluates at a node in the mount of `viewpoint`, or at the instance of its mount point, which is then the root. */
export function evaluateInMount<T>(tree: TreeHost, viewpoint: Viewpoint, evaluate: Evaluation<T>, node: DataNode): T {
  const instance = tree.root(node, viewpoint);
  const host = new MountHost(tree, viewpoint, instance);
  return evaluate(host, node === instance ? host.root() : node);
}
