import type { Position } from '../base/error';

/** One YANG statement as it was written. Statements are immutable: an edit makes a new tree. */
export interface Statement extends Position {
  /** `leaf`, or `prefix:name` for an extension. */
  readonly keyword: string;
  readonly argument: string | undefined;
  readonly children: readonly Statement[];
}

export function childOf(statement: Statement, keyword: string): Statement | undefined {
  for (const child of statement.children) if (child.keyword === keyword) return child;
  return undefined;
}

export function childrenOf(statement: Statement, keyword: string): Statement[] {
  return statement.children.filter((child) => child.keyword === keyword);
}

export function argumentOf(statement: Statement, keyword: string): string | undefined {
  return childOf(statement, keyword)?.argument;
}
