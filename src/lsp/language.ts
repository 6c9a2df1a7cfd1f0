import type {
  CompletionItem,
  Diagnostic,
  DocumentSymbol,
  Hover,
  Location,
  Range,
  TextEdit,
  WorkspaceEdit,
} from 'vscode-languageserver';
import type { YangError } from 'yang-ts';
import type { Document } from './document';

/** The name that a rename would change, and where it is. */
export interface Renaming {
  readonly range: Range;
  readonly placeholder: string;
}

/**
 * What the server knows of one kind of file, in one project. A method may throw a `YangError`, whose message the user
 * then sees. When the project's settings change, or files come or go, another one is made.
 */
export interface Language {
  /** Is told when the text of a file has changed, in the editor or on disk, whatever its kind. */
  changed(file: string): void;
  diagnostics(document: Document): Diagnostic[];
  /** Where `diagnostics` would be too slow for every key: what to show until typing pauses. */
  firstDiagnostics?(document: Document): Diagnostic[] | undefined;
  hover(document: Document, offset: number): Hover | undefined;
  completion(document: Document, offset: number): CompletionItem[];
  definition?(document: Document, offset: number): Location[];
  references?(document: Document, offset: number, withDeclaration: boolean): Location[];
  prepareRename?(document: Document, offset: number): Renaming | undefined;
  rename?(document: Document, offset: number, name: string): WorkspaceEdit | undefined;
  symbols?(document: Document): DocumentSymbol[];
  format?(document: Document): TextEdit[];
}

const SEVERITIES = { error: 1, warning: 2 } as const;
const TOKEN = /"[^"\r\n]*"|'[^'\r\n]*'|<?[^\s;,{}<>]+|\S/y;

/** @param range By default, the word or the string at the fault's position. */
export function diagnosticOf(
  document: Document,
  { line = 1, column = 1, code, reason, errorMessage, hint }: YangError,
  severity: keyof typeof SEVERITIES,
  range?: Range,
): Diagnostic {
  const start = document.offsetAt({ line: line - 1, character: column - 1 });
  TOKEN.lastIndex = start;
  return {
    range: range ?? document.rangeOf(start, start + (TOKEN.exec(document.text)?.[0].length ?? 0)),
    severity: SEVERITIES[severity],
    code,
    source: 'yang',
    message: [reason, errorMessage, hint].filter(Boolean).join(' '),
  };
}
