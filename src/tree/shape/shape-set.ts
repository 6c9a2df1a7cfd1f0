import type { Prefixes } from '../../base/names';
import { annotationDefiner, modulesWithMounted, mountsAt, variesByInstance } from '../../schema/mounts';
import type { ModuleInfo, Schema, SchemaNode } from '../../schema/nodes';
import type { Codec } from '../../types/codec';
import { compileType } from '../../types/compile';
import { anyType } from '../../types/scalars';
import type { Type } from '../../types/type';
import { canonicalIdentifier } from './identifier-values';
import { Layout } from './layout';
import { MountLayout } from './mount-layout';
import type { MountSite } from './mount-site';
import { Shape, type Side } from './shape';
import { takingOnlyXPath, XPATH_TYPEDEF } from './xpath-values';

const bySchema = new WeakMap<Schema, ShapeSet[]>();

function sameNodes(a: readonly SchemaNode[], b: readonly SchemaNode[]): boolean {
  return a === b || (a.length === b.length && a.every((node, index) => node === b[index]));
}

/** All the shapes of one schema, shared by all the trees that follow it. A mounted schema has a set at each mount point. */
export class ShapeSet {
  /** That of a mounted schema stands for the mount point, and has its depth. It is the shape of no stored branch. */
  readonly root: Shape;
  /** The set that a whole tree follows: this one, or the one that it is mounted in at any depth. */
  readonly outermost: ShapeSet;
  /** Whether names below some mount point depend on the keys on the way there, so that those must be read first. */
  readonly varies: boolean;
  /** Whether the top is a statement on its own, and not the data of whole modules. */
  readonly standalone: boolean;
  /** Whether the top nodes were taken from inside a module, so that paths which leave them lead nowhere. */
  readonly isFragment: boolean;
  /** In the outermost set, it counts the writes to all its trees. */
  clock = 0;
  /** The shapes that `watchersOf` has yet to look at: the root, then each that gets a slot. */
  readonly unwatched: Shape[];
  /** The obsolete shapes that have had data in any tree. */
  readonly obsolete: Set<Shape>;
  private readonly codecs = new Map<string, Map<Type, Codec>>();
  private readonly topSet: ReadonlySet<SchemaNode>;

  static of(schema: Schema, top: readonly SchemaNode[]): ShapeSet {
    const known = bySchema.get(schema) ?? [];
    bySchema.set(schema, known);
    return known.find((shapes) => sameNodes(shapes.top, top)) ?? known[known.push(new ShapeSet(schema, top)) - 1]!;
  }

  private constructor(
    readonly schema: Schema,
    private readonly top: readonly SchemaNode[],
    readonly mount?: MountSite,
  ) {
    const outer = mount?.point.outermost;
    this.outermost = outer ?? this;
    this.unwatched = outer?.unwatched ?? [];
    this.obsolete = outer?.obsolete ?? new Set();
    this.varies = schema.mounts !== undefined && variesByInstance(schema);
    this.topSet = new Set(top);
    const nameless = top.some((node) => node.module.name === '');
    this.isFragment = top.some((node) => node.parent !== undefined) || (!nameless && !sameNodes(top, schema.children));
    this.standalone = nameless || this.isFragment;
    this.root = new Shape(this, { kind: 'root', namedAfter: top[0]?.parent, parent: mount?.point.parent });
    if (!mount) this.unwatched.push(this.root);
  }

  /** The shapes of a schema that is mounted at one of its nodes. */
  mounted(schema: Schema, site: MountSite): ShapeSet {
    return new ShapeSet(schema, schema.children, site);
  }

  /** For a structure, the shapes of the datastore beside it. */
  get datastore(): ShapeSet | undefined {
    const { datastore } = this.schema;
    return datastore && ShapeSet.of(datastore, datastore.children);
  }

  layOut(shape: Shape): Layout {
    if (shape.kind === 'root') return new Layout(shape, this.top, this.mount?.conditions);
    const mounts = mountsAt(this.schema, shape.node);
    return mounts.length > 0 ? new MountLayout(shape, mounts) : new Layout(shape, shape.node?.children ?? []);
  }

  /** The shape of a data node, unless it is outside the top nodes or needs a feature that is off. */
  shapeOf(node: SchemaNode | undefined): Shape | undefined {
    if (node === undefined) return undefined;
    const parent = this.topSet.has(node) ? this.root : this.shapeOf(node.parent);
    if (node.kind === 'choice' || node.kind === 'case') return parent;
    if (parent?.kind === 'operation') return parent.layout.messages![node.kind === 'input' ? 0 : 1];
    return parent?.layout.named(node.name, node.module.name);
  }

  /** A module of this schema or, failing that, of any other in the tree. Paths can lead from one into another. */
  module(name: string): ModuleInfo | undefined {
    return this.schema.modules.get(name) ?? modulesWithMounted(this.outermost.schema).get(name);
  }

  /** The module with this name or, failing that, this prefix. */
  readonly moduleNamed: Prefixes = (name) => {
    if (this.module(name)) return name;
    const modules = [...this.schema.modules.values(), ...modulesWithMounted(this.outermost.schema).values()];
    return modules.find((module) => module.prefix === name)?.name;
  };

  /** As with modules, an annotation of this schema or else of any other in the tree. */
  annotationCodec(id: string): Codec | undefined {
    const annotation = this.schema.annotations.get(id);
    if (annotation) return this.codecOf(annotation.type, annotation.module);
    const definer = annotationDefiner(this.outermost.schema, id);
    return definer && ShapeSet.of(definer, definer.children).annotationCodec(id);
  }

  codecOf(type: Type = anyType, module: string, side?: Side): Codec {
    const place = side === undefined ? module : `${module} ${side}`;
    const codecs = this.codecs.get(place) ?? new Map<Type, Codec>();
    const { strict, identities, isOn } = this.schema;
    const known = codecs.get(type);
    if (known) return known;
    const plain = compileType(type, {
      strict,
      limits: this.schema.limits,
      module,
      identities,
      isOn,
      moduleNamed: this.moduleNamed,
      prefixOf: (name) => this.schema.modules.get(name)?.prefix,
      readInstanceIdentifier: (text, prefixes) => canonicalIdentifier(this, text, side, prefixes),
    });
    const codec = strict && type.typedefs.includes(XPATH_TYPEDEF) ? takingOnlyXPath(plain, this.schema.limits) : plain;
    this.codecs.set(place, codecs.set(type, codec));
    return codec;
  }
}
