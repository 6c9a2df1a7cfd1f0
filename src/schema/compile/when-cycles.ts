import { quote } from '../../base/wording';
import type { Expr } from '../../xpath/ast';
import type { CompiledNode } from '../draft/compiled-node';
import { DataSteps, dataParent } from '../draft/data-tree';
import { describeNode, isChoiceOrCase } from '../kinds';
import type { When } from '../nodes';
import { inDependencyOrder } from '../order';
import type { Report } from '../report';

/** The nodes that an expression on `holder` steps down to by name. Steps that cannot be followed are left out. */
function nodesRead(when: When, holder: CompiledNode, root: CompiledNode, tree: DataSteps): CompiledNode[] {
  const read: CompiledNode[] = [];
  const current = when.context === 'self' ? holder : dataParent(holder);
  const visit = (expr: Expr, context: CompiledNode | undefined): void => {
    if (expr.kind === 'binary') {
      visit(expr.left, context);
      visit(expr.right, context);
    } else if (expr.kind === 'negate') visit(expr.operand, context);
    else if (expr.kind === 'filter') visit(expr.source, context);
    else if (expr.kind === 'call') for (let i = 0; i < expr.args.length; i++) visit(expr.args[i]!, context);
    else if (expr.kind === 'path') {
      const { from, steps } = expr;
      let node = from === 'root' ? root : from === 'context' ? context : undefined;
      if (typeof from === 'object' && from.kind === 'call' && from.name === 'current') node = current;
      for (let i = 0; node && i < steps.length; i++) {
        const { axis, test, predicates } = steps[i]!;
        if (axis === 'child' && test.kind === 'name') {
          node = tree.childIn(node, test.module ?? holder.module.name, test.local, holder);
          if (node) read.push(node);
        } else if (axis !== 'self') node = axis === 'parent' ? dataParent(node) : undefined;
        for (let j = 0; j < predicates.length; j++) visit(predicates[j]!, node);
      }
    }
  };
  visit(when.xpath.expr, current);
  return read;
}

function isAtOrAbove(node: CompiledNode, other: CompiledNode): boolean {
  let above = other;
  while (above.depth > node.depth) above = above.above!;
  return above === node;
}

/** RFC 7950 7.21.5: the `when` of one node must not depend, through those of others, on itself. */
export function checkWhenCycles(root: CompiledNode, conditional: readonly CompiledNode[], report: Report): void {
  const tree = new DataSteps();
  const dependenciesOf = (holder: CompiledNode): CompiledNode[] => {
    const dependencies: CompiledNode[] = [];
    for (let i = 0; i < holder.whens.length; i++) {
      const when = holder.whens[i]!;
      const read = nodesRead(when, holder, root, tree);
      for (let j = 0; j < read.length; j++) {
        // The nodes that a condition governs are taken out while it is evaluated, so reading them closes no circle.
        for (let other = read[j]!; !isAtOrAbove(other, holder); other = other.above!) {
          if (other.whens.length > 0 && !other.whens.includes(when)) dependencies.push(other);
          if (!isChoiceOrCase(other.above!)) break;
        }
      }
    }
    return dependencies;
  };
  inDependencyOrder(conditional, dependenciesOf, (node, other) => {
    const message = `The "when" of the ${describeNode(node)} and that of ${quote(other.name)} depend on each other.`;
    report.warning(node.whens[0]!.statement, 'circular-when', message);
  });
}
