import { mountedSchema } from '../../schema/mounts';
import type { Mount } from '../../schema/nodes';
import { isPositional } from '../../xpath/analysis';
import type { Expr, Step } from '../../xpath/ast';
import type { Condition, Viewpoint } from './condition';
import { ReadFinder, type Reads } from './dependencies';
import type { Shape } from './shape';
import type { ShapeSet } from './shape-set';

/** The operands of a union, or else the expression itself. */
export function operandsOf(expr: Expr): Expr[] {
  return expr.kind === 'binary' && expr.operator === '|' ? [expr.left, expr.right].flatMap(operandsOf) : [expr];
}

const namesChild = ({ axis, test, predicates }: Step): boolean =>
  axis === 'child' && test.kind === 'name' && !predicates.some(isPositional);

/** The steps of a union of paths down from the root, by which a node can be tested without a look at any other. */
export function patternsOf(expr: Expr): (readonly Step[])[] | undefined {
  const patterns = operandsOf(expr).map((path) =>
    path.kind === 'path' && path.from === 'root' && path.steps.every(namesChild) ? path.steps : undefined,
  );
  return patterns.every((steps) => steps !== undefined) ? patterns : undefined;
}

function mayStartAt([first]: readonly Step[], { name, module }: Shape): boolean {
  if (first?.test.kind !== 'name') return true;
  return (first.test.local === '*' || first.test.local === name) && (first.test.module ?? module) === module;
}

/** One schema at one mount point. Its shapes serve all the instances that have it. */
export class MountSite {
  readonly shapes: ShapeSet;
  /** That of its parent references, which start at the mount point and see the data around it. */
  readonly viewpoint: Viewpoint;
  private found: Reads | undefined = undefined;
  private tops: readonly Shape[] | undefined = undefined;

  /** @param conditions Those that its top nodes have beside their own. */
  constructor(
    readonly point: Shape,
    readonly source: Mount,
    readonly conditions: readonly Condition[],
  ) {
    const outer = point.shapes;
    this.shapes = outer.mounted(mountedSchema(outer.schema, point.node, source), this);
    this.viewpoint = {
      module: undefined,
      otherModule: undefined,
      configOnly: false,
      provided: false,
      when: undefined,
      mount: outer.mount,
      isQuery: false,
    };
  }

  /** The shapes around it, if it has parent references, which let it see some of their data. */
  get lender(): ShapeSet | undefined {
    return this.source.parentReferences.length > 0 ? this.point.shapes : undefined;
  }

  /** What its parent references can depend on. */
  get reads(): Reads {
    if (this.found) return this.found;
    const finder = new ReadFinder();
    for (const { expr } of this.source.parentReferences) finder.expression(expr, this.point, this.viewpoint);
    return (this.found = finder.reads);
  }

  /** The top nodes from outside that its expressions may find beside its own. */
  get borrowedTops(): readonly Shape[] {
    if (this.tops) return this.tops;
    const { root, mount } = this.point.shapes;
    const patterns = this.source.parentReferences.flatMap(({ expr }) => patternsOf(expr) ?? [[]]);
    const around = patterns.length > 0 ? [...root.layout.children, ...(mount?.borrowedTops ?? [])] : [];
    return (this.tops = around.filter((top) => patterns.some((steps) => mayStartAt(steps, top))));
  }

  /** Whether a path through one of its own top nodes may also lead to borrowed data. */
  borrowsNamesakeOf({ name, module }: Shape): boolean {
    return this.borrowedTops.some((top) => top.name === name && top.module === module);
  }
}
