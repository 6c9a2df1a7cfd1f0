import { splitName } from '../../base/names';
import type { SchemaNode } from '../../schema/nodes';
import type { Viewpoint } from './condition';
import type { Shape } from './shape';

/** Some children of a shape, by their names. */
export class Names {
  /** The data nodes, keys first. */
  children: Shape[] = [];
  /** Rpcs, actions and notifications. */
  readonly operations: Shape[] = [];
  readonly byMember = new Map<string, Shape>();
  /** The names that take no data because a feature is off, each with the node, case or choice that needs it. */
  readonly disabled = new Map<string, SchemaNode>();
  private readonly byName = new Map<string, Shape[]>();

  constructor(protected readonly owner: Shape) {}

  /** Of several shapes with one name, the first is found. */
  protected index(shape: Shape): void {
    if (!this.byMember.has(shape.member)) this.byMember.set(shape.member, shape);
    this.byName.set(shape.name, [...(this.byName.get(shape.name) ?? []), shape]);
  }

  /** The child with this name in `module`. Without a module it is that of the parent's module, or else the first. */
  named(name: string, module: string | undefined): Shape | undefined {
    const namesakes = this.byName.get(name);
    if (namesakes === undefined) return undefined;
    const wanted = module ?? this.owner.module;
    for (const shape of namesakes) if (shape.module === wanted) return shape;
    return module === undefined ? namesakes[0] : undefined;
  }

  /** The child that a name test of an expression means. */
  seenFrom(viewpoint: Viewpoint, name: string, module: string | undefined): Shape | undefined {
    const shape = this.named(name, module ?? viewpoint.module);
    if (shape || module !== undefined || viewpoint.otherModule === undefined) return shape;
    return this.named(name, viewpoint.otherModule);
  }

  /** The child that `module:name`, `prefix:name` or a bare name means. */
  find(member: string): Shape | undefined {
    const exact = this.byMember.get(member);
    if (exact) return exact;
    const [prefix, name] = splitName(member);
    if (prefix === '') return this.named(member, undefined);
    return this.named(name, prefix) ?? this.byName.get(name)?.find((shape) => shape.node.module.prefix === prefix);
  }
}
