import type { CompletionItem, Hover } from 'vscode-languageserver';
import type { DataCompletion, DataHover } from 'yang-ts/generate';
import type { Document } from '../document';

/** The protocol's numbers for a property, a value and a keyword. */
const KINDS = { member: 10, value: 12, 'end-tag': 14 } as const;
const DEPRECATED = 1;

/** A module's text must not become markup, such as a link or an image. */
const escaped = (text: string): string => text.replace(/[\\`*_[\]<>&#|~]/g, '\\$&');

function fenced(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}text\n${text}\n${fence}`;
}

export function hoverOf(document: Document, hover: DataHover): Hover {
  const { kind, name, path, description, facts, valueDescription, start, end } = hover;
  const parts = [
    fenced(`${kind} ${name}\n${path}`),
    description && escaped(description),
    valueDescription && `This value: ${escaped(valueDescription)}`,
    facts.length > 0 && fenced(facts.map(([label, text]) => `${label}: ${text}`).join('\n')),
  ];
  return {
    contents: { kind: 'markdown', value: parts.filter(Boolean).join('\n\n') },
    range: document.rangeOf(start, end),
  };
}

export function itemOf(document: Document, completion: DataCompletion, index: number): CompletionItem {
  const { label, kind, detail, description, isDeprecated, start, end, text, closing = '', declaration } = completion;
  return {
    label,
    kind: KINDS[kind],
    detail,
    ...(description && { documentation: description }),
    ...(isDeprecated && { tags: [DEPRECATED] }),
    sortText: String(index).padStart(6, '0'),
    // Editors match all that has been typed of the range, with its opening quote.
    filterText: (/^["']/.exec(document.text.slice(start, end))?.[0] ?? '') + label,
    textEdit: { range: document.rangeOf(start, end), newText: text + closing },
    ...(declaration && {
      additionalTextEdits: [
        { range: document.rangeOf(declaration.offset, declaration.offset), newText: declaration.text },
      ],
    }),
  };
}
