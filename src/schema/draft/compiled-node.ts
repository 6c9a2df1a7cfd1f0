import { childrenOf, type Statement } from '../../syntax/statement';
import { errorInfoOf } from '../../types/bounds';
import { anyType } from '../../types/derive';
import type { Type } from '../../types/type';
import type { Definition, Module, Source, Written } from '../link/module';
import { statusOf } from '../link/status';
import type { DefaultValue, LeafrefPath, Must, NodeKind, SchemaNode, When } from '../nodes';

export const NONE: readonly never[] = Object.freeze([]);

/** Up to this many nodes are quicker to search than to index. */
export const FEW_SIBLINGS = 12;

/** The list with an item added: in place, unless it is the shared empty one. */
function plus<T>(list: readonly T[], item: T): readonly T[] {
  if (list === NONE) return [item];
  (list as T[]).push(item);
  return list;
}

/** A schema node while it is built and after. The fields beyond `SchemaNode` serve the compiler alone. */
export class CompiledNode implements SchemaNode {
  readonly name: string;
  children: readonly CompiledNode[] = NONE;
  enabled = true;
  config = true;
  mandatory = false;
  presence = false;
  minElements = 0;
  maxElements = Number.POSITIVE_INFINITY;
  orderedByUser = false;
  keys: readonly CompiledNode[] = NONE;
  uniques: readonly (readonly CompiledNode[])[] = NONE;
  musts: readonly Must[] = NONE;
  whens: readonly When[] = NONE;
  type: Type | undefined = undefined;
  references: readonly LeafrefPath[] = NONE;
  defaults: readonly DefaultValue[] = NONE;
  defaultCase: CompiledNode | undefined = undefined;
  units: string | undefined = undefined;
  amendments: readonly Statement[] = NONE;
  broughtBy: readonly Statement[] = NONE;
  unfold: (() => SchemaNode) | undefined = undefined;
  repeats = false;
  folded: SchemaNode | undefined = undefined;

  /** The substatements in force, once a refine or a deviation has changed them. */
  amended: Written[] | undefined = undefined;
  statedConfig: Statement | undefined = undefined;
  statedDefaults: readonly Written[] = NONE;
  typedef: Definition | undefined = undefined;
  /** Whether an `if-feature` stands on the node or on what brought it. */
  gated = false;
  /** The `augment` that brought the node into another module's tree, if that forbids it to be mandatory. */
  foreignAugment: Written | undefined = undefined;
  /** Whether it is an instance of a complex type. */
  isInstance = false;
  /** The children that a deviation says are not supported. */
  withdrawn: readonly CompiledNode[] = NONE;
  /** Whether it was left without content, to end a recursion. */
  hollow = false;
  /** For a folded node: what `unfold` will give, before its leafrefs and defaults are settled. */
  preview: (() => CompiledNode) | undefined = undefined;
  /** What `statusOfNode` found, or -1. */
  status = -1;
  readonly depth: number;

  constructor(
    readonly kind: NodeKind,
    readonly statement: Statement,
    readonly source: Source,
    readonly module: Module,
    public parent: CompiledNode | undefined,
  ) {
    this.name = kind === 'input' || kind === 'output' ? kind : (statement.argument ?? '');
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /**
   * Makes the parent that the top nodes have until compilation ends. It belongs to no module, and has a `depth` of 0.
   */
  static root(): CompiledNode {
    const statement = { keyword: 'container', argument: '', children: NONE, line: 1, column: 1 };
    return new CompiledNode('container', statement, undefined as never, undefined as never, undefined);
  }

  /** A copy of a folded node, to be given its children. Its properties are yet to be read again. */
  unfoldedCopy(): CompiledNode {
    const copy = new CompiledNode(this.kind, this.statement, this.source, this.module, this.parent);
    const asBuilt = { hollow: false, unfold: undefined, preview: undefined, musts: NONE, foreignAugment: undefined };
    return Object.assign(copy, this, asBuilt, { folded: this });
  }

  add(child: CompiledNode): void {
    this.children = plus(this.children, child);
  }

  /** The substatements in force, in a list that amendments may change. */
  amend(by: Statement): Written[] {
    this.amendments = plus(this.amendments, by);
    this.amended ??= this.statement.children.map((statement) => ({ statement, source: this.source }));
    return this.amended;
  }

  /** The substatements in force that have a keyword. */
  stated(keyword: string): Written[] {
    const { source } = this;
    const all = this.amended
      ? this.amended.filter((one) => one.statement.keyword === keyword)
      : childrenOf(this.statement, keyword).map((statement) => ({ statement, source }));
    return all.filter((one) => !one.source.refused.has(one.statement));
  }

  /** Reads the substatements in force into the fields, once no more amendments can come. */
  readProperties(): void {
    if (this.kind === 'leaf' || this.kind === 'leaf-list') this.type = anyType;
    if (this.amended) for (const { statement, source } of this.amended) this.readProperty(statement, source);
    else {
      const { children } = this.statement;
      for (let i = 0; i < children.length; i++) this.readProperty(children[i]!, this.source);
    }
    this.units ??= this.typedef?.units;
  }

  private readProperty(statement: Statement, source: Source): void {
    if (source.refused.size > 0 && source.refused.has(statement)) return;
    switch (statement.keyword) {
      case 'type':
        this.type = source.types.get(statement) ?? anyType;
        this.typedef = source.targets.get(statement);
        break;
      case 'config':
        this.statedConfig = statement;
        break;
      case 'default':
        this.statedDefaults = plus(this.statedDefaults, { statement, source });
        break;
      case 'mandatory':
        this.mandatory = statement.argument === 'true';
        break;
      case 'presence':
        this.presence = true;
        break;
      case 'min-elements':
        this.minElements = Number(statement.argument);
        break;
      case 'max-elements':
        this.maxElements = statement.argument === 'unbounded' ? Number.POSITIVE_INFINITY : Number(statement.argument);
        break;
      case 'ordered-by':
        this.orderedByUser = statement.argument === 'user';
        break;
      case 'units':
        this.units = statement.argument;
        break;
      case 'must': {
        const xpath = source.xpaths.get(statement);
        if (xpath) this.musts = plus(this.musts, { xpath, statement, ...errorInfoOf(statement) });
      }
    }
  }
}

/** The status of a node in its place, under its ancestors and the statements that brought them. */
export function statusOfNode(node: CompiledNode): number {
  if (node.status < 0) {
    const { parent, broughtBy } = node;
    node.status = statusOf(node.statement, parent ? statusOfNode(parent) : 0);
    for (let i = 0; i < broughtBy.length; i++) node.status = statusOf(broughtBy[i]!, node.status);
  }
  return node.status;
}
