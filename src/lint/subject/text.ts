import { quote } from '../../base/wording';
import type { Module, Written } from '../../schema/link/module';
import { argumentName, grammar } from '../../syntax/grammar';
import { textAround } from '../../syntax/scanned';
import type { Statement } from '../../syntax/statement';

/** A statement with those around it. */
export interface Nested extends Written {
  readonly parent: Nested | undefined;
}

/** Lenient modules keep what the grammar does not know, without a look at what is inside. */
function isIntelligible({ keyword, argument }: Statement): boolean {
  if (keyword.includes(':')) return true;
  return grammar.has(keyword) && (argument !== undefined || argumentName(keyword) === undefined);
}

/** The statements of a module and its submodules in order, without those whose meaning is an extension's own affair. */
export function statementsOf(module: Module): Nested[] {
  const all: Nested[] = [];
  const visit = (nested: Nested): void => {
    const { statement, source } = nested;
    if (source.refused.has(statement) || !isIntelligible(statement)) return;
    all.push(nested);
    if (statement.keyword.includes(':') && !source.meanings.has(statement)) return;
    for (const child of statement.children) visit({ statement: child, source, parent: nested });
  };
  for (const source of module.sources) visit({ statement: source.statement, source, parent: undefined });
  return all;
}

export function descendantsOf(top: Statement): Statement[] {
  const all = [...top.children];
  for (const { children } of all) for (const child of children) all.push(child);
  return all;
}

export function isWithin({ parent }: Nested, keyword: string): boolean {
  return parent !== undefined && (parent.statement.keyword === keyword || isWithin(parent, keyword));
}

/** A statement as a message names it. */
export function describeStatement({ keyword, argument }: Statement): string {
  return argument === undefined ? keyword : `${keyword} ${quote(argument)}`;
}

/** The lines of the YANG text that a statement was read from. YIN has none. */
export function linesOf(statement: Statement): string[] {
  return textAround(statement)?.split(/\r\n?|\n/) ?? [];
}

export const IETF_NAMESPACE = 'urn:ietf:params:xml:ns:yang:';

/** RFC 8407 4.1: whether a module's name says that the IETF or IANA publishes it. */
export const isIetf = (name: string): boolean => /^(ietf|iana)-/.test(name);
