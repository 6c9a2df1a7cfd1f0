import type { SchemaExpression } from '../../datastore/schema-provider';
import { groupingSchema } from '../../registry/compiler';
import { unfolded } from '../../schema/kinds';
import type { Schema, SchemaNode, Structure } from '../../schema/nodes';
import { DEFINITION_KEYWORDS, mayRepeat, NODE_KEYWORDS } from '../../syntax/grammar';
import type { Statement } from '../../syntax/statement';
import { effectiveAttributes } from './attributes';
import type { SiteBehaviour } from './behaviour';
import type { Listeners } from './listeners';
import type { ExpressionUnit } from './unit';

interface Entry {
  readonly statement: Statement;
  readonly node?: SchemaNode | undefined;
}

const STRUCTURE = /:(yang-data|structure)$/;

function keyOf(node: SchemaNode): string {
  return `${node.kind} ${node.module.name}:${node.name}`;
}

function repeats({ node }: Site): boolean {
  return node?.repeats ?? false;
}

/**
 * The state behind one `Yang` expression: a place in a schema, with all that users attached to it. Each edit replaces
 * statements and compiled nodes, while a site stays and finds its current ones through its parent.
 */
export class Site {
  /** Its `Yang` object, once that has been asked for. */
  view: SchemaExpression | undefined;
  binding: unknown;
  /** What `override`, `new Extension` or `new Typedef` gave. */
  behaviour: SiteBehaviour | undefined;
  listeners: Listeners | undefined;
  state: Record<string, unknown> | undefined;
  /** Whether the `resolve` of its behaviour has run. */
  resolved = false;
  /** The tag that the `resolve` of its behaviour assigned, if it did. */
  assigned: { readonly tag: unknown } | undefined;
  private known: Map<string, Site> | undefined;
  private listedAttributes: readonly Site[] | undefined;
  private listedNodes: readonly Site[] | undefined;
  private version: number;

  constructor(
    readonly unit: ExpressionUnit,
    readonly parent: Site | undefined,
    readonly key: string,
    private entry: Entry,
  ) {
    this.version = unit.version;
  }

  /** Its `Yang` object, which is made on first use. */
  get expression(): SchemaExpression {
    return this.unit.viewOf(this);
  }

  get kind(): string {
    return this.entry.statement.keyword;
  }

  get statement(): Statement {
    if (!this.parent) return this.unit.statement;
    this.refresh();
    return this.entry.statement;
  }

  /** Absent in an `augment` or a submodule, and until the unit is compiled. */
  get node(): SchemaNode | undefined {
    if (!this.parent) {
      return this.unit.compiled && NODE_KEYWORDS.has(this.kind) ? this.nodeIn(this.unit.schema) : undefined;
    }
    this.refresh();
    return this.entry.node;
  }

  /** Whether it is a `yang-data` or a `structure` of a compiled module. */
  get isStructure(): boolean {
    return STRUCTURE.test(this.kind) && this.unit.compiled && this.structureIn(this.unit.schema) !== undefined;
  }

  /** The substatements that define no node. A module also has the definitions of its submodules. */
  get attributes(): readonly Site[] {
    this.refresh();
    this.listedAttributes ??= [
      ...this.adoptAll(effectiveAttributes(this.statement, this.node)),
      ...(this.kind === 'module' ? this.unit.submodules : []).flatMap(({ root }) =>
        root.attributes.filter(({ kind }) => DEFINITION_KEYWORDS.has(kind) || STRUCTURE.test(kind)),
      ),
    ];
    return this.listedAttributes;
  }

  /**
   * The nodes below, with those that `uses` and `augment` brought. What a grouping's use of itself brings is left out,
   * as in yang-js, so that walks end even if they follow `origin`.
   */
  get nodes(): readonly Site[] {
    if (this.parent && this.node?.unfold) return [];
    const all = this.reachableNodes;
    return all.some(repeats) ? all.filter((site) => !repeats(site)) : all;
  }

  /** As `nodes`, but with what a grouping's use of itself brings, which a path may name. */
  get reachableNodes(): readonly Site[] {
    this.refresh();
    if (!this.listedNodes) {
      const compiled =
        this.unit.compiled && (this.kind === 'module' || this.kind === 'grouping' || this.node || this.isStructure);
      this.listedNodes = compiled
        ? this.childrenIn(this.unit.schema).map((node) => this.adopt(keyOf(node), { statement: node.statement, node }))
        : this.adoptAll(this.statement.children.filter(({ keyword }) => NODE_KEYWORDS.has(keyword)));
    }
    return this.listedNodes;
  }

  /** All substatements: the written ones in their order, then the rest. */
  get children(): Site[] {
    const order = new Map(this.statement.children.map((child, index) => [child, index]));
    const rank = ({ statement }: Site): number => order.get(statement) ?? order.size;
    return [...this.attributes, ...this.nodes].sort((a, b) => rank(a) - rank(b));
  }

  childrenOfKind(kind: string): Site[] {
    return (NODE_KEYWORDS.has(kind) ? this.nodes : this.attributes).filter((child) => child.kind === kind);
  }

  /** The site of a child node, which may come from another compilation than the one that this site shows. */
  childFor(node: SchemaNode): Site {
    const key = keyOf(node);
    return this.known?.get(key) ?? this.adopt(key, { statement: node.statement, node: node.folded ?? node });
  }

  structureIn({ structures }: Schema): Structure | undefined {
    const structure = STRUCTURE.test(this.kind)
      ? structures.get(`${this.unit.moduleName}:${this.statement.argument}`)
      : undefined;
    return structure?.statement === this.statement ? structure : undefined;
  }

  nodeIn(schema: Schema): SchemaNode | undefined {
    if (this.parent) return this.parent.childrenIn(schema).find((node) => keyOf(node) === this.key);
    return schema.children.find((node) => node.statement === this.statement);
  }

  childrenIn(schema: Schema): readonly SchemaNode[] {
    if (this.kind === 'module') return schema.children.filter((node) => node.module.name === this.unit.moduleName);
    if (this.kind === 'grouping') return groupingSchema(this.unit.workspace.compiler, schema, this.statement).children;
    const structure = this.structureIn(schema);
    if (structure) return (structure.container ?? structure.schema).children;
    const node = this.nodeIn(schema);
    return node ? unfolded(node).children : [];
  }

  private refresh(): void {
    const { version } = this.unit;
    if (this.version === version) return;
    this.version = version;
    this.listedAttributes = this.listedNodes = undefined;
    // Listing its children makes the parent hand each one its current entry.
    void (NODE_KEYWORDS.has(this.kind) ? this.parent?.reachableNodes : this.parent?.attributes);
  }

  private adoptAll(statements: readonly Statement[]): Site[] {
    const taken = new Map<string, number>();
    return statements.map((statement) => {
      const { keyword, argument } = statement;
      let key = mayRepeat(this.kind, keyword) || keyword.includes(':') ? `${keyword} ${argument}` : keyword;
      if (NODE_KEYWORDS.has(keyword)) key = `${keyword} ${this.unit.moduleName}:${argument ?? keyword}`;
      const earlier = taken.get(key) ?? 0;
      taken.set(key, earlier + 1);
      return this.adopt(earlier > 0 ? `${earlier} ${key}` : key, { statement });
    });
  }

  private adopt(key: string, entry: Entry): Site {
    this.known ??= new Map();
    const site = this.known.get(key) ?? new Site(this.unit, this, key, entry);
    site.entry = entry;
    this.known.set(key, site);
    return site;
  }
}
