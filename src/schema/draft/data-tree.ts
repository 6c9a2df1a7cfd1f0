import { isChoiceOrCase, isOperation } from '../kinds';
import { type CompiledNode, FEW_SIBLINGS, NONE } from './compiled-node';

/** The node above in the data tree, where choices, cases, `input` and `output` leave no trace. */
export function dataParent(node: CompiledNode): CompiledNode | undefined {
  let { above } = node;
  while (above?.above && (isChoiceOrCase(above) || isOperation(above.above))) above = above.above;
  return above;
}

function ancestorBelow(top: CompiledNode, node: CompiledNode): CompiledNode | undefined {
  let above: CompiledNode | undefined = node;
  while (above && above.above !== top) above = above.above;
  return above;
}

/**
 * The quick search for a child among few. It gives up at a choice, a second child of that name, or an operation or
 * notification.
 */
function soleChildNamed({ checked: children }: CompiledNode, name: string): CompiledNode | undefined {
  if (children.length > FEW_SIBLINGS) return undefined;
  let found: CompiledNode | undefined;
  for (let i = 0; i < children.length; i++) {
    const child = children[i]!;
    if (child.kind === 'choice' || child.kind === 'case') return undefined;
    if (child.name !== name) continue;
    if (found || isMessage(child)) return undefined;
    found = child;
  }
  return found;
}

function isMessage(node: CompiledNode): boolean {
  return isOperation(node) || node.kind === 'notification';
}

/** Steps down the schema as XPath steps down the data. */
export class DataSteps {
  private readonly indexes = new Map<CompiledNode, Map<string, CompiledNode[]>>();

  /** The children with a name, in any module, that an expression on the node `from` can see (RFC 7950 6.4.1). */
  childrenNamed(parent: CompiledNode, name: string, from: CompiledNode): readonly CompiledNode[] {
    const holder = isOperation(parent) ? ancestorBelow(parent, from) : parent;
    const named = (holder && this.indexOf(holder).get(name)) ?? NONE;
    if (named.length === 1 && !isMessage(named[0]!)) return named;
    return named.filter((child) => !isMessage(child) || ancestorBelow(child, from));
  }

  /** The one of `childrenNamed` that is in a module. */
  childIn(parent: CompiledNode, module: string, name: string, from: CompiledNode): CompiledNode | undefined {
    const sole = isOperation(parent) ? undefined : soleChildNamed(parent, name);
    if (sole) return sole.module.name === module ? sole : undefined;
    const named = this.childrenNamed(parent, name, from);
    for (let i = 0; i < named.length; i++) if (named[i]!.module.name === module) return named[i];
    return undefined;
  }

  private indexOf(parent: CompiledNode): Map<string, CompiledNode[]> {
    const known = this.indexes.get(parent);
    if (known) return known;
    const index = new Map<string, CompiledNode[]>();
    const add = (node: CompiledNode): void => {
      if (isChoiceOrCase(node)) node.checked.forEach(add);
      else if (!index.get(node.name)?.push(node)) index.set(node.name, [node]);
    };
    parent.checked.forEach(add);
    this.indexes.set(parent, index);
    return index;
  }
}
