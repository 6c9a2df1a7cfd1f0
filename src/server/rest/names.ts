import type { Schema, SchemaNode } from '#engine';
import { childrenOf, memberName, qualified } from '../resources/schema';

export function isSpellingOf(node: SchemaNode, text: string): boolean {
  return text === node.name || text === qualified(node) || text === `${node.module.prefix}:${node.name}`;
}

/** Finds schema nodes by `module:name`, `prefix:name` or bare name. The parent `undefined` is the top. */
export class Names {
  private readonly tables = new Map<SchemaNode | undefined, Map<string, SchemaNode[]>>();

  constructor(readonly schema: Schema) {}

  children(parent: SchemaNode | undefined): SchemaNode[] {
    return childrenOf(parent ?? this.schema);
  }

  /** There are several if modules share the name and none has the better claim. */
  find(parent: SchemaNode | undefined, spelling: string): readonly SchemaNode[] {
    let table = this.tables.get(parent);
    if (!table) {
      table = new Map();
      const children = this.children(parent);
      for (const node of children)
        for (const name of [node.name, `${node.module.prefix}:${node.name}`])
          table.set(name, [...(table.get(name) ?? []), node]);
      for (const node of children) table.set(qualified(node), [node]).set(memberName(node, parent), [node]);
      this.tables.set(parent, table);
    }
    return table.get(spelling) ?? [];
  }

  /** Why `find` did not give one node. */
  explain(parent: SchemaNode | undefined, spelling: string): string {
    const rivals = this.find(parent, spelling);
    const names =
      rivals.length > 0 ? rivals.map(qualified) : this.children(parent).map((node) => memberName(node, parent));
    const expected = names.slice(0, 20).join(', ') + (names.length > 20 ? ', …' : '');
    return `${rivals.length > 0 ? 'It is ambiguous. ' : ''}Expected ${expected ? `one of ${expected}` : 'nothing here'}.`;
  }
}
