import { mountedSchema, mountsAt } from '../../schema/mounts';
import type { Mount, Schema, SchemaNode } from '../../schema/nodes';

/** Leads a walk of schema nodes through mount points (RFC 8528), and remembers which schema each node is of. */
export class MountedNodes {
  private readonly schemaByTop = new Map<SchemaNode, Schema>();

  constructor(readonly outermost: Schema) {}

  schemaOf(node: SchemaNode): Schema {
    if (this.schemaByTop.size === 0) return this.outermost;
    return node.parent ? this.schemaOf(node.parent) : (this.schemaByTop.get(node) ?? this.outermost);
  }

  mountsAt(node: SchemaNode): readonly Mount[] {
    return this.outermost.mounts && node.mountPoint ? mountsAt(this.schemaOf(node), node) : [];
  }

  /** Whether each instance of a node may have a schema of its own, so that what is below it cannot be known. */
  isOpen(node: SchemaNode): boolean {
    return this.mountsAt(node).some(({ inline }) => inline);
  }

  /** The top nodes that one mount puts below a mount point. */
  topsOf(point: SchemaNode, mount: Mount): readonly SchemaNode[] {
    const schema = mountedSchema(this.schemaOf(point), point, mount);
    for (const top of schema.children) this.schemaByTop.set(top, schema);
    return schema.children;
  }

  /** The top nodes that any instance of a mount point has. Of namesakes of one kind and revision, the first is given. */
  possibleTops(point: SchemaNode, mounts = this.mountsAt(point)): SchemaNode[] {
    const tops = new Map<string, SchemaNode>();
    for (const top of mounts.flatMap((mount) => this.topsOf(point, mount))) {
      const key = [top.module.name, top.module.revision, top.name, top.kind, top.config].join();
      if (top.enabled && !tops.has(key)) tops.set(key, top);
    }
    return [...tops.values()];
  }

  /** The children that every instance of a node has: its own, and the top nodes of a shared schema. */
  readonly childrenOf = (node: SchemaNode): readonly SchemaNode[] => {
    const [mount] = this.mountsAt(node);
    return mount && !mount.inline ? [...node.children, ...this.topsOf(node, mount)] : node.children;
  };
}
