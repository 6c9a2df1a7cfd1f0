import type { Fault } from '../../base/error';
import type { Must, When } from '../../schema/nodes';
import type { ParsedXPath } from '../../xpath/ast';
import { compileCondition } from '../../xpath/evaluator';
import type { XPathHost } from '../../xpath/host';
import { ReadFinder, type Reads } from './dependencies';
import type { MountSite } from './mount-site';
import type { Shape } from './shape';

/** How an expression sees the tree (RFC 7950 6.4.1). */
export interface Viewpoint {
  /** The module of unprefixed names. A query has none, and takes any. */
  readonly module: string | undefined;
  /** Tried where `module` has no such node: an augment's `when` is read in two namespaces in practice. */
  readonly otherModule: string | undefined;
  readonly configOnly: boolean;
  /** Whether bindings are asked for their values. Stored data must be valid whatever they give. */
  readonly provided: boolean;
  /** The `when` being evaluated, whose own nodes it must not see. */
  readonly when: When | undefined;
  /** The mount that it starts in, whose mount point is its root (RFC 8528 4). */
  readonly mount: MountSite | undefined;
  /** A query sees mounted nodes as any others. To the expressions of a schema they are hidden. */
  readonly isQuery: boolean;
}

export function viewpointOf(module: string, configOnly: boolean, context: Shape, when?: When): Viewpoint {
  return {
    module,
    otherModule: context.module === module ? undefined : context.module,
    configOnly,
    provided: context.inMessage,
    when,
    mount: context.shapes.mount,
    isQuery: false,
  };
}

/** A compiled expression knows nodes only through its host, so it serves for any kind of node. */
export type Test = <Node>(host: XPathHost<Node>, node: Node) => boolean;

/** One compiled expression serves every use of a grouping, or one for the uses that read lists and one for the rest. */
const plainTests = new WeakMap<ParsedXPath, Test>();
const sharingTests = new WeakMap<ParsedXPath, Test>();

/** A `must` or a `when` at one place in the schema. */
export class Condition<Source extends Must | When = When> {
  /** Where it is false, data is refused with this fault, and is never removed. */
  declare readonly refusal?: Fault;
  private compiled: Test | undefined = undefined;
  private found: Reads | undefined = undefined;

  constructor(
    readonly source: Source,
    readonly context: Shape,
    readonly viewpoint: Viewpoint,
  ) {}

  get test(): Test {
    if (this.compiled) return this.compiled;
    const { xpath } = this.source;
    const shares = [...this.reads.nodes.keys()].some(({ kind }) => kind === 'list' || kind === 'leaf-list');
    const tests = shares ? sharingTests : plainTests;
    this.compiled = tests.get(xpath) ?? (compileCondition(xpath, { shares }) as Test);
    tests.set(xpath, this.compiled);
    return this.compiled;
  }

  /** Whether checks note the entries that each of its instances looks up. */
  get isTrailed(): boolean {
    const { looksUp, contextFree } = this.reads;
    return looksUp && !contextFree && !this.context.inMessage;
  }

  get reads(): Reads {
    this.found ??= new ReadFinder().expression(this.source.xpath.expr, this.context, this.viewpoint);
    return this.found;
  }
}
