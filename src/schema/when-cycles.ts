import { quote } from '../base/wording';
import type { Expr } from '../xpath/ast';
import { DataTree, dataParent } from './data-tree';
import { type CompiledNode, describeNode, isChoiceOrCase } from './node';
import type { When } from './nodes';
import { inDependencyOrder } from './order';
import type { Report } from './report';

/** The nodes that an expression on `holder` steps down to by name. Steps that cannot be followed are left out. */
function nodesRead(when: When, holder: CompiledNode, root: CompiledNode, tree: DataTree): CompiledNode[] {
  const read: CompiledNode[] = [];
  const current = when.context === 'self' ? holder : dataParent(holder);
  const pending: [Expr, CompiledNode | undefined][] = [[when.xpath.expr, current]];
  for (const [expr, context] of pending) {
    if (expr.kind === 'binary') pending.push([expr.left, context], [expr.right, context]);
    else if (expr.kind === 'negate') pending.push([expr.operand, context]);
    else if (expr.kind === 'filter') pending.push([expr.source, context]);
    else if (expr.kind === 'call') for (const argument of expr.args) pending.push([argument, context]);
    else if (expr.kind === 'path') {
      const { from } = expr;
      let node = from === 'root' ? root : from === 'context' ? context : undefined;
      if (typeof from === 'object' && from.kind === 'call' && from.name === 'current') node = current;
      for (const { axis, test, predicates } of expr.steps) {
        if (!node) break;
        if (axis === 'child' && test.kind === 'name') {
          const module = test.module ?? holder.module.name;
          node = tree.childrenNamed(node, test.local, holder).find((child) => child.module.name === module);
          if (node) read.push(node);
        } else if (axis !== 'self') node = axis === 'parent' ? dataParent(node) : undefined;
        for (const predicate of predicates) pending.push([predicate, node]);
      }
    }
  }
  return read;
}

/** RFC 7950 7.21.5: the `when` of one node must not depend, through those of others, on itself. */
export function checkWhenCycles(root: CompiledNode, conditional: readonly CompiledNode[], report: Report): void {
  const tree = new DataTree();
  const dependenciesOf = (holder: CompiledNode): CompiledNode[] => {
    const around = new Set<CompiledNode | undefined>();
    for (let above: CompiledNode | undefined = holder; above; above = above.parent) around.add(above);
    const dependencies: CompiledNode[] = [];
    for (const when of holder.whens) {
      for (const node of nodesRead(when, holder, root, tree)) {
        // The nodes that a condition governs are taken out while it is evaluated, so reading them closes no circle.
        for (let other = node; !around.has(other); other = other.parent!) {
          if (other.whens.length > 0 && !other.whens.includes(when)) dependencies.push(other);
          if (!isChoiceOrCase(other.parent!)) break;
        }
      }
    }
    return dependencies;
  };
  inDependencyOrder(conditional, dependenciesOf, (node, other) => {
    const message = `The "when" of the ${describeNode(node)} and that of ${quote(other.name)} depend on each other.`;
    report.slip(node.whens[0]!.statement, 'circular-when', message);
  });
}
