import { makeStatement, type Statement } from './statement';

export function withChildren(statement: Statement, children: readonly Statement[]): Statement {
  return makeStatement(statement.keyword, statement.argument, children, statement);
}

export function isModule({ keyword }: Statement): boolean {
  return keyword === 'module' || keyword === 'submodule';
}

/** A copy of `root` in which `target` has other children. All that lies off the way to it is shared. */
export function rewrite(root: Statement, target: Statement, children: readonly Statement[]): Statement {
  if (root === target) return withChildren(root, children);
  for (const [index, child] of root.children.entries()) {
    const changed = rewrite(child, target, children);
    if (changed !== child) return withChildren(root, root.children.with(index, changed));
  }
  return root;
}

export function sameText(a: Statement, b: Statement): boolean {
  if (a === b) return true;
  if (a.keyword !== b.keyword || a.argument !== b.argument || a.children.length !== b.children.length) return false;
  return a.children.every((child, index) => sameText(child, b.children[index]!));
}

/**
 * A deep copy. A statement may have only one place in one tree, because its identity is used to tell where it is
 * written.
 */
export function copyOf(statement: Statement): Statement {
  return withChildren(statement, statement.children.map(copyOf));
}
