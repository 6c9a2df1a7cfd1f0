import type { Registry } from 'yang-ts';
import { statusOf } from '../../schema/link/status';
import type { Schema, SchemaNode } from '../../schema/nodes';
import type { Statement } from '../../syntax/statement';
import type { Catalog, CatalogNode } from '../catalog/catalog';
import { modulesNamed, schemaOf } from '../shared/input';
import { descriptionOf, holderOf, isChoiceOrCase, isData } from '../shared/members';
import { MountedNodes } from '../shared/mounted-nodes';
import { withinStack } from '../shared/stack';
import { describeModule, mountFacts, nodeFacts, targetsOf } from './facts';
import { TypeDescriber } from './types';

/** What a node takes from its ancestors. */
interface Inherited {
  readonly status: number;
  readonly isOutsideData: boolean;
  /** Whether it is at or below a node of the modules that were asked for. */
  readonly isWanted: boolean;
}

const STATUS_MARKS = ['', 'deprecated', 'obsolete'];

/** How many descriptions of one statement are kept to compare with. It bounds the work where every use differs. */
const MOST_VARIANTS = 16;

function areSame<T>(a: readonly T[], b: readonly T[]): boolean {
  return a === b || (a.length === b.length && a.every((item, index) => item === b[index]));
}

/** Whether two uses of one statement have the same type and facts. */
function areTwins(a: SchemaNode, b: SchemaNode): boolean {
  return (
    a.module === b.module &&
    areSame(a.amendments, b.amendments) &&
    areSame(a.broughtBy.filter(hasConditions), b.broughtBy.filter(hasConditions)) &&
    !a.unfold === !b.unfold &&
    a.references.every(({ target }, index) => {
      const other = b.references[index]?.target;
      return target && other ? target.statement === other.statement && areTwins(target, other) : target === other;
    })
  );
}

function hasConditions({ children }: Statement): boolean {
  return children.some(({ keyword }) => keyword === 'when' || keyword === 'if-feature');
}

/** A case that holds one node of its own name, and says nothing itself, would only be one more level to open. */
function isBareCase({ kind, name, children, description, facts }: CatalogNode): boolean {
  return kind === 'case' && children.length === 1 && children[0]!.name === name && !description && !facts.length;
}

/** Describes the nodes of one schema, and gives the same object for subtrees that are alike. */
class NodeDescriber {
  private readonly types: TypeDescriber;
  /** The latest descriptions of each statement. */
  private readonly recent = new Map<Statement, { source: SchemaNode; described: CatalogNode }[]>();
  /** Each mounted schema has its own, since its features and identities differ. */
  private readonly others = new Map<Schema, NodeDescriber>();

  constructor(
    private readonly schema: Schema,
    private readonly modules: ReadonlySet<string>,
    private readonly nodes = new MountedNodes(schema),
  ) {
    this.types = new TypeDescriber(schema);
  }

  describeAll(nodes: readonly SchemaNode[], above: Inherited): CatalogNode[] {
    const all: CatalogNode[] = [];
    for (const node of nodes) {
      const described = node.enabled && this.describe(node, above);
      if (described) all.push(isBareCase(described) ? described.children[0]! : described);
    }
    return all;
  }

  private describeMounted(point: SchemaNode, above: Inherited): CatalogNode[] {
    return this.nodes.possibleTops(point).flatMap((top) => {
      const schema = this.nodes.schemaOf(top);
      if (!this.others.has(schema)) this.others.set(schema, new NodeDescriber(schema, this.modules, this.nodes));
      return this.others.get(schema)!.describeAll([top], above);
    });
  }

  private describe(node: SchemaNode, above: Inherited): CatalogNode | undefined {
    const { kind, name, statement } = node;
    const status = node.broughtBy.reduce((around, each) => statusOf(each, around), statusOf(statement, above.status));
    const isOutsideData = above.isOutsideData || !isData(node);
    const isWanted = above.isWanted || this.modules.has(node.module.name);
    const children = this.describeAll(node.children, { status, isOutsideData, isWanted });
    const mounts = this.nodes.mountsAt(node);
    if (mounts.length > 0) children.push(...this.describeMounted(node, { status, isOutsideData, isWanted }));
    if (children.length === 0 && (!isWanted || kind === 'input' || kind === 'output')) return undefined;

    const access = isOutsideData ? '--' : node.config ? 'rw' : 'ro';
    const need = node.parent?.keys.includes(node) ? 'key' : node.mandatory ? 'mandatory' : '';
    const isMountedTop = this.schema !== this.nodes.outermost && !holderOf(node) && !isChoiceOrCase(node);
    const roles = [
      node.presence ? 'presence' : '',
      node.mountPoint ? 'mount point' : '',
      isMountedTop ? 'mounted' : '',
    ];
    const marks = [need, ...roles, STATUS_MARKS[status]!].filter(Boolean);
    const targets = targetsOf(node);
    const recent = this.recent.get(statement) ?? [];
    const twin = recent.find(
      ({ source, described }) =>
        described.access === access &&
        areSame(described.children, children) &&
        areSame(described.marks, marks) &&
        areSame(described.targets, targets) &&
        areTwins(source, node),
    );
    if (twin) return twin.described;

    const described: CatalogNode = {
      kind,
      name,
      module: node.module.name,
      access,
      marks,
      keys: node.keys.map((key) => key.name),
      description: descriptionOf(node) ?? '',
      type: node.type && this.types.describe(node.type),
      targets,
      facts: node.mountPoint ? [...mountFacts(node, mounts), ...nodeFacts(node)] : nodeFacts(node),
      children,
    };
    this.recent.set(statement, [{ source: node, described }, ...recent.slice(0, MOST_VARIANTS - 1)]);
    return described;
  }
}

/** The catalog of some modules' nodes, with the nodes above and below them. By default it has all implemented modules. */
export function catalogOf(registry: Registry, modules?: string | readonly string[]): Catalog {
  const schema = schemaOf(registry);
  const names = modulesNamed(schema, modules);
  const describer = new NodeDescriber(schema, new Set(names));
  const describe = (top: Schema): CatalogNode[] =>
    describer.describeAll(top.children, { status: 0, isOutsideData: top !== schema, isWanted: false });
  const structures = [...schema.structures.values()].map((structure) => structure.schema);
  return {
    modules: names.map((name) => describeModule(schema.modules.get(name)!)),
    children: withinStack(() => [schema, ...structures].flatMap(describe)),
  };
}
