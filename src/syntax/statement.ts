import type { Position } from '../base/error';

/** One YANG statement as it was written. Statements are immutable: an edit makes a new tree. */
export interface Statement extends Position {
  /** `leaf`, or `prefix:name` for an extension. */
  readonly keyword: string;
  readonly argument: string | undefined;
  readonly children: readonly Statement[];
}

export function childOf(statement: Statement, keyword: string): Statement | undefined {
  // Compiling runs mostly before the engine optimises it, and until then `for...of` allocates at every step.
  const { children } = statement;
  for (let i = 0; i < children.length; i++) if (children[i]!.keyword === keyword) return children[i];
  return undefined;
}

export function childrenOf(statement: Statement, keyword: string): Statement[] {
  const { children } = statement;
  const found: Statement[] = [];
  for (let i = 0; i < children.length; i++) if (children[i]!.keyword === keyword) found.push(children[i]!);
  return found;
}

export function argumentOf(statement: Statement, keyword: string): string | undefined {
  return childOf(statement, keyword)?.argument;
}

/** A statement that no text holds, placed at the one that it stands for, if any. */
export function makeStatement(
  keyword: string,
  argument?: string,
  children: readonly Statement[] = [],
  { file, line, column }: Position = { line: 1, column: 1 },
): Statement {
  return { keyword, argument, children, file, line, column };
}
