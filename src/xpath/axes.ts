import type { Axis, Step } from './ast';
import type { Host, Node, Nodes } from './run';

/** Appends the nodes on an axis, in the order that positions count them: the nearest first. */
export type Walk = (host: Host, node: Node, out: Node[]) => void;
type Accepts = (host: Host, node: Node) => boolean;
type AxisWalk = (host: Host, node: Node, accepts: Accepts, out: Node[]) => void;

export function isReverse(axis: Axis): boolean {
  return axis.startsWith('ancestor') || axis.startsWith('preceding');
}

export function reverseFrom(nodes: Node[], start: number): void {
  for (let low = start, high = nodes.length - 1; low < high; low++, high--) {
    const node = nodes[low]!;
    nodes[low] = nodes[high]!;
    nodes[high] = node;
  }
}

/** Removes the repeats from nodes that are in document order. */
export function dropRepeats(host: Host, nodes: Node[]): Node[] {
  let kept = 0;
  for (const node of nodes) {
    if (kept === 0 || host.order(nodes[kept - 1]!, node) !== 0) nodes[kept++] = node;
  }
  nodes.length = kept;
  return nodes;
}

export function toNodeSet(host: Host, nodes: Node[]): Node[] {
  for (let i = 1; i < nodes.length; i++) {
    if (host.order(nodes[i - 1]!, nodes[i]!) < 0) continue;
    nodes.sort((a, b) => host.order(a, b));
    return dropRepeats(host, nodes);
  }
  return nodes;
}

function self(host: Host, node: Node, accepts: Accepts, out: Node[]): void {
  if (accepts(host, node)) out.push(node);
}

function ancestors(host: Host, node: Node, accepts: Accepts, out: Node[]): void {
  for (let at = host.parent(node); at !== undefined; at = host.parent(at)) self(host, at, accepts, out);
}

function descendants(host: Host, node: Node, accepts: Accepts, out: Node[]): void {
  const pending: Node[] = [];
  for (let at: Node | undefined = node; at !== undefined; ) {
    const start = pending.length;
    host.children(at, pending);
    reverseFrom(pending, start);
    at = pending.pop();
    if (at !== undefined) self(host, at, accepts, out);
  }
}

function subtree(host: Host, node: Node, accepts: Accepts, out: Node[]): void {
  self(host, node, accepts, out);
  descendants(host, node, accepts, out);
}

function subtreeBackwards(host: Host, node: Node, accepts: Accepts, out: Node[]): void {
  const start = out.length;
  subtree(host, node, accepts, out);
  reverseFrom(out, start);
}

function siblings(direction: 1 | -1, visit: AxisWalk): AxisWalk {
  return (host, node, accepts, out) => {
    const parent = host.parent(node);
    if (parent === undefined) return;
    const all: Node[] = [];
    host.children(parent, all);
    let low = 0;
    for (let high = all.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (host.order(all[middle]!, node) < 0) low = middle + 1;
      else high = middle;
    }
    // A node whose `when` is being decided need not be among its parent's children.
    const isListed = low < all.length && host.order(all[low]!, node) === 0;
    const nearest = direction < 0 ? low - 1 : low + Number(isListed);
    for (let i = nearest; i >= 0 && i < all.length; i += direction) visit(host, all[i]!, accepts, out);
  };
}

function atEveryLevel(walk: AxisWalk): AxisWalk {
  return (host, node, accepts, out) => {
    for (let at: Node | undefined = node; at !== undefined; at = host.parent(at)) walk(host, at, accepts, out);
  };
}

const WALKS: Readonly<Record<Axis, AxisWalk>> = {
  self,
  parent(host, node, accepts, out) {
    const parent = host.parent(node);
    if (parent !== undefined) self(host, parent, accepts, out);
  },
  child(host, node, accepts, out) {
    const children: Node[] = [];
    host.children(node, children);
    for (const child of children) self(host, child, accepts, out);
  },
  ancestor: ancestors,
  'ancestor-or-self': atEveryLevel(self),
  descendant: descendants,
  'descendant-or-self': subtree,
  'following-sibling': siblings(1, self),
  'preceding-sibling': siblings(-1, self),
  following: atEveryLevel(siblings(1, subtree)),
  preceding: atEveryLevel(siblings(-1, subtreeBackwards)),
  // YANG data has no attribute or namespace nodes.
  attribute() {},
  namespace() {},
};

function compileTest(test: Step['test']): Accepts {
  if (test.kind === 'node') return () => true;
  if (test.kind === 'text') return (host, node) => host.kind(node) === 'text';
  if (test.kind !== 'name') return () => false;
  if (test.local === '*' && test.module === undefined) return (host, node) => host.kind(node) === 'element';
  return (host, node) => host.kind(node) === 'element' && host.matches(node, test);
}

export function compileWalk({ axis, test }: Step): Walk {
  if (axis === 'child' && test.kind === 'name' && test.local !== '*') {
    return (host, node, out) => host.childrenNamed(node, test, out);
  }
  const walk = WALKS[axis];
  const accepts = compileTest(test);
  return (host, node, out) => walk(host, node, accepts, out);
}

function isSame(host: Host, a: Node | undefined, b: Node | undefined): boolean {
  return a !== undefined && b !== undefined && host.order(a, b) === 0;
}

function isInside(host: Host, node: Node, ancestor: Node): boolean {
  let at = host.parent(node);
  while (at !== undefined && host.order(at, ancestor) > 0) at = host.parent(at);
  return isSame(host, at, ancestor);
}

/** The first of each parent's children among `nodes`. They come grouped by parent, as the sort is stable. */
function onePerParent(host: Host, nodes: Nodes): Nodes {
  const pairs = nodes.flatMap((node) => {
    const parent = host.parent(node);
    return parent === undefined ? [] : [{ node, parent }];
  });
  pairs.sort((a, b) => host.order(a.parent, b.parent));
  return pairs.filter(({ parent }, i) => !isSame(host, parent, pairs[i - 1]?.parent)).map(({ node }) => node);
}

/** Those of several `nodes` from which `axis` reaches all that it does from the rest. Walking them all is quadratic. */
export function coveringNodes(host: Host, axis: Axis, nodes: Nodes): Nodes {
  switch (axis) {
    case 'following-sibling':
      return onePerParent(host, nodes);
    case 'preceding-sibling':
      return onePerParent(host, nodes.toReversed());
    case 'preceding':
      return nodes.slice(-1);
    case 'following':
      return [nodes.find((node, i) => i + 1 === nodes.length || !isInside(host, nodes[i + 1]!, node))!];
    default:
      return nodes;
  }
}
