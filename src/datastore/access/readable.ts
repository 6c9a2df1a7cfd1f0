import type { Sieve } from '../../codec/output/partial-copy';
import type { DataPath, PathStep } from '../../path/data-path';
import type { Shape } from '../../tree/shape/shape';
import { type Branch, branchesIn, type DataNode, isBranch, type Slot, valuesOf } from '../../tree/storage/branch';
import { pathOf, stepTo } from '../../tree/storage/branch-path';
import type { Key } from '../../tree/storage/keys';
import type { DataTree } from '../../tree/validate/data-tree';
import { MeteredHost } from '../../tree/xpath/metered-host';
import type { Value } from '../../types/codec';
import type { NameTest } from '../../xpath/ast';
import type { Cursor } from '../cursor';
import { heldAt } from '../read/nodes';
import type { Readable } from '../read/query';
import type { Policy } from './policy';

export function instancesIn(shape: Shape, held: Slot): readonly unknown[] {
  return shape.isTerminal ? valuesOf(shape, held) : branchesIn(shape, held);
}

/** The step to an entry, to a value of a leaf-list, or to any other node. */
export function stepToInstance(shape: Shape, instance: unknown): PathStep<Shape> {
  if (shape.kind === 'list') return stepTo(instance as Branch);
  return { shape, values: shape.kind === 'leaf-list' ? [instance as Value] : [] };
}

/** The part of the data that one user may read (RFC 8341 3.2.4). A node that is denied hides all that is below it. */
export class ReadableData implements Readable {
  private readonly hosts = new WeakMap<DataTree, MeteredHost>();
  private readonly uniform = new Map<Shape, boolean | undefined>();

  constructor(private readonly policy: Policy) {}

  /** How many steps of a path, from its start, may be read. What a message holds goes with the message. */
  depthOf(path: DataPath<Shape>): number {
    const hidden = path.findIndex(({ shape }) => !shape.inMessage && !this.showsStep(path, shape));
    return hidden < 0 ? path.length : hidden;
  }

  has(path: DataPath<Shape>): boolean {
    return this.depthOf(path) === path.length;
  }

  sieve(parent: Branch, shape: Shape): Sieve {
    const verdict = this.verdictOnAll(shape);
    if (verdict !== undefined) return verdict;
    const above = pathOf(parent);
    if (!this.showsStep(above, shape)) return false;
    const isSeveral = shape.kind === 'list' || shape.kind === 'leaf-list';
    return !isSeveral || ((instance) => this.showsStep([...above, stepToInstance(shape, instance)], shape));
  }

  hostFor(tree: DataTree): MeteredHost {
    const host = this.hosts.get(tree) ?? new ReadableHost(tree, this);
    this.hosts.set(tree, host);
    return host;
  }

  /** An entry cannot be shown without its keys, so it is hidden with any of them. */
  private showsStep(path: DataPath<Shape>, shape: Shape): boolean {
    return this.verdictOnAll(shape) ?? withKeys(shape).every((each) => this.policy.permits('read', path, each));
  }

  /** The verdict on a node, unless that depends on the instance. */
  private verdictOnAll(shape: Shape): boolean | undefined {
    const known = this.uniform.get(shape);
    if (known !== undefined || this.uniform.has(shape)) return known;
    const all = shape.inMessage ? [] : withKeys(shape).map((each) => this.policy.verdictsOn('read', each));
    const verdict = all.some(({ exceptions }) => exceptions.length > 0) ? undefined : all.every(({ usual }) => usual);
    this.uniform.set(shape, verdict);
    return verdict;
  }
}

/** How many entries of a list, or values of a leaf-list, may be read. */
export async function countReadable(node: Cursor, readable: Readable): Promise<number> {
  const { shape, datastore } = node;
  const holder = node.owner?.branch;
  const sieve = holder && readable.sieve(holder, shape);
  if (!holder || !sieve) return 0;
  const given = datastore.bindings?.provides(shape) ? datastore.bindings.ask(node, holder) : heldAt(node);
  const instances = instancesIn(shape, given instanceof Promise ? await given : given);
  return (sieve === true ? instances : instances.filter(sieve)).length;
}

const withKeys = (shape: Shape): Shape[] => (shape.kind === 'list' ? [shape, ...shape.layout.keys] : [shape]);

/** Lets a query find only what may be read, so that a predicate cannot tell what else there is. */
class ReadableHost extends MeteredHost {
  constructor(
    tree: DataTree,
    private readonly readable: ReadableData,
  ) {
    super(tree);
  }

  override visible(parent: Branch, shape: Shape): Slot {
    return this.readable.sieve(parent, shape) ? super.visible(parent, shape) : undefined;
  }

  override instances(parent: Branch, shape: Shape, out: DataNode[]): void {
    const { length } = out;
    super.instances(parent, shape, out);
    const sieve = this.readable.sieve(parent, shape);
    if (typeof sieve === 'boolean') return;
    for (const node of out.splice(length)) if (sieve(isBranch(node) ? node : node.value)) out.push(node);
  }

  override entryByKey(parent: Branch, list: Shape, key: Key): Branch | undefined {
    const entry = super.entryByKey(parent, list, key);
    return entry && this.isReadable(entry) ? entry : undefined;
  }

  override entriesWith(node: DataNode, test: NameTest, leaf: NameTest, text: string, out: DataNode[]): boolean {
    const found: DataNode[] = [];
    if (!super.entriesWith(node, test, leaf, text, found)) return false;
    for (const entry of found) {
      const compared: DataNode[] = [];
      if (this.isReadable(entry)) this.childrenNamed(entry, leaf, compared);
      if (compared.length > 0) out.push(entry);
    }
    return true;
  }

  override deref(node: DataNode): readonly DataNode[] {
    return super.deref(node).filter((target) => this.isReadable(target));
  }

  protected override countIn(parent: Branch, shape: Shape): number {
    if (typeof this.readable.sieve(parent, shape) === 'boolean') return super.countIn(parent, shape);
    const nodes: DataNode[] = [];
    this.instances(parent, shape, nodes);
    return nodes.length;
  }

  private isReadable(node: DataNode): boolean {
    if (isBranch(node)) return this.readable.has(pathOf(node));
    return this.readable.has([...pathOf(node.parent), stepToInstance(node.shape, node.value)]);
  }
}
