import type { DocumentSymbol, SymbolKind } from 'vscode-languageserver';
import type { Written } from './text/written';

/** The statements that an outline shows, under the protocol's numbers for the kinds of symbols. */
const KEYWORDS_BY_KIND: readonly (readonly [SymbolKind, string])[] = [
  [2, 'module submodule'],
  [3, 'augment deviation'],
  [5, 'grouping'],
  [6, 'rpc action'],
  [8, 'leaf anydata anyxml'],
  [10, 'choice'],
  [11, 'uses'],
  [12, 'extension'],
  [14, 'identity'],
  [17, 'feature'],
  [18, 'list leaf-list'],
  [22, 'case'],
  [23, 'container input output'],
  [24, 'notification'],
  [26, 'typedef'],
];
const KINDS = new Map(
  KEYWORDS_BY_KIND.flatMap(([kind, words]) => words.split(' ').map((word) => [word, kind] as const)),
);

export function outlineOf(statement: Written): DocumentSymbol[] {
  const { document, keyword, nameSpan, start, end } = statement;
  const children = statement.children.flatMap(outlineOf);
  const kind = KINDS.get(keyword) ?? (children.length > 0 ? KINDS.get('container') : undefined);
  if (!kind) return [];
  return [
    {
      name: statement.name.trim() || keyword,
      detail: [keyword, statement.child('type')?.argument].filter(Boolean).join(' '),
      kind,
      range: document.rangeOf(start, Math.max(end, nameSpan.end)),
      selectionRange: document.rangeOf(nameSpan.start, nameSpan.end),
      children,
    },
  ];
}
