import { quote } from '../../base/wording';
import type { Module, Written } from '../../schema/link/module';
import type { Statement } from '../../syntax/statement';

/** A statement with those around it. */
export interface Nested extends Written {
  readonly parent: Nested | undefined;
}

/** The statements of a module and its submodules in order, without those whose meaning is an extension's own affair. */
export function statementsOf(module: Module): Nested[] {
  const all: Nested[] = [];
  const visit = (nested: Nested): void => {
    const { statement, source } = nested;
    if (source.refused.has(statement)) return;
    all.push(nested);
    if (statement.keyword.includes(':') && !source.meanings.has(statement)) return;
    for (const child of statement.children) visit({ statement: child, source, parent: nested });
  };
  for (const source of module.sources) visit({ statement: source.statement, source, parent: undefined });
  return all;
}

export function* descendantsOf(top: Statement): Generator<Statement> {
  const pending = [...top.children];
  for (let next = pending.pop(); next; next = pending.pop()) {
    yield next;
    for (const child of next.children) pending.push(child);
  }
}

export function isWithin({ parent }: Nested, keyword: string): boolean {
  return parent !== undefined && (parent.statement.keyword === keyword || isWithin(parent, keyword));
}

/** A statement as a message names it. */
export function describeStatement({ keyword, argument }: Statement): string {
  return argument === undefined ? keyword : `${keyword} ${quote(argument)}`;
}
