import { type CompiledNode, isChoiceOrCase, isOperation, NONE } from './node';

/** The node above in the data tree, where choices, cases, `input` and `output` leave no trace. */
export function dataParent(node: CompiledNode): CompiledNode | undefined {
  let above = node.parent;
  while (above?.parent && (isChoiceOrCase(above) || isOperation(above.parent))) above = above.parent;
  return above;
}

function ancestorBelow(top: CompiledNode, node: CompiledNode): CompiledNode | undefined {
  let above: CompiledNode | undefined = node;
  while (above && above.parent !== top) above = above.parent;
  return above;
}

/** Steps down the schema as XPath steps down the data. */
export class DataTree {
  private readonly indexes = new Map<CompiledNode, Map<string, CompiledNode[]>>();

  /** The children with a name, in any module, that an expression on the node `from` can see (RFC 7950 6.4.1). */
  childrenNamed(parent: CompiledNode, name: string, from: CompiledNode): readonly CompiledNode[] {
    const holder = isOperation(parent) ? ancestorBelow(parent, from) : parent;
    const named = (holder && this.indexOf(holder).get(name)) ?? NONE;
    if (named.length === 1 && !isOperation(named[0]!) && named[0]!.kind !== 'notification') return named;
    return named.filter(
      (child) => !(isOperation(child) || child.kind === 'notification') || ancestorBelow(child, from),
    );
  }

  private indexOf(parent: CompiledNode): Map<string, CompiledNode[]> {
    const known = this.indexes.get(parent);
    if (known) return known;
    const index = new Map<string, CompiledNode[]>();
    const add = (node: CompiledNode): void => {
      if (isChoiceOrCase(node)) node.children.forEach(add);
      else if (!index.get(node.name)?.push(node)) index.set(node.name, [node]);
    };
    parent.children.forEach(add);
    this.indexes.set(parent, index);
    return index;
  }
}
